"""Which lines under the headings of a typed table are its own rows."""

from __future__ import annotations

import re

from chromasn.errors import InputError
from chromasn.formats.numbers import Cell, is_missing
from chromasn.formats.text.cells import SPACES
from chromasn.formats.text.rows import SUMMARY
from chromasn.formats.units import is_unit, key

_FILE_NAME = re.compile(r"\.[a-zA-Z]\w{0,3}$")

Row = tuple[int, list[Cell]]  # with its line number


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def is_unit_row(cells: list[Cell]) -> bool:
    texts = [as_text(cell) for cell in cells if not is_missing(cell)]
    return bool(texts) and all(is_unit(text) or text[0] + text[-1] in "()[]" for text in texts)


def sort_out(
    body: list[Row], headings: list[Cell], width: int
) -> tuple[list[Row], list[tuple[int, str]]]:
    """The table's own rows; and the comments, totals, repeated headings and footers."""

    def is_prose(cells: list[Cell]) -> bool:
        texts = [as_text(cell) for cell in cells if cell != ""]
        if any(_FILE_NAME.search(text) for text in texts[: 1 + (len(texts) > 1)]):
            return texts[0].startswith("# ")
        alone = len(texts) == 1 and width > 1 and not texts[0][0].isdigit()
        return (
            (texts[0].startswith(("#", "//")) and texts[0] != "#N/A" and not texts[0][1:].isdigit())
            or bool(SUMMARY.fullmatch(texts[0]))
            or (alone and (" " in texts[0] or not key(texts[0])) and "blank" not in key(texts[0]))
            or texts[0].endswith(":")
        )

    kept, skipped = [], []
    for line, cells in body:
        if is_prose(cells):
            skipped.append((line, " ".join(map(as_text, cells)).strip()[:60]))
        elif cells != headings:
            kept.append((line, cells))
    return kept, skipped


def overhang(rows: list[Row], width: int, separator: str) -> int:
    """The number of columns beyond the headings. In a CSV they betray a decimal comma."""
    for line, cells in rows:
        if separator in (",", SPACES) and len(cells) > width:
            raise InputError(
                f"The row has {len(cells)} cells under {width} headings",
                "Quote any cell that holds the separator, or save with tabs or semicolons",
                place=f"line {line}",
            )
    return max(0, *(len(cells) - width for _, cells in rows))
