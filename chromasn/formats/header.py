"""The "name, value" lines at the top of an instrument's text export."""

from __future__ import annotations

from collections.abc import Iterable

from chromasn.errors import InputError
from chromasn.formats.blocks import Block, read_blocks
from chromasn.formats.cells import split
from chromasn.formats.details import header_number
from chromasn.formats.repair import check_count
from chromasn.formats.source import Source
from chromasn.formats.units import key, split_heading

MOST_LINES = 1000  # of a header


class Header:
    """Values by name, in any case and with or without the name's unit. The first one counts."""

    def __init__(self, rows: Iterable[list[str]]) -> None:
        self._values: dict[str, list[str]] = {}
        for name, *values in filter(None, rows):
            for spelling in (name, split_heading(name)[0]):
                self._values.setdefault(key(spelling), values)

    @classmethod
    def of(cls, lines: list[str], separator: str) -> Header:
        return cls(split(line, separator) for line in lines[:MOST_LINES])

    def values(self, *names: str) -> list[str]:
        return next(filter(None, (self._values.get(key(name)) for name in names)), [])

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
        digits = "".join(filter(str.isdecimal, self.text(*names)))
        return int(digits[:18]) if digits else None


def only_block(
    source: Source, start: int = 0, stop: int | None = None, points: int | None = None
) -> Block:
    """The table in these lines of an export, which must have the `points` that its header states."""
    blocks = read_blocks(source.lines[start:stop], source.decimal, start + 1)
    block = max(blocks, key=lambda block: len(block.lines), default=None)
    check_count(len(block.lines) if block else 0, points, f"line {start + 1}" if start else None)
    if block is None or len(block.numbers) < 2:
        raise InputError("The file has a header but no trace", "Export it again, with its raw data")
    return block
