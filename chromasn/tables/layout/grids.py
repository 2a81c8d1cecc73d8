"""A text file or a workbook as lines of cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from chromasn.formats.containers.spreadsheet import is_workbook
from chromasn.formats.numbers import Cell, is_number
from chromasn.formats.size_limits import MOST_CHARACTERS, MOST_ROWS, within
from chromasn.formats.source import Source
from chromasn.formats.text.cells import SPACES, split, split_headings, unwrapped
from chromasn.tables.cells import as_text, is_quantity
from chromasn.tables.workbooks.worksheets import shown_worksheets

TOP_ROWS = 200  # the separator, and the gaps between tables, are judged this far down
SEPARATORS = ("\t", ";", "|", ",", SPACES)  # in order of trust
_RULE = re.compile(r"[-=_+|:*\s,;\"]*")


@dataclass(frozen=True)
class Line:
    number: int  # from 1
    cells: list[Cell]  # in a comma-separated file, with the empty ones at its end

    def __getitem__(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @cached_property
    def filled(self) -> dict[int, Cell]:
        return {n: cell for n, cell in enumerate(self.cells) if cell != ""}

    @cached_property
    def texts(self) -> dict[int, str]:
        return {n: as_text(cell) for n, cell in self.filled.items() if not is_quantity(cell)}

    @cached_property
    def numbers(self) -> dict[int, Cell]:
        return {n: cell for n, cell in self.filled.items() if n not in self.texts}

    @property
    def is_lone_text(self) -> bool:
        return len(self.filled) == len(self.texts) == 1

    def __str__(self) -> str:
        return " ".join(map(as_text, self.filled.values()))


@dataclass(frozen=True)
class Grid:
    lines: list[Line]  # those with something in them
    separator: str = ""
    worksheet: str = ""


def read_grids(source: Source, is_heading: Callable[[Line], bool]) -> tuple[list[Grid], list[str]]:
    """One for a text, or for each worksheet; and any warning."""
    if not is_workbook(source):
        within(source.text.count("\n"), MOST_ROWS, "lines")
        within(max(map(len, source.lines)), MOST_CHARACTERS, "characters in a line")
        return [Grid(*_split(list(_records(unwrapped(source.lines))), is_heading))], []
    book, warnings = shown_worksheets(source)
    grids = []
    for name, rows in book.items():
        lines = [line for n, row in enumerate(rows, 1) if (line := Line(n, row)).filled]
        if all(line.filled.keys() == {0} for line in lines):  # a CSV that landed in one column
            texts = [(line.number, as_text(line[0])) for line in lines]
            grids.append(Grid(*_split(texts, is_heading), name))
        else:
            grids.append(Grid(lines, "", name))
    return grids, warnings


def _split(
    texts: list[tuple[int, str]], is_heading: Callable[[Line], bool]
) -> tuple[list[Line], str]:
    """By the first separator that gives headings and rows, else by the one with most rows."""
    texts = [(number, text) for number, text in texts if not _RULE.fullmatch(text)]
    tops = {separator: _lines(texts[:TOP_ROWS], separator) for separator in SEPARATORS}

    def has_table(lines: list[Line]) -> bool:
        start = next((n for n, line in enumerate(lines) if is_heading(line)), len(lines))
        return any(len(line.filled) > 1 for line in lines[start + 1 :])

    def rows(separator: str) -> tuple[int, int, int]:
        wide = [line for line in tops[separator] if len(line.filled) > 1]
        numeric = [line for line in wide if line.numbers]
        # "1,5 100,2" is two numbers.
        pure = sum(not line.texts for line in numeric)
        return len(numeric), pure, bool(wide) and not (pure and separator == ",")

    separator = next((s for s in SEPARATORS if has_table(tops[s])), max(SEPARATORS, key=rows))
    return _lines(texts, separator), separator


def _lines(texts: Iterable[tuple[int, str]], separator: str) -> list[Line]:
    def cells(text: str) -> list[Cell]:
        plain = split(text, separator)
        if separator == SPACES and ("  " in text.strip() or not any(map(is_number, plain))):
            return list(split_headings(text, separator))
        return [*plain, *[""] * text[len(text.rstrip(", ")) :].count(",") * (separator == ",")]

    return [line for number, text in texts if (line := Line(number, cells(text))).filled]


def _records(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The numbered lines, joined where a quoted cell holds a line break."""
    start = 0
    while start < len(lines):
        stop = start + 1
        if lines[start].count('"') % 2 and re.search(r'(^|[,;\t])"[^",;\t][^"]*$', lines[start]):
            ahead = range(stop, min(stop + TOP_ROWS, len(lines)))
            stop = next((n + 1 for n in ahead if lines[n].count('"') % 2), stop)
        yield start + 1, " ".join(lines[start:stop])
        start = stop
