"""The "name, value" lines at the top of an instrument's text export."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from chromasn.errors import InputError
from chromasn.formats.metadata import details, header_number
from chromasn.formats.size_limits import MOST_MEMBERS, within
from chromasn.formats.source import Source
from chromasn.formats.text.blocks import Block, read_blocks
from chromasn.formats.text.cells import SPACES, split
from chromasn.formats.truncation import check_count
from chromasn.formats.units import key, split_heading
from chromasn.formats.vendor_peaks import VendorPeak

MOST_LINES = 1000  # of a header
SAMPLE_NAME = ("Sample Name", "Sample", "Sample ID", "Name")
INJECTION_TIME = (
    *("Acquired", "Date Acquired", "Acquisition Date and Time"),
    *("Inject Time", "Sample Injected"),
)
_ASSIGNMENT = re.compile(r"([^:=\t]{1,60})[:=](?![\\/\d])(.+)|([^:=\d\t]{1,60})[:=](\d.*)")


class Header:
    """Values by name, in any case and with or without the name's unit. The first one counts."""

    def __init__(self, rows: Iterable[list[str]]) -> None:
        self._values: dict[str, list[str]] = {}
        for name, *values in filter(None, rows):
            for spelling in (name, split_heading(name)[0]):
                self._values.setdefault(key(spelling), values)

    @classmethod
    def of(cls, lines: list[str], separator: str) -> Header:
        """From lines of "name<separator>value", "name: value" or "name=value"."""
        return cls(_entry(line, separator) for line in lines[:MOST_LINES])

    @classmethod
    def across(cls, names: str, values: str, separator: str) -> Header:
        """From a row of names over a row of values."""
        return cls(map(list, zip(split(names, separator), split(values, separator), strict=False)))

    def values(self, *names: str) -> list[str]:
        return next(filter(any, (self._values.get(key(name), []) for name in names)), [])

    def text(self, *names: str) -> str:
        return ",".join(self.values(*names))  # a comma in a value may have split it

    def number(self, *names: str) -> float | None:
        """The value as a number; None if there is none, and an error if it is something else."""
        text = self.text(*names)
        if (number := header_number(text)) is None and text:
            raise InputError(f"'{names[0]}' is '{text[:40]}', not a number", "Export the run again")
        return number

    def count(self, *names: str) -> int | None:
        """A whole number, whatever separates its thousands."""
        text = self.text(*names)
        whole = re.fullmatch(r"\d{1,18}|\d{1,3}(\D\d{3}){1,5}", text, re.ASCII)
        return int(re.sub(r"\D", "", text)) if whole else None

    def details(self, vendor_peaks: Iterable[VendorPeak] = ()) -> dict[str, Any]:
        """The injection's metadata, by the names that data systems use."""
        date, time = self.text("Injection Date", "Date"), self.text("Injection Time", "Time")
        return details(
            self.text(*SAMPLE_NAME),
            self.text(*INJECTION_TIME) or f"{date} {time * (':' in time)}",
            self.text("Injection Volume", "Inj. Volume", "Volume"),
            self.text("Sample Amount", "Amount"),
            vendor_peaks,
        )


def only_block(
    lines: list[str], decimal: str | None, start: int = 0, points: int | None = None
) -> Block:
    """The one table in the lines from index `start`, with the `points` that its header states."""
    blocks = read_blocks(lines, decimal, start + 1)
    place = f"line {start + 1}" if start else None
    if len(blocks) > 1:
        place = f"line {blocks[1].lines[0]}"
        raise InputError("A second table starts inside the trace", "Export it again", place=place)
    check_count(len(blocks[0].lines) if blocks else 0, points, place)
    if not blocks or len(blocks[0].numbers) < 2:
        cause = "There is a header but no trace"
        raise InputError(cause, "Export the run again, with its raw data", place=place)
    return blocks[0]


def spans(source: Source, opening: re.Pattern[str]) -> list[tuple[re.Match[str], int, int]]:
    """Each line that `opening` matches, its index, and the index of the next one."""
    found = {n: match for n, match in enumerate(map(opening.match, source.lines)) if match}
    within(len(found), MOST_MEMBERS, "sections")
    return [(found[start], start, stop) for start, stop in pairwise([*found, len(source.lines)])]


def _entry(line: str, separator: str) -> list[str]:
    cells = split(line, separator) if separator != SPACES else [line.strip()]
    if cells and (parts := _ASSIGNMENT.fullmatch(cells[0])):
        return [*(part.strip() for part in parts.groups() if part), *cells[1:]]
    return cells
