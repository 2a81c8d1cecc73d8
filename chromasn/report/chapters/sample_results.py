"""The samples of every analyte, in one table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from chromasn.report.chapters import remarks
from chromasn.report.chapters.wording import AnyAnalyte
from chromasn.report.document import Block, Heading, Table, Tone
from chromasn.report.samples import samples_table

ALIKE = 6  # analytes with one result; fewer keep a row each
SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")


class Row(NamedTuple):
    sample: tuple[str, str, int]  # a table may give several rows one name
    cells: dict[str, str]
    tone: Tone | None


def blocks(analytes: Sequence[AnyAnalyte]) -> Iterator[Block]:
    if table := all_samples(analytes):
        yield Heading("Samples")
        yield table


def all_samples(analytes: Sequence[AnyAnalyte]) -> Table:
    """Each sample's analytes stand together."""
    by_sample: dict[tuple[str, str, int], list[Row]] = {}
    sides: dict[str, str] = {}
    notes: dict[str, list[str]] = {}
    for analyte in analytes:
        table = samples_table(analyte)
        sides |= dict(zip(table.headings, table.sides, strict=True))
        notes[analyte.name] = SENTENCE_END.split(table.note) * bool(table)
        for row in _rows(analyte, table):
            by_sample.setdefault(row.sample, []).append(row)
    headings = list(sides)
    if analytes[1:] and "Result" in headings:
        headings.insert(headings.index("Result"), "Analyte")
    rows = [row for own in by_sample.values() for row in _joined(own, len(analytes))]
    return Table(
        "",
        headings,
        [[row.cells.get(heading, "") for heading in headings] for row in rows],
        "".join(sides.get(heading, "<") for heading in headings),
        _one_note(notes),
        {number: row.tone for number, row in enumerate(rows) if row.tone},
    )


def _joined(rows: list[Row], analytes: int) -> Iterator[Row]:
    """One sample's rows. Where most read alike, as when little is detected, those make one."""
    said = [tuple(cell for name, cell in row.cells.items() if name != "Analyte") for row in rows]
    usual, count = Counter(said).most_common(1)[0]
    if count < ALIKE or len(rows) < analytes:
        yield from rows
        return
    yield from (row for row, own in zip(rows, said, strict=True) if own != usual)
    first, who = rows[said.index(usual)], "all" if count == analytes else "the other"
    yield first._replace(cells=first.cells | {"Analyte": f"{who} {count}"})


def _one_note(notes: dict[str, list[str]]) -> str:
    every = list(filter(None, notes.values()))
    common = [text for own in every[:1] for text in own if all(text in other for other in every)]
    rest = {name: " ".join(x for x in own if x not in common) for name, own in notes.items()}
    points = [(name, [remarks.point("Note", text)] * bool(text)) for name, text in rest.items()]
    return " ".join([*common, *(remark.text for remark in remarks.said_once(points, most=4))])


def keys(analyte: AnyAnalyte) -> Iterator[tuple[str, str, int]]:
    """What tells each of its samples from the others."""
    seen: dict[tuple[str, str], int] = {}
    for one in analyte.samples:
        seen[one.file, one.name] = seen.get((one.file, one.name), 0) + 1
        yield one.file, one.name, seen[one.file, one.name]


def _rows(analyte: AnyAnalyte, table: Table) -> Iterator[Row]:
    for number, (key, cells) in enumerate(zip(keys(analyte), table.rows, strict=True)):
        named = dict(zip(table.headings, cells, strict=True))
        yield Row(key, named | {"Analyte": analyte.name}, table.tones.get(number))
