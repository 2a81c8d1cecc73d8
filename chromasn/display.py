"""Numbers and tables as a chemist reads them, for terminals and notebooks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from html import escape

ABSENT = "-"


def figure(value: float | None, digits: int = 3) -> str:
    """A number to this many significant digits; an exponent only when it is very large or small."""
    if value is None:
        return ABSENT
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits - 1}e}"))))
    if not -5 <= magnitude < 9:
        return f"{value:.{digits - 1}e}"
    return f"{value:.{max(digits - 1 - magnitude, 0)}f}"


def with_interval(value: float, interval: tuple[float, float] | None) -> str:
    """As "20.1 (19.8 to 20.4)", with more digits where three would hide the interval."""
    if interval is None:
        return figure(value)
    width = (interval[1] - interval[0]) / 2
    apart = (
        math.floor(math.log10(abs(value))) - math.floor(math.log10(width)) if value * width else 0
    )
    middle, low, high = (figure(one, min(max(apart + 1, 3), 6)) for one in (value, *interval))
    return f"{middle} ({low} to {high})"


def text_table(headings: Sequence[str], rows: Sequence[Sequence[str]], align: str = "") -> str:
    """Columns of plain text. `align` has "<" or ">" for each column; the default is ">"."""
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    sides = align.ljust(len(widths), ">")
    return "\n".join(
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True)
        ).rstrip()
        for line in (headings, ["-" * width for width in widths], *rows)
    )


def html_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The same table for a notebook."""

    def line(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{line(headings, 'th')}{''.join(line(row, 'td') for row in rows)}</table>"
