"""The columns that describe a row, and not an analyte's peak: its file, role, name and so on."""

from __future__ import annotations

import re
from collections.abc import Sequence

from chromasn.formats.units import conversion, key
from chromasn.tables.cells import is_amount_unit
from chromasn.tables.preparation import FIGURES, FIGURES_OF_STANDARD
from chromasn.tables.roles import purpose_of_title, purpose_stated
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import HEADINGS, NO, YES, says_no

ONE_EACH = ("file", "unit", "role", "curve", "channel", "name", "exclude", "include", "note")
_PEAK_TYPE = re.compile(r"[BVPMHTRSFbvm ]{1,4}\*?|Found|Missing|Target|ISTD|")

Known = dict[str, Column]


def known_columns(table: Table) -> Known:
    """The one column of each kind that describes a row, and not an analyte's peak."""
    kinds = (*ONE_EACH, "analyte", "level", *FIGURES, "preparation")
    known = {}
    for kind in kinds:
        if columns := table.of_kind(kind):
            best = min(columns, key=lambda column: (not any(column.texts), column.meaning.rank))
            vital = kind in ("file", "unit", "role", "exclude", "analyte")
            known[kind] = (vital and table.find(best.name)) or best
    for kind in FIGURES_OF_STANDARD:
        if columns := table.of_kind(kind):
            known[kind] = columns[0]
    for column in table.of_kind("internal")[:1]:
        is_amount = is_amount_unit(column.unit) or not table.of_kind("response", "unknown")
        known.setdefault("internal_amount" if is_amount else "internal_response", column)
    volume = known.get("injection_volume")
    if (
        volume
        and "inj" not in key(volume.name)
        and (conversion(volume.unit or "µL", "µL") or 0) > 1
    ):
        del known["injection_volume"]  # a bare "Volume (mL)" is a flask's
    role = known.get("role")
    if role and key(role.name) not in ("role", "sampletype") and _is_other_type(role):
        del known["role"]
    if role := next(filter(_holds_roles, table.of_kind("unknown")), None):
        known.setdefault("role", role)
    return known


def one_spelling(names: Sequence[str]) -> list[str]:
    """Each as it was first typed, so that "Mon" and "mon." are one day."""
    first: dict[str, str] = {}
    return [first.setdefault(name.casefold().rstrip("."), name) for name in names]


def _is_other_type(column: Column) -> bool:
    """In a peak table, "Type" is the baseline's code, such as BB."""
    if any(map(purpose_stated, column.texts)):
        return False
    return len(set(column.texts)) == 1 or all(map(_PEAK_TYPE.fullmatch, column.texts))


def _holds_roles(column: Column) -> bool:
    purposes = {purpose_of_title(text) for text in column.texts}
    return None not in purposes and "standard" in purposes and len(purposes) > 1


def texts_of(table: Table, known: Known, kind: str) -> tuple[str, ...]:
    return known[kind].texts if kind in known else ("",) * len(table.lines)


def exclusions(table: Table, known: Known, needs_reason: bool) -> list[str | None]:
    """For each row, why it is left out."""
    reasons: list[str | None] = []
    marks = zip(texts_of(table, known, "exclude"), texts_of(table, known, "include"), strict=True)
    for row, (reason, included) in enumerate(marks):
        if key(reason) in YES and key(known["exclude"].name) not in map(
            key, HEADINGS["exclude"][:4]
        ):
            reason = f"marked in {known['exclude']}"
        elif key(reason) in YES and needs_reason:
            remedy = f"Write the reason in place of '{reason}': the report shows it"
            raise table.error(row, "An exclusion needs a reason", remedy, known["exclude"])
        if says_no(reason) and key(included) in NO & {"no", "n", "false", "0", "nein", "falsch"}:
            reason = f"{known['include']} says {included}"
        reasons.append(None if says_no(reason) else reason)
    return reasons


def instructions(table: Table, known: Known) -> list[int]:
    """The rows of a sequence that tell the instrument to do something other than inject."""
    cells = zip(texts_of(table, known, "role"), texts_of(table, known, "file"), strict=True)
    return [
        n for n, (r, file) in enumerate(cells) if not file and purpose_stated(r) == "instruction"
    ]
