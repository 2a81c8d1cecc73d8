"""Which rows belong to which analyte, where several stand one below the other."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import pairwise

from chromasn.formats.units import key
from chromasn.tables.headings import meaning_in
from chromasn.tables.responses.columns import Readout
from chromasn.tables.responses.replicates import agree
from chromasn.tables.roles import purpose_in
from chromasn.tables.row_columns import Known
from chromasn.tables.summary import listed, spans
from chromasn.tables.table import Column, Table
from chromasn.tables.titles import curve_in

GROUP_LEVELS = 3  # as many as make a calibration
INTERNAL = re.compile(r"\b(?:IS|ISTD|[Ii]nternal [Ss]t\w+)\b|[-_ ][dD]\d+\b|13C")


def analyte_column(table: Table, known: Known, readout: Readout, notes: list[str]) -> Column | None:
    """The one headed so; else one whose names each come back at several amounts."""
    if "analyte" in known or "amount" not in readout.columns:
        return known.get("analyte")
    amounts, responses = readout.columns["amount"].rough, readout.columns["response"].rough
    for column in table.of_kind("name", "channel", "unknown", "label", "response"):
        is_signal = key(column.name) in ("wavelength", "signal", "sig", "peak", "channel")
        if column in readout.columns.values() or (column.is_numeric and not is_signal):
            continue
        points = defaultdict(list)
        for name, x, y in zip(filled_down(column.texts), amounts, responses, strict=True):
            if name and x and y and not purpose_in(name):
                points[name].append((x, y))
        groups = {n: own for n, own in points.items() if len(dict(own)) >= GROUP_LEVELS}
        if key(column.name) == "name" and known.get("name") is not column and groups:
            return column  # beside "Sample name", as Empower has it
        if len(groups) < 2 or any(map(curve_in, groups)):
            continue
        slopes = sorted(
            sum(y for _, y in own) / (sum(x for x, _ in own) or 1) for own in groups.values()
        )
        is_counter = all(len(name) < 3 or meaning_in(name).replicate for name in groups)
        is_named = is_signal or (column.meaning.kind in ("name", "channel") and not is_counter)
        if is_named or not all(agree(a, b) for a, b in pairwise(slopes)):
            notes.append(f"Each name in {column} has its own calibration, so is its own analyte.")
            return column
        notes.append(
            f"The rows for {listed(sorted(groups)[:2])} in {column} were pooled. "
            "If they are different analytes, head that column 'analyte'."
        )
    return None


def filled_down(texts: tuple[str, ...]) -> list[str]:
    """If no name is typed twice, each holds for the empty cells below it."""
    typed = list(filter(None, texts))
    if len(set(typed)) < len(typed) or 2 * len(typed) > len(texts):
        return list(texts)
    filled = [""]
    for text in texts:
        filled.append(text or filled[-1])
    return filled[1:]


def rows_by_analyte(
    table: Table, column: Column | None, amounts: Column | None, notes: list[str]
) -> dict[str, list[int]]:
    """Unnamed peaks with no amount are left out, and so is an internal standard."""
    if not column or not any(column.texts):
        return {"": list(range(len(table.lines)))}
    rows: dict[str, list[int]] = defaultdict(list)
    spelt: dict[str, str] = {}
    for row, name in enumerate(filled_down(column.texts)):
        if not name and amounts and amounts.rough[row] is not None:
            remedy = "Name it in every row"
            raise table.error(row, "The analyte is missing", remedy, column, named=False)
        rows[spelt.setdefault(name.casefold(), name)].append(row)
    if unnamed := rows.pop("", None):
        lines = spans([table.lines[row] for row in unnamed])
        notes.append(f"Peaks with no name and no amount were left out, on line {lines}.")
    levels = {
        name: len(set(filter(None, (amounts.rough[row] for row in own)))) if amounts else 0
        for name, own in rows.items()
    }
    most = max(map(len, rows.values()), default=0)
    for name, count in levels.items():
        in_every_run = len(rows[name]) == most and max(levels.values()) >= GROUP_LEVELS
        if count < 2 and len(rows) > 1 and (in_every_run or INTERNAL.search(name)):
            notes.append(f"{name} has no range of amounts, like an internal standard: not used.")
            del rows[name]
    return rows
