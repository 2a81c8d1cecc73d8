"""Signs that a file was cut short."""

from __future__ import annotations

import re

from chromasn.errors import InputError

# With the last row. Where closing zeros are dropped, so many rows are never all alike by chance.
ROWS_COMPARED = 100
UNFINISHED = "The run was not closed properly: it was read as far as it goes."


def check_count(found: int, stated: float | None, place: str | None = None) -> None:
    """Refuse a trace that is shorter than its header says."""
    if stated is not None and found < stated:
        raise InputError(
            f"The header states {stated:,.0f} points but there are {found:,}",
            "The file is cut short: copy or export it again",
            place=place,
        )


def check_ending(lines: list[str]) -> None:
    """Refuse text that stops inside a row, where the rows before all have one pattern."""
    if not lines[-1] or len(lines) < ROWS_COMPARED:
        return
    *whole, last = map(_pattern, lines[-ROWS_COMPARED:])
    begun = len(set(whole)) == 1 and whole[0].startswith(last) and "0" in last
    if begun and any(map(str.isdigit, whole[0].removeprefix(last))):
        raise InputError(
            "The file is cut short: it ends in the middle of a row",
            "Copy or export it again",
            place=f"line {len(lines)}",
        )


def _pattern(row: str) -> str:
    """A row with "0" for each number's whole part and "1" for each decimal: 0.111,0.11."""
    return re.sub(r"(\.\d*)|-?\d+", lambda n: "." + "1" * (len(n[1]) - 1) if n[1] else "0", row)
