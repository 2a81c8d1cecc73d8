"""Which columns of a table are used, and for which analyte."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.table import Column, Table
from chromasn.formats.units import key
from chromasn.study.limit_table.headings import KINDS, OF_AN_ANALYTE, Meaning, meaning_of

Columns = dict[Column, Meaning]

GROUP_LEVELS = 3  # as many as make a calibration


def choose_columns(
    table: Table, amount: str | None, response: str | None
) -> tuple[Columns, list[str]]:
    """The columns to use, and what the user should know of that choice."""
    columns = {column: meaning for column in table.columns if (meaning := meaning_of(column))}
    notes = []
    if len(table.columns) == 2 and not any(column.heading for column in table.columns):
        columns = dict(zip(table.columns, map(Meaning, ("amount", "response")), strict=True))
        notes.append("There are no headings: the columns were read as amount, then response.")
    for kind, heading in [("amount", amount), ("response", response)]:
        if heading:
            columns = {c: m for c, m in columns.items() if m.kind != kind}
            columns[table.require(heading)] = Meaning(kind)
    columns = _named_in_brackets(columns)
    responses = _responses(table, columns)
    used = _companions(columns, responses) | responses
    _check(table, used)
    if any(columns[column].kind == "mean" for column in responses):
        notes.append("The responses are means, which scatter too little: the limits read low.")
    if any(meaning.replicate for meaning in responses.values()):
        notes.append(f"The columns {_listed(responses)} were read as replicates.")
    if unused := [column for column in table.columns if column not in used and column.heading]:
        notes.append(f"The response is {_listed(responses)}. Not used: {_listed(unused)}.")
    return used, notes


def hidden_groups(table: Table, columns: Columns) -> list[str]:
    """Warn of names that may be analytes or channels: each comes back at several amounts."""
    amounts = [column for column, meaning in columns.items() if meaning.kind == "amount"]
    if not amounts or Meaning("analyte") in columns.values():
        return []
    notes = []
    for column in table.columns:
        levels = Counter(name for name, _ in set(zip(column.texts, amounts[0].texts, strict=True)))
        groups = sorted(name for name, count in levels.items() if name and count >= GROUP_LEVELS)
        if groups[1:] and not column.is_numeric and columns.get(column) in (None, Meaning("name")):
            notes.append(
                f"The rows for {' and '.join(groups[:2])} in '{column.heading}' were pooled. "
                "If they are different analytes, head that column 'analyte'."
            )
    return notes


def _named_in_brackets(columns: Columns) -> Columns:
    """In "Area (toluene)" beside "Area (benzene)", the brackets hold no unit."""
    names = Counter(key(column.name) for column in columns)
    return {
        column: replace(meaning, analyte=column.unit) if names[key(column.name)] > 1 else meaning
        for column, meaning in columns.items()
    }


def _responses(table: Table, columns: Columns) -> Columns:
    """Replicates side by side, else the one response, else one for each analyte, else a mean."""
    found = {column: meaning for column, meaning in columns.items() if meaning.kind == "response"}
    replicates = {column: meaning for column, meaning in found.items() if meaning.replicate}
    plain = [column for column, meaning in found.items() if not meaning.analyte]
    best = min(map(_preference, plain), default=0)
    single = {column: found[column] for column in plain if _preference(column) == best}
    means = {c: Meaning("response") for c, meaning in columns.items() if meaning.kind == "mean"}
    return (
        replicates or single or found or means or {table.require("response"): Meaning("response")}
    )


def _companions(columns: Columns, responses: Columns) -> Columns:
    """The columns that go with these responses. One S/N cannot serve several of them."""
    analytes = {key(meaning.analyte) for meaning in responses.values()}
    kept = {}
    for column, meaning in columns.items():
        if meaning.kind in ("response", "mean") or _numbers_the_rows(column, meaning):
            continue
        if meaning.analyte and key(meaning.analyte) in analytes:
            kept[column] = meaning
        elif meaning.kind == "amount":  # "Standard conc" serves all, unless there is an "Amount"
            if not meaning.analyte or Meaning("amount") not in columns.values():
                kept[column] = Meaning("amount")
        elif meaning.kind not in OF_AN_ANALYTE or (len(responses) == 1 and not meaning.analyte):
            kept[column] = meaning
    return kept


def _preference(column: Column) -> int:
    return list(KINDS).index(key(column.name)) if key(column.name) in KINDS else 0


def _numbers_the_rows(column: Column, meaning: Meaning) -> bool:
    """In many countries, S/N above 1, 2, 3... is the serial number."""
    serial = tuple(str(number + 1) for number in range(len(column.cells)))
    return meaning.kind == "signal_to_noise" and column.texts == serial


def _check(table: Table, columns: Columns) -> None:
    for meaning, count in Counter(columns.values()).items():
        if count > 1 and not meaning.replicate:
            rivals = [column for column in columns if columns[column] == meaning]
            flag = f", or name one with --{meaning.kind}" * (meaning.kind in ("amount", "response"))
            cause = f"The columns {_listed(rivals)} could each be the {meaning.kind}"
            raise InputError(cause, f"Rename or remove all but one{flag}", table.file)


def _listed(columns: Iterable[Column]) -> str:
    return ", ".join(f"'{column.heading}'" for column in columns)
