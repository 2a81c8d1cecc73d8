"""An internal standard that has rows of its own, as data systems list their compounds."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from chromasn.tables.headings import RATIO
from chromasn.tables.responses.analytes import INTERNAL, filled_down
from chromasn.tables.row_columns import known_columns, texts_of
from chromasn.tables.table import Column, Table


def with_internal_columns(table: Table, notes: list[str]) -> Table:
    """Its response and amount beside each analyte's, if the rows clearly pair up."""
    known = known_columns(table)
    responses = [column for column in table.of_kind("response") if any(column.rough)]
    if "analyte" not in known or not responses or "internal_response" in known:
        return table
    names = filled_down(known["analyte"].texts)
    standards = set(filter(INTERNAL.search, names))
    ranks = sorted(column.meaning.rank for column in responses)
    if len(standards) != 1 or RATIO in ranks or ranks.count(ranks[0]) > 1:
        return table
    labels = zip(*(texts_of(table, known, kind) for kind in ("file", "name", "curve")), strict=True)
    seen: Counter[tuple[str, tuple[str, ...]]] = Counter()
    injections = []  # each row's: its label, and how often its analyte has come with that
    for name, label in zip(names, labels, strict=True):
        seen[name, label] += 1
        injections.append((label, seen[name, label]))
    (standard,) = standards
    own = {one: row for row, one in enumerate(injections) if names[row] == standard}
    amounts = table.of_kind("amount")[:1]
    is_analyte = any(len({c.rough[row] for row in own.values()} - {None, 0}) > 2 for c in amounts)
    unpaired = any(seen[standard, label] not in (0, count) for (_, label), count in seen.items())
    if is_analyte or unpaired or set(names) == standards:
        return table

    def beside(column: Column, heading: str) -> Column:
        cells = tuple(column.cells[own[one]] if one in own else "" for one in injections)
        return replace(column, heading=heading, name=heading, cells=cells)

    added = [beside(min(responses, key=lambda column: column.meaning.rank), "IS response")]
    added += [beside(column, "IS amount") for column in amounts]
    notes.append(f"The rows of {standard} were read as the columns 'IS response' and 'IS amount'.")
    table = replace(table, columns=(*table.columns, *added))
    return table.only([row for row, name in enumerate(names) if name != standard])
