"""What each column of a table of responses holds, and which are used for which analyte."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from chromasn.errors import InputError
from chromasn.formats.units import conversion, key
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import BOOKKEEPING, KINDS

OF_AN_ANALYTE = ("amount", "response", "signal_to_noise", "detected", "retention_time")
PARTS = ("ppm", "ppb")
_NUMBERED = re.compile(r"(.*?)[\W_]*(\d{1,2})")
REPLICATE = ("rep", "replicate", "inj", "injection", "run", "trial", "prep", "r")
# Figures worked out from the responses, and those of the peak's shape.
DERIVED = {"mean", "average", "avg", "sd", "stdev", "dev", "rsd", "cv", "recovery", "residual"}
DERIVED |= {
    "calculated",
    "calc",
    "fitted",
    "error",
    "width",
    "tailing",
    "plates",
    "noise",
    "deviation",
}
LABELS = (*BOOKKEEPING.split(), "sno", "srno", "id", "std", "standard")


@dataclass(frozen=True)
class Meaning:
    kind: str  # a key of `SPELLINGS`, or "mean" for a mean response
    analyte: str = ""  # as in "Toluene area"
    replicate: bool = False  # as in "Injection 2"
    curve: str | None = None  # as in "Day 2"


def meaning_of(column: Column) -> Meaning | None:
    """None for a column that is of no use. Numbers under an unknown name are an analyte's."""
    name, words = column.name, re.split(r"[\s_]+", column.name)
    if "%" in column.heading and KINDS.get(key(name)) == "response":
        return None  # Area %
    if kind := KINDS.get(key(column.heading)) or KINDS.get(key(name)):
        return Meaning(kind)
    # Without a unit, levels may just be numbered.
    if (key(name) == "level" and column.unit) or conversion(name, "g/L") or key(name) in PARTS:
        return Meaning("amount")
    if derived := DERIVED.intersection(map(key, words)):
        return Meaning("mean") if derived <= {"mean", "average", "avg"} else None
    if numbered := _NUMBERED.fullmatch(name):
        if KINDS.get(key(numbered[1])) == "curve":
            return Meaning("response", replicate=True, curve=name)
        if key(numbered[1]) in REPLICATE or KINDS.get(key(numbered[1])) == "response":
            return Meaning("response", replicate=True)
    if own := _of_an_analyte(words):
        return own
    is_label = not name or key(name) in LABELS
    return Meaning("response", name) if column.is_numeric and not is_label else None


def _of_an_analyte(words: list[str]) -> Meaning | None:
    """The longest known name at either end: "Toluene peak area", "S/N toluene"."""
    for size in range(len(words) - 1, 0, -1):
        for known, rest in [(words[-size:], words[:-size]), (words[:size], words[size:])]:
            spelling = key("".join(known))
            if len(spelling) > 1 and (kind := KINDS.get(spelling, "")) in OF_AN_ANALYTE:
                return Meaning(kind, " ".join(rest).strip(" -:,"))
    return None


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
