"""A table as each analyte's injections, whichever way it is laid out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from chromasn.calibration.inputs import as_hit
from chromasn.errors import InputError
from chromasn.formats.source import FilePath
from chromasn.formats.units import conversion, key
from chromasn.tables.response_columns import Columns, Meaning, choose_columns, hidden_groups
from chromasn.tables.table import Column, Table, read_table
from chromasn.tables.vocabulary import NO, SPELLINGS, TYPE_AN_AMOUNT, stated_role


@dataclass(frozen=True)
class Injection:
    name: str
    role: str  # "standard", which includes blanks, "confirmation" or "sample"
    amount: float | None
    response: float | None
    signal_to_noise: float | None
    detected: float | None
    retention_time: float | None
    curve: str | None


@dataclass
class Series:
    """One analyte's injections."""

    name: str
    unit: str
    response_unit: str
    injections: list[Injection] = field(default_factory=list)

    def values(self, name: str, role: str = "standard") -> list[Any]:
        return [getattr(one, name) for one in self.injections if one.role == role]


@dataclass(frozen=True)
class Responses:
    series: tuple[Series, ...]
    warnings: tuple[str, ...]
    understood: tuple[str, ...] = ()  # the columns that were read; the levels, blanks and samples


def read_responses(
    path: FilePath,
    *,
    amount: str | None = None,
    response: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Responses:
    """Read and check a table of responses. `amount` and `response` name columns."""
    expected = [w for words in (*SPELLINGS.values(), (amount, response)) for w in words if w]
    table = read_table(path, expected, decimal=decimal, encoding=encoding)
    columns, notes = choose_columns(table, amount, response)
    notes += hidden_groups(table, columns)
    series = read_series(table, columns, notes)
    return Responses(tuple(series), (*table.warnings, *dict.fromkeys(notes)))


def read_series(table: Table, columns: Columns, notes: list[str]) -> list[Series]:
    """One for each analyte, in the table's order. Rows that are left out are added to `notes`."""
    found: dict[str, Series] = {}
    for response, meaning in columns.items():
        if meaning.kind == "response":
            own = {m.kind: c for c, m in columns.items() if not m.analyte}
            own |= {m.kind: c for c, m in columns.items() if key(m.analyte) == key(meaning.analyte)}
            own |= {"amount": own.get("amount") or table.require("amount"), "response": response}
            response_unit = "" if response.unit == meaning.analyte else response.unit
            for row, name, unit, one in _rows(table, own, meaning, notes):
                series = found.setdefault(name.casefold(), Series(name, "", response_unit))
                series.unit = series.unit or unit
                if one.amount and conversion(unit or series.unit, series.unit) != 1:
                    cause = f"The amounts are in both '{series.unit}' and '{unit}'"
                    raise table.error(row, cause, "Give them in one unit", own.get("unit"))
                series.injections.append(one)
    if not found:
        raise InputError("No row has a response", "Fill in the responses", table.file)
    return list(found.values())


def _rows(
    table: Table, own: dict[str, Column], meaning: Meaning, notes: list[str]
) -> Iterator[tuple[int, str, str, Injection]]:
    amounts, unit = table.amounts(own["amount"])
    numbers = {
        kind: table.numbers(own[kind]) if kind in own else [None] * len(amounts)
        for kind in ("response", "signal_to_noise", "retention_time")
    }
    texts = {kind: column.texts for kind, column in own.items()}
    for row, amount in enumerate(amounts):
        cell = {kind: column[row] for kind, column in texts.items()}
        if key(cell.get("exclude", "")) not in NO:
            notes.append(f"Line {table.lines[row]} is excluded: {cell['exclude']}.")
        elif cell["response"] or (cell["amount"] and not meaning.replicate):
            try:
                role, amount = _role(cell.get("role", ""), amount)
                if cell.get("analyte") == "":
                    raise InputError("The analyte is missing", "Name it in every row")
                injection = Injection(
                    name=cell.get("name") or f"Line {table.lines[row]}",
                    role=role,
                    amount=amount,
                    detected=as_hit(cell.get("detected")),
                    curve=meaning.curve or cell.get("curve") or None,
                    **{kind: column[row] for kind, column in numbers.items()},
                )
            except InputError as error:
                raise table.error(row, error.cause, error.remedy) from None
            name = " ".join(filter(None, [cell.get("analyte"), meaning.analyte]))
            yield row, name, cell.get("unit") or unit, injection


def _role(typed: str, amount: float | None) -> tuple[str, float | None]:
    role = stated_role(typed, [amount])
    if role == "sample":
        return role, None
    if role == "blank":
        return "standard", 0.0
    if amount is None or amount < 0:
        raise InputError(
            f"The amount is {'missing' if amount is None else 'negative'}",
            TYPE_AN_AMOUNT,
        )
    return role, amount
