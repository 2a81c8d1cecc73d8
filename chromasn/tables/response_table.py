"""A table of amounts and responses as each analyte's injections, whichever way it is laid out."""

from __future__ import annotations

from dataclasses import dataclass

from chromasn.errors import InputError
from chromasn.formats.source import FilePath
from chromasn.formats.units import key
from chromasn.tables.preparation import FIGURES
from chromasn.tables.reading import read_tables
from chromasn.tables.responses.analytes import analyte_column
from chromasn.tables.responses.columns import Readout, choose_columns, is_ratio
from chromasn.tables.responses.internal_rows import with_internal_columns
from chromasn.tables.responses.joining import join
from chromasn.tables.responses.rows import PEAK_REPORT, Part, read_parts
from chromasn.tables.responses.series import Injection, Series
from chromasn.tables.roles import Purpose, purpose_in, purpose_of_title
from chromasn.tables.row_columns import Known, known_columns
from chromasn.tables.summary import columns_read, design, listed, not_used, rows_read
from chromasn.tables.table import Column, Table
from chromasn.tables.titles import is_other_study

__all__ = ["Injection", "Responses", "Series", "read_responses"]

READ: tuple[str, ...] = ("analyte", "unit", "role", "curve", "name", "exclude", "include")
READ += (*FIGURES, "preparation")


@dataclass(frozen=True)
class Responses:
    series: tuple[Series, ...]
    warnings: tuple[str, ...]
    understood: tuple[str, ...]  # the columns that were read; the levels, blanks and samples


@dataclass(frozen=True)
class _Choice:
    table: Table
    known: Known
    readouts: list[Readout]

    @property
    def has_amounts(self) -> bool:
        amounts = [one.columns.get("amount") for one in self.readouts]
        return all(amounts) and any(any(column.rough) for column in amounts if column)


