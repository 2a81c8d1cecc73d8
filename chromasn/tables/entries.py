"""What the rows of sheets and of tables of responses share: a purpose and amounts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

from chromasn.errors import suggest
from chromasn.formats.units import key
from chromasn.tables.cells import DITTO, is_quantity, is_void
from chromasn.tables.roles import Purpose, purpose_in, purpose_of_title, purpose_stated
from chromasn.tables.row_columns import Known, texts_of
from chromasn.tables.summary import LISTED, listed
from chromasn.tables.table import Column, Table

TYPE_AN_AMOUNT = "Type it (0 for a blank), or give an unknown the role 'sample' in a 'role' column"

Values = list[float | None]


@dataclass(frozen=True)
class Entries:
    purposes: list[Purpose]
    amounts: list[Values]  # for each column: 0 for a blank, None for a sample, a qc's nominal
    units: list[str]


def read_entries(
    table: Table,
    known: Known,
    columns: Sequence[Column],
    notes: list[str],
    *,
    excluded: Sequence[str | None] = (),
    default: Purpose | None = None,
    ditto: bool = False,
) -> Entries:
    """`columns` hold amounts. `default` is the purpose of rows that state none.

    With `ditto`, an amount may be typed once for all its replicates.
    """
    names = _names(table, known)
    stated = [_stated(table, known, columns, n, names[n]) or default for n in range(len(names))]
    cleared = [_numbers_only(column, stated) for column in columns]
    read = [table.amounts(column, known.get("unit")) for column in cleared]
    amounts = [values for values, _ in read]
    if "role" not in known or not any(known["role"].texts):
        stated = _by_name(table, stated, names, amounts, notes)
    for column in columns:
        if any(x and p == "sample" for x, p in zip(column.rough, stated, strict=True)):
            notes.append(f"The samples' numbers in {column} were not used.")
    if ditto and columns:
        amounts = [_filled_down(table, columns[0], amounts[0], stated, notes)]
    purposes = []
    for row, purpose in enumerate(stated):
        own = {column: values[row] for column, values in zip(columns, amounts, strict=True)}
        purposes.append(_checked(table, row, purpose, own, bool(excluded and excluded[row])))
    if bare := [
        n for n, p in enumerate(purposes) if (stated[n], p) == ("qc", "sample") and columns
    ]:
        where = listed((names[row] or table.where(row) for row in bare), LISTED)
        notes.append(f"A check standard with no nominal amount gets no recovery: {where}.")
    implied = {"blank": 0.0, "sample": None}
    amounts = [[implied.get(p, x) for p, x in zip(purposes, one, strict=True)] for one in amounts]
    return Entries(purposes, amounts, [unit for _, unit in read])


def _names(table: Table, known: Known) -> list[str]:
    """What each row is called: by its name, its level or else its file."""
    files = (PureWindowsPath(text).stem for text in texts_of(table, known, "file"))
    plain = (stem if purpose_in(stem) == "blank" or "unk" in key(stem) else "" for stem in files)
    others = [c.texts for c in table.of_kind("label", "unknown") if not c.is_numeric][:1]
    cells = zip(
        *(texts_of(table, known, k) for k in ("name", "level")), *others, plain, strict=True
    )
    return [next(filter(purpose_in, texts), texts[0]) for texts in cells]


def _stated(
    table: Table, known: Known, columns: Sequence[Column], row: int, name: str
) -> Purpose | None:
    typed = known["role"].texts[row] if "role" in known else ""
    if not is_void(typed):
        if not (purpose := purpose_stated(typed, name)):
            remedy = suggest(typed, ["blank", "confirmation", "qc", "sample", "standard"])
            raise table.error(row, f"'{typed}' is not a role", remedy, known["role"], named=False)
        return "sample" if purpose == "instruction" else purpose
    words = [c.texts[row] for c in columns if not is_quantity(c.cells[row])]
    if words and set(words) == {"?"} and len(words) == len(columns):
        return "sample"
    return next(filter(None, map(purpose_in, words)), None) or _titled(table, columns, row, name)


def _titled(table: Table, columns: Sequence[Column], row: int, name: str) -> Purpose | None:
    """By a title among the rows, such as "Samples", unless the row itself says otherwise."""
    titled = purpose_of_title(table.sections[row])
    amounts = [column.rough[row] for column in columns]
    if titled in (None, "standard") or purpose_in(name) in ("standard", "blank") or 0 in amounts:
        return None
    is_whole = table.sections[0] == table.sections[-1]  # some call all that they inject samples
    return None if any(amounts) and (titled == "blank" or is_whole) else titled


def _numbers_only(column: Column, stated: Sequence[Purpose | None]) -> Column:
    """A sample's amount is at most another program's result, and a role's word is no amount."""

    def is_idle(text: str, purpose: Purpose | None) -> bool:
        is_word = purpose in ("blank", "qc") and purpose_in(text) and not is_quantity(text)
        return purpose == "sample" or bool(is_word) or text.lower() in DITTO

    cells = zip(column.cells, column.texts, stated, strict=True)
    return replace(column, cells=tuple("" if is_idle(t, p) else cell for cell, t, p in cells))


