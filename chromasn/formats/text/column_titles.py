"""What the lines above a block of numbers say about its columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from chromasn.formats.numbers import is_number
from chromasn.formats.text.blocks import Block, left_out
from chromasn.formats.text.cells import SPACES, split, split_headings
from chromasn.formats.units import AXIS_UNITS, axis_unit, is_unit, key, split_heading

LINES_SEARCHED = 20  # above the first row, for headings that something parts from it
_TIME = re.compile(
    r"(?:(?:r|ret|retention|run|elapsed|acq|acquisition|scan|elution|migration)?(?:times?|volume)"
    r"|t|rt|tr|x|retention|elapsed|(?:retentions)?zeit|temps|tiempo|tempo|tijd|czas"
    r"|время|时间|時間|保持時間)"
    rf"(?:(?:in)?(?P<unit>{'|'.join(word for word in AXIS_UNITS if len(word) > 1)}))?"
)
_LOG = re.compile(
    r"pressure|\b(?:temp|temperature|flow|flow ?rate)\W*\d?$"  # but not a sample, "Flow through"
    r"|^step$|^(?:[mk]pa|psi)$|^integr\. ?time$|^% ?[a-d]$|^conc(?: ?[a-d])?$",
    re.I,
)
_LOG_UNITS = {"bar", "psi", "mpa", "kpa", "kgfcm2", "mlmin", "ulmin", "μlmin", "degc", "cmh"}
_NOT_TIMES = {"S", "H", "MS", "mS"}  # signal, height, mass spectrometer, millisiemens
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
        alone = self.name if name else self.unit
        return bool(_TIME.fullmatch(name)) or (key(alone) in AXIS_UNITS and alone not in _NOT_TIMES)

    @property
    def axis_unit(self) -> str | None:
        """The unit of time or volume in "Time (s)", "Seconds", "TimeSec" or "Minutes since"."""
        name = key(self.name)
        joined = _TIME.fullmatch(name)
        long_words = " ".join(re.findall(r"[^\W\d_]{3,}", self.name))
        spelt = AXIS_UNITS.get(joined["unit"] if joined else name) or axis_unit(long_words)
        is_signal = not joined and ("/" in self.unit or self.unit == "mS")  # mS/cm, counts/s
        return None if is_signal else axis_unit(self.unit) or spelt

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
    if _are_units(names, upper):
        names, units = upper, [cell.strip("()[] -") for cell in names]
    names, units = ([*row, *[""] * block.width] for row in (names, units))
    return {place: _heading(names[place], units[place]) for place in range(block.width)}


def under_headings(block: Block) -> Block:
    """The block without the rules, comments and spoilt rows between its headings and its rows."""
    above = [line for line in block.above if key(line)]
    for count, line in enumerate(reversed(above[-LINES_SEARCHED:])):
        cells = _cells(line, block)
        has_number = any(map(is_number, cells))
        if _has_time(cells) and _fits(cells, block) and not has_number and ":" not in line:
            kept, between = above[: len(above) - count], above[len(above) - count :]
            spoilt = [f"'{text[:40]}'" for text in between if not text.startswith("# ")]
            return replace(block, above=kept, warnings=left_out(spoilt) + block.warnings)
        if not (has_number or line.startswith("#")) or (_has_time(cells) and has_number):
            break
    return replace(block, above=above)


def _heading(name: str, unit: str = "") -> Heading:
    name, own = split_heading(name)
    if unit and own and not is_unit(own):  # "UV (254 nm)" over "mAU"
        name = f"{name} ({own})"
    bare = is_unit(name) and name not in _NOT_TIMES - {"mS"}
    return Heading(name, unit or own or name * bare)


def _has_time(cells: list[str]) -> bool:
    return any(_heading(cell).is_time for cell in cells)


def _are_units(cells: list[str], upper: list[str]) -> bool:
    known = all(is_unit(cell) or cell[:1] in "([-" for cell in cells)
    return bool(cells) and (known or (key(cells[0]) in AXIS_UNITS and _has_time(upper[:1])))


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
    first = _heading(cells[0])
    if len(cells) == 2 and is_number(cells[1]):  # "Time,254" or ",254", but not "Run time,30"
        return (first.is_time and key(first.name) != "runtime") or not cells[0]
    return len(cells) > min(block.numbers, default=0) + 1 or first.is_time