def read_responses(
    path: FilePath,
    *,
    amount: str | None = None,
    response: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Responses:
    """Read and check a table of responses. `amount` and `response` name columns."""
    expected = filter(None, (amount, response))
    tables, notes = read_tables(path, expected, decimal=decimal, encoding=encoding)
    others = [table for table in tables if is_other_study(table.title or table.worksheet)]
    choices = []
    for table in tables:
        if len(others) < len(tables) and any(table is other for other in others):
            notes.append(not_used(table, "by its title it is no calibration"))
        else:
            table = table if response else with_internal_columns(table, notes)
            known = known_columns(table)
            choices.append(_Choice(table, known, choose_columns(table, known, amount, response)))
    if not (first := next((choice for choice in choices if choice.has_amounts), None)):
        raise _what_is_missing(choices, amount, response)
    parts: list[Part] = []
    used: list[tuple[str, Column]] = []
    for choice in choices:
        table, default = choice.table, _default_purpose(choice, first)
        if not choice.readouts or not (choice.has_amounts or default):
            notes.append(
                not_used(table, f"it has no {'amounts' if choice.readouts else 'responses'}")
            )
            continue
        notes += table.warnings
        if column := analyte_column(table, choice.known, choice.readouts[0], notes):
            choice.known["analyte"] = column
            if choice.known.get("name") is column:
                del choice.known["name"]
        parts += read_parts(table, choice.known, choice.readouts, default, bool(amount), notes)
        used += _account(choice, notes)
    if not any(one.response is not None for part in parts for one in part.series.injections):
        raise InputError("No row has a response", "Fill in the responses", path)
    series = join(parts, notes)
    read = list({id(part.table): part.table for part in parts}.values())
    understood = columns_read(used, read), rows_read({one.name: _design(one) for one in series})
    return Responses(tuple(series), tuple(dict.fromkeys(notes)), understood)


def _what_is_missing(
    choices: list[_Choice], amount: str | None, response: str | None
) -> InputError:
    best = max(choices, key=lambda choice: (bool(choice.readouts), len(choice.table.lines)))
    table = best.table
    if not any(column.heading for column in table.columns):
        cause = f"There are {len(table.columns)} columns and no headings, as in some peak reports"
        return table.error(None, cause, PEAK_REPORT)
    if not best.readouts and (response or table.of_kind("amount")):
        remedy = "For a sample sheet, use 'chromasn validate'" * ("file" in best.known)
        return table.lacks(response or "response", remedy)
    if not amount and table.of_kind("retention_time") and "level" not in best.known:
        cause = "This is a peak report with no amounts: it does not say what the standards held"
        return table.error(None, cause, PEAK_REPORT)
    if best.readouts and all("amount" in one.columns for one in best.readouts):
        empty = best.readouts[0].columns["amount"]
        table.amounts(empty)  # names a cell that is no number
        cause = f"There is no amount above 0 in {empty}"
        return table.error(None, cause, "Type what each standard held", empty)
    remedy = "Put 'amount' above what each standard held, or name that column with --amount"
    if "level" in best.known or table.of_kind("calculated"):
        remedy += ". A level's number or a calculated amount will not do"
    return table.lacks(amount or "amount", remedy)


def _default_purpose(choice: _Choice, calibration: _Choice) -> Purpose | None:
    """That of a further table, if its title or its names say that it holds no standards."""
    if choice is calibration:
        return None
    titled = purpose_of_title(choice.table.title) or purpose_of_title(choice.table.worksheet)
    if titled in ("blank", "sample", "qc", "confirmation"):
        return titled
    own, theirs = (_spoken(one) for one in (choice, calibration))
    if own and own <= {"sample", "blank", "qc"} and "sample" not in theirs:
        return "sample" if "sample" in own else "qc" if "qc" in own else "blank"
    heading = choice.table.columns[0].name
    if not choice.has_amounts and "standard" not in own and key(heading) != "standard":
        return purpose_in(heading) if purpose_in(heading) in ("sample", "blank") else None
    return None


def _spoken(choice: _Choice) -> set[Purpose | None]:
    column = choice.known.get("role") or choice.known.get("name")
    return set(map(purpose_in, filter(None, column.texts))) if column else set()


def _account(choice: _Choice, notes: list[str]) -> list[tuple[str, Column]]:
    """The columns that were used, as what. The others are named in `notes`."""
    table, readouts = choice.table, choice.readouts
    used = [("amount", one.columns["amount"]) for one in readouts if "amount" in one.columns]
    for one in readouts:
        for kind, column in one.columns.items():
            if kind != "amount" and not kind.startswith("internal"):
                used.append(
                    ("replicate" if kind == "response" and one.is_replicate else kind, column)
                )
    used += [(kind, choice.known[kind]) for kind in READ if kind in choice.known]
    used += [
        ("internal_response", x.columns["internal_response"]) for x in readouts if x.needs_dividing
    ]
    are_ratios = all(one.needs_dividing or is_ratio(table, one.meaning) for one in readouts)
    if "internal_amount" in choice.known and are_ratios:
        used.append(("internal_amount", choice.known["internal_amount"]))
    spent = {column for _, column in used}
    if not any(column.heading for column in table.columns):
        notes.append("There are no headings: the columns were read as amount, then response.")
    if any(one.meaning.kind == "mean" for one in readouts):
        notes.append("The responses are means, which scatter too little: the limits read low.")
    standard = choice.known.get("internal_response")
    if standard and any(standard.rough) and not are_ratios:
        notes.append(f"The responses were not divided by {standard}. For that, add 'area ratio'.")
    if unused := [c for c in table.columns if c not in spent and (c.heading or any(c.rough))]:
        notes.append(f"Not used: {listed(unused)}.")
    return used


def _design(series: Series) -> str:
    roles = ["qc" if one.nominal else one.role for one in series.injections]
    return design(roles, [one.amount for one in series.injections], series.unit)