def _by_name(
    table: Table,
    stated: list[Purpose | None],
    names: list[str],
    amounts: list[Values],
    notes: list[str],
) -> list[Purpose | None]:
    """Names settle rows with no amount; and the others too, if the standards are named so."""
    given = [any(values[row] is not None for values in amounts) for row in range(len(names))]
    spoken = list(map(purpose_in, names))
    held = {n for n in range(len(names)) if not stated[n] and any(one[n] for one in amounts)}
    labelled = sum(spoken[n] == "standard" for n in held) > sum(not spoken[n] for n in held)
    checks = {n for n in held if "qc" in key(names[n])}
    checks = checks if 2 * len(checks) < len(held) else set()
    purposes, taken = list(stated), []
    for row, purpose in enumerate(spoken):
        if stated[row] or purpose == "standard" or (amounts and not held):
            continue
        if purpose == "blank" and row not in held:
            purposes[row] = purpose
        elif purpose in ("sample", "qc") and (labelled or row in checks or not given[row]):
            is_spike = row in held and "spike" in key(names[row])
            purposes[row] = None if is_spike else purpose
            taken += [row] * (given[row] and not is_spike)
        elif labelled and names[row] and not given[row] and not purpose:
            purposes[row] = "sample"
            taken.append(row)
    if taken:
        called = listed(dict.fromkeys(f"'{names[row]}'" for row in taken), LISTED)
        notes.append(f"By the name, no standard: {called}. A 'role' column would overrule that.")
    if labelled and (odd := [f"'{names[n]}'" for n in sorted(held) if names[n] and not spoken[n]]):
        called = listed(dict.fromkeys(odd), LISTED)
        notes.append(f"Taken for a standard, as it has an amount and no role: {called}.")
    return purposes


def _filled_down(
    table: Table, column: Column, amounts: Values, stated: list[Purpose | None], notes: list[str]
) -> Values:
    """If each level's amount heads a run of empty cells, it holds for them all."""
    runs: list[list[int]] = []
    for row, (amount, text) in enumerate(zip(amounts, column.texts, strict=True)):
        if amount is not None or (text and text.lower() not in DITTO):
            runs.append([row])
        elif runs and runs[-1][-1] == row - 1 and stated[row] in (None, stated[runs[-1][0]]):
            runs[-1].append(row)
    sizes = [len(run) for run in runs if amounts[run[0]]]
    # One long run among single rows is more likely to be unknowns, or an amount forgotten.
    if len(sizes) < 2 or 2 * sizes.count(1) >= len(sizes) or sizes[-1] > max(sizes[:-1]):
        return amounts
    filled = list(amounts)
    for first, *rest in runs:
        for row in rest:
            filled[row], stated[row] = amounts[first], stated[first]
    notes.append(f"An empty cell in {column} was read as the amount above it.")
    return filled


def _checked(
    table: Table, row: int, stated: Purpose | None, own: dict[Column, float | None], excluded: bool
) -> Purpose:
    first = next(iter(own), None)
    for column, amount in own.items():
        if amount and amount < 0 and stated not in ("sample", "blank"):
            remedy = "A blank has the amount 0"
            raise table.error(row, "The amount is negative", remedy, column, named=len(own) > 1)
        if amount and stated == "blank":
            remedy = "Make the amount 0, or change the role"
            raise table.error(row, "This blank has an amount", remedy, column, named=False)
    purpose = stated or "standard"
    if purpose == "qc" and not any(own.values()):
        return "sample"
    if purpose in ("blank", "sample") or any(own.values()):
        return purpose
    if purpose == "standard" and 0 in own.values():
        return "blank"
    if excluded:
        return purpose
    raise table.error(row, "The amount is missing", TYPE_AN_AMOUNT, first, named=False)
