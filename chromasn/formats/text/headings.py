"""What the lines above a block of numbers say about its columns."""

from __future__ import annotations

import re
from dataclasses import dataclass

from chromasn.formats.numbers import is_number
from chromasn.formats.text.blocks import Block
from chromasn.formats.text.cells import SPACES, split, split_headings
from chromasn.formats.units import AXIS_UNITS, axis_unit, is_unit, key, split_heading

_TIME = re.compile(
    r"(?:(?:r|ret|retention|run|elapsed|acq|acquisition|scan|elution|migration)?(?:times?|volume)"
    r"|t|rt|tr|x|retention|elapsed|(?:retentions)?zeit|temps|tiempo|tempo|tijd|czas"
    r"|время|时间|時間|保持時間)"
    rf"(?:(?:in)?(?P<unit>{'|'.join(word for word in AXIS_UNITS if len(word) > 1)}))?"
)
_LOG = re.compile(
    r"pressure|\b(?:temp|temperature|flow|flow ?rate)\W*\d?$"  # but not a sample, "Flow through"
    r"|^step$|^integr\. ?time$|^% ?[a-d]$|^conc(?: ?[a-d])?$",
    re.I,
)
_LOG_UNITS = {"bar", "psi", "mpa", "kpa", "kgfcm2", "mlmin", "ulmin", "μlmin", "degc", "cmh"}
_VAGUE = {"", "signal", "intensity", "value", "y", "response"}


@dataclass(frozen=True)
class Heading:
    name: str = ""
    unit: str = ""

    @property
    def is_time(self) -> bool:
        name = key(self.name)
        if name in ("t", "x") and self.unit:  # "T (°C)" is not
            return axis_unit(self.unit) is not None
        if not name:
            return key(self.unit) in AXIS_UNITS
        return bool(_TIME.fullmatch(name)) or (name in AXIS_UNITS and self.name != "MS")

    @property
    def axis_unit(self) -> str | None:
        """The unit of time or volume in "Time (s)", "Seconds" or "TimeSec"."""
        name = key(self.name)
        joined = _TIME.fullmatch(name)
        return axis_unit(self.unit) or AXIS_UNITS.get(joined["unit"] if joined else name)

    @property
    def is_log(self) -> bool:
        """Whether it records the instrument's state rather than a detector's signal."""
        named = _LOG.search(self.name.replace("_", " "))
        return bool(named) or key(self.unit) in _LOG_UNITS or self.unit in ("°C", "°F", "%B")

    @property
    def channel(self) -> str:
        """The name, unless it says no more than "Signal"."""
        return "" if key(self.name) in _VAGUE or self.name == self.unit else self.name


Headings = dict[int, Heading]


def headings_of(block: Block) -> Headings:
    """Each column's name and unit, from the one or two lines above the numbers."""
    rows = [_cells(line, block) for line in block.above[-2:]]
    upper, names = ([], [], *(row if _fits(row, block) else [] for row in rows))[-2:]
    units: list[str] = []
    if names and all(is_unit(cell) or cell[:1] in "([" for cell in names):
        names, units = upper, [cell.strip("()[] ") for cell in names]
    padding = [""] * block.width
    return {
        place: _heading(name, unit)
        for place, name, unit in zip(
            range(block.width), names + padding, units + padding, strict=False
        )
    }


def _heading(name: str, unit: str) -> Heading:
    if not unit:
        name, unit = split_heading(name)
    return Heading(name, unit or (name if is_unit(name) else ""))


def _cells(line: str, block: Block) -> list[str]:
    separator, width = block.separator, block.width
    line = line.lstrip("# ") if line.lstrip().startswith("#") else line
    cells = split_headings(line, separator)
    if separator == SPACES and len(cells) != width:
        # "Time Signal" may be padded unevenly, and "Retention time (s) Signal" ends at a bracket.
        ways = split(line, SPACES), re.split(r"(?<=[)\]]) +", line.strip()), re.split("[,;]", line)
        cells = next((way for way in ways if len(way) == width and "(" not in way[-1][:1]), cells)
    if _lacks_row_names(cells, block):
        return ["", *cells]
    return cells


def _lacks_row_names(cells: list[str], block: Block) -> bool:
    """R numbers its rows, and writes no heading over the numbers."""
    first = block.numbers.get(0)
    if first is None or not 2 <= len(cells) == block.width - 1:
        return False
    return bool((first[1:] - first[:-1] == 1).all())


def _fits(cells: list[str], block: Block) -> bool:
    """Whether a line has a cell over the numbers, and is not a "name, value" line of a header."""
    if not cells or cells[0].endswith(":") or ":" in cells:
        return False
    first = _heading(cells[0], "")
    if len(cells) == 2 and is_number(cells[1]):  # "Time,254" or ",254", but not "Run time,30"
        return (first.is_time and key(first.name) != "runtime") or not cells[0]
    return len(cells) > min(block.numbers, default=0) + 1 or first.is_time
