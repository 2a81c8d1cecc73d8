"""Lines of text to cells."""

from __future__ import annotations

import csv
import re

from chromasn.formats.size_limits import MOST_COLUMNS, within

SPACES = " "
# In order of trust: a comma may be a decimal mark, and a space may stand inside a cell.
SEPARATORS = ("\t", ";", "|", SPACES, ",")
_WORD = re.compile(r'"([^"]*)"|(\S+)', re.ASCII)  # a no-break space may part thousands
_ONE_CELL = re.compile(r'"(?:[^"]|"")*+" *')
_PADDING = " \t\u00a0\u200b\ufeff"


def split(line: str, separator: str) -> list[str]:
    """The cells of one line, without their quotes and padding or any empty ones at the end."""
    if len(line) > MOST_COLUMNS:
        within(
            (line if separator != SPACES else line.replace("  ", "")).count(separator),
            MOST_COLUMNS,
            "columns",
        )
    if separator == SPACES:
        cells = [quoted or bare for quoted, bare in _WORD.findall(line)]
    else:
        cells = line.split(separator) if '"' not in line else _unquoted(line, separator)
    cells = [cell.strip(_PADDING) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_headings(line: str, separator: str) -> list[str]:
    """As `split`, but where spaces separate, "Time (min)" stays one cell."""
    if separator != SPACES or '"' in line:
        return split(line, separator)
    line = line.strip()
    if "  " in line or "\t" in line:
        return re.split(r"\s{2,}|\t", line)
    closed = re.split(r"(?<=[)\]]) ", line)
    if len(closed) > 1 and all(cell.endswith((")", "]")) for cell in closed):
        return closed
    return re.split(r" (?![(\[])", line) if line else []


def unwrapped(lines: list[str]) -> list[str]:
    """The lines as they were before a spreadsheet took each for one cell, and quoted it."""
    if not all(_ONE_CELL.fullmatch(line) for line in lines[:100] if line):
        return lines
    return [line.strip()[1:-1].replace('""', '"') if line[:1] == '"' else line for line in lines]


def _unquoted(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)
