"""A grid cut into its tables, each with its title, its headings and the lines below them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from chromasn.formats.size_limits import MOST_MEMBERS, within
from chromasn.formats.units import key
from chromasn.tables.headings import meaning_in
from chromasn.tables.layout.grids import TOP_ROWS, Line
from chromasn.tables.layout.heading_rows import (
    FILE_NAME,
    Heading,
    continues_headings,
    join_headings,
    names_amount,
    starts_another_table,
    tops_headings,
    weight_as_heading,
    without_side_note,
)
from chromasn.tables.layout.side_by_side import after_gaps, at_repeats, crop
from chromasn.tables.layout.transposed import amounts_heading, turn
from chromasn.tables.roles import purpose_in

_NAMING = re.compile(r"(?:compound|analyte|component|peak)[\w ]{0,8}:\s*(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Block:
    above: list[Line]  # titles and the like
    headings: list[Heading]
    heading_line: Line
    body: list[Line]
    places: Sequence[int]  # each column's number in the file; if `transposed`, its line's
    transposed: bool = False

    @property
    def title(self) -> str:
        named = [name for line in self.above if (name := analyte_named(line))]
        lone = [str(line) for line in self.above if line.is_lone_text]
        return next(reversed(named or lone), "")


def analyte_named(line: Line) -> str:
    """As in "Compound 1: Caffeine", or "Name" beside "Caffeine"."""
    if named := _NAMING.fullmatch(str(line)):
        return named[1]
    label, *rest = line.texts.values() if line.texts else [""]
    is_pair = len(line.filled) == 2 and rest and meaning_in(label).kind in ("analyte", "name")
    return rest[0] if is_pair and key(label) in ("name", "analyte", "compound", "component") else ""


def find_blocks(lines: list[Line], expected: Collection[str]) -> Iterator[Block]:
    for left, part in _columns(lines, after_gaps(lines, expected), 0):
        starts = _starts(part, expected)
        within(len(starts), MOST_MEMBERS, "tables")
        floors = [0, *(index + 1 for index in starts)]
        tops = [_top(part, *pair) for pair in zip(starts, floors, strict=False)]
        for n, (index, heading) in enumerate(starts.items()):
            section = part[tops[n] : tops[n + 1] if n + 1 < len(tops) else None]
            if heading:
                yield _transposed(section, index - tops[n], heading, left)
            else:
                yield from _upright(section, part[index], left, expected)


def plainest_block(lines: list[Line]) -> Block:
    """Where no heading is known: the widest line of text with numbers below it, if there is one."""
    pairs = enumerate(lines[:TOP_ROWS][:-1])
    texts = [n for n, line in pairs if not line.numbers and len(line.filled) > 1]
    index = max(texts, key=lambda n: (bool(lines[n + 1].numbers), len(lines[n].filled)), default=0)
    if texts or not any(line.numbers for line in lines):
        return _block(lines, index, 0)
    start = next(n for n, line in enumerate(lines) if line.numbers)
    headings = [Heading("", "", "")] * (max(lines[start].filled) + 1)
    return Block(lines[:start], headings, Line(0, lines[start].cells), lines[start:], _from(0))


def _columns(lines: list[Line], starts: list[int], left: int) -> Iterator[tuple[int, list[Line]]]:
    for start, stop in zip(starts, [*starts[1:], None], strict=True):
        yield left + start, crop(lines, start, stop) if starts[1:] else lines


def _starts(lines: list[Line], expected: Collection[str]) -> dict[int, str | None]:
    """The line of each table's headings; or that of a transposed one's amounts, with their name."""
    starts: dict[int, str | None] = {}
    last, has_rows = -1, False
    for index, line in enumerate(lines):
        before = lines[index - 1]
        after_gap = line.number > before.number + 1 or before.is_lone_text
        turned = starts.get(last)
        heading = amounts_heading(lines, index) if after_gap or turned or not has_rows else None
        if heading and has_rows and not _repeats(line, heading, turned, lines[last]):
            heading = None
        if heading and starts and not has_rows and not names_amount(str(line[min(line.filled)])):
            heading = None if weight_as_heading(lines[last], expected)[0] else heading
        weight = weight_as_heading(line, expected)
        if heading:
            is_start = True
        elif has_rows:
            is_start = starts_another_table(line, after_gap, expected)
        elif starts:  # the better of two lines with no row between them
            apart = line.number > lines[last].number + 1
            is_better = _merit(line, expected) > _merit(lines[last], expected)
            is_start = bool(weight[1]) and (is_better or (apart and weight[0]))
        else:
            is_start = bool(weight[1]) or _numbers_as_headings(line)
        if is_start:
            if not has_rows:
                starts.pop(last, None)
            starts[last := index], has_rows = heading, bool(heading)
        elif starts and not has_rows:
            is_row = line.numbers or any(map(FILE_NAME.search, line.texts.values()))
            has_rows = bool(is_row) and not continues_headings(line, lines[last])
    return starts


def _merit(line: Line, expected: Collection[str]) -> tuple[bool, int]:
    strong, known = weight_as_heading(line, expected)
    return strong, 2 * known - len(line.texts)


def _repeats(line: Line, heading: str, turned: str | None, first: Line) -> bool:
    """Whether amounts along a line start a second table, and are no row of the first."""
    corner = line[min(line.filled)]
    if turned:
        return corner == first[min(first.filled)]
    return heading == corner and not meaning_in(heading).analyte


def _numbers_as_headings(line: Line) -> bool:
    """As in "Conc, 210, 254", where the amounts run down."""
    first = line.texts.get(min(line.filled), "")
    return len(line.numbers) > 1 and names_amount(first) and not meaning_in(first).analyte


def _top(lines: list[Line], index: int, floor: int) -> int:
    """The first of the lines that lead up to a table, and are no rows of the one before."""
    if not floor:
        return 0
    top = index
    while top > floor and not any(map(FILE_NAME.search, (line := lines[top - 1]).texts.values())):
        label = line.texts.get(min(line.filled), "")
        is_pair = len(line.filled) == 2 and (label.endswith((":", "#")) or analyte_named(line))
        adjoins = top == index and line.number + 1 == lines[index].number and not line.numbers
        is_upper = adjoins and line.number > lines[top - 2].number + 1
        is_upper |= adjoins and not any(map(purpose_in, line.texts.values()))
        if not (line.is_lone_text or is_pair or is_upper):
            break
        top -= 1
    return top


def _upright(
    section: list[Line], headings: Line, left: int, expected: Collection[str]
) -> Iterator[Block]:
    starts = after_gaps(section, expected)
    for offset, part in _columns(
        section, starts if starts[1:] else at_repeats(headings, expected), left
    ):
        own = (n for n, line in enumerate(part) if line.number == headings.number)
        if (index := next(own, None)) is not None:
            yield _block(part, index, offset)
        else:
            yield from (_moved(block, offset) for block in find_blocks(part, expected))


def _moved(block: Block, left: int) -> Block:
    return block if block.transposed else replace(block, places=_from(block.places[0] - 1 + left))


def _from(left: int) -> range:
    return range(left + 1, 2**31)


def _block(lines: list[Line], index: int, left: int) -> Block:
    main, top, stop = without_side_note(lines[index]), index, index + 1
    if index and tops_headings(lines[index - 1], main):
        top -= 1
    while stop < len(lines) - 1 and continues_headings(lines[stop], main):
        stop += 1
    headings = join_headings([*lines[top:index], main, *lines[index + 1 : stop]], main)
    return Block(lines[:top], headings, main, lines[stop:], _from(left))


def _transposed(section: list[Line], index: int, heading: str, left: int) -> Block:
    amounts, top = section[index], index
    while top and len(section[top - 1].filled) >= max(len(amounts.numbers), 3):
        top -= 1
    rows = [line for line in section[top:] if not line.is_lone_text]
    turned = [Line(line.number + left, line.cells) for line in turn(rows, amounts, heading)]
    places = [line.number for line in rows]
    return replace(_block(turned, 0, 0), above=section[:top], places=places, transposed=True)
