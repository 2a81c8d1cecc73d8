"""Which columns of a block are times, and which are detector signals."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.blocks import Block
from chromasn.formats.bounds import MOST_COLUMNS, within
from chromasn.formats.cells import SPACES, split, split_headings
from chromasn.formats.numbers import is_number
from chromasn.formats.repair import make_trace
from chromasn.formats.units import AXIS_UNITS, axis_unit, is_unit, key, split_heading
from chromasn.trace import Array, Trace

ASSUMED = "The file states no time unit: minutes were assumed. If that is wrong, give --time-unit."
_TIME = re.compile(
    r"(?:r|ret|retention|run|elapsed|acquisition|scan|elution|migration)?(?:times?|volume)"
    r"|t|rt|tr|x|retention|(?:retentions)?zeit|temps|tiempo|tempo|tijd|czas|время|时间|時間|保持時間"
)
_INDEX = re.compile(
    r"(?:unnamed\d*|index|idx|i|n|id|(?:data)?points?|scan|row|sample)?(?:no|nr|num|number)?"
)
_GROUP = re.compile(
    r"(?:channel|detector|wavelength|sample|run|trace|injection|file)(?:name|id|no)?"
)
_LOG = re.compile(r"pressure|temp(?:erature|\b)|\bflow|^step$|^% ?[a-d]$|conc ?b\b", re.I)
_LOG_UNITS = {"bar", "psi", "mpa", "kpa", "kgfcm2", "mlmin", "ulmin", "degc"}
_VAGUE = {"", "signal", "intensity", "value", "y", "response"}  # these name no channel


@dataclass(frozen=True)
class Heading:
    name: str = ""
    unit: str = ""

    @property
    def is_time(self) -> bool:
        name = key(self.name)
        if _TIME.fullmatch(name) or (name in AXIS_UNITS and name != "ms"):
            return not self.unit or axis_unit(self.unit) is not None or name not in ("t", "x")
        return not name and key(self.unit) in AXIS_UNITS

    @property
    def is_log(self) -> bool:
        return is_log(self.name, self.unit)


def is_log(name: str, unit: str) -> bool:
    """Whether a curve records the instrument's state rather than a detector's signal."""
    return bool(_LOG.search(name.replace("_", " "))) or key(unit) in _LOG_UNITS or "°" in unit


def headings_of(block: Block) -> dict[int, Heading]:
    """Each column's name and unit, from the one or two lines above the numbers."""
    width = max([*block.numbers, *block.labels]) + 1
    rows = [_heading_cells(line, block.separator, width) for line in block.above[-2:]]
    rows = [row if _fits(row, block) else [] for row in rows]
    names, units = rows[-1] if rows else [], []
    if names and all(is_unit(cell) or cell[:1] in "([" for cell in names):
        names, units = rows[0] if len(rows) > 1 else [], [cell.strip("()[] ") for cell in names]
    headings = {}
    for place in range(width):
        name, unit = split_heading(names[place]) if place < len(names) else ("", "")
        if place < len(units) and units[place]:
            name, unit = names[place] if place < len(names) else "", units[place]
        headings[place] = Heading(name, unit or (name if is_unit(name) else ""))
    return headings


def traces_of(
    block: Block,
    time_unit: str | None,
    metadata: Mapping[str, Any] | None = None,
    channel: str = "",
    headings: dict[int, Heading] | None = None,
) -> list[Trace]:
    """The block's traces. `time_unit` stands in where the headings state none."""
    headings = headings or headings_of(block)
    pairs = _pairs(block, headings)
    traces = []
    for label, sample, rows in _groups(block, headings, pairs[0][0]):
        for x, y in pairs:
            if headings[y].name and _GROUP.fullmatch(key(headings[y].name)) and label:
                continue
            time, signal = block.numbers[x][rows], block.numbers[y][rows]
            lines = block.lines if isinstance(rows, slice) else [block.lines[row] for row in rows]
            if len(pairs) > 1 and not np.isfinite(signal).all():  # curves of unequal length
                end = time.size - int(np.isfinite(signal)[::-1].argmax())
                time, signal = time[:end], signal[:end]
            stated = axis_unit(headings[x].unit) or axis_unit(headings[x].name) or time_unit
            if not stated and (headings[x].unit or "volume" in key(headings[x].name)):
                cause = f"'{headings[x].name}' is not in a unit of time that chromasn knows"
                raise InputError(cause, "Give it with --time-unit, or put it in the heading")
            own = headings[y].name
            own = own if key(own) not in _VAGUE and own != headings[y].unit else ""
            name = " ".join(filter(None, (channel, label, own * (len(pairs) > 1)))) or own
            about = {**(metadata or {}), **({"sample_name": sample} if sample else {})}
            notes = [*block.warnings, *([] if stated else [ASSUMED])]
            unit = headings[y].unit
            traces.append(
                make_trace(time, signal, stated or "min", unit, name, about, notes, lines)
            )
    return traces


def _heading_cells(line: str, separator: str, width: int) -> list[str]:
    line = line.lstrip("# ") if line.lstrip().startswith("#") else line
    cells = split_headings(line, separator)
    if separator == SPACES and len(cells) != width and len(split(line, SPACES)) == width:
        return split(line, SPACES)
    if separator == SPACES and len(cells) > width == 2:  # "Retention time (s) Signal"
        parts = re.split(r"(?<=[)\]]) ", line.strip(), maxsplit=1)
        return parts if len(parts) == 2 else cells
    if len(cells) == width - 1 and cells and Heading(*split_heading(cells[0])).is_time:
        return ["", *cells] if width > 2 and line.rstrip()[-1:] != separator else cells
    return cells


def _fits(cells: list[str], block: Block) -> bool:
    """Whether a line has a cell over the numbers, and is not a "name, value" line of a header."""
    if len(cells) <= sorted(block.numbers)[:2][-1]:
        return len(cells) == 1 and Heading(*split_heading(cells[0])).is_time
    if len(cells) == 2 and is_number(cells[1]):
        return key(split_heading(cells[0])[0]) in ("", "time", "rt", "min")
    return not cells[0].endswith(":")


def _pairs(block: Block, headings: dict[int, Heading]) -> list[tuple[int, int]]:
    """Each signal column, with the nearest time column to its left."""
    columns = [place for place in block.numbers if not _is_index(place, block, headings)]
    times = [place for place in columns if headings[place].is_time]
    if not times and len(columns) > 1:
        times = [next((p for p in columns if _rises(block.numbers[p])), columns[0])]
    signals = [place for place in columns if place not in times]
    if not times or not signals:
        raise InputError(
            "A column of times and a column of signal values are needed, and only one is here",
            "Export both, with the times as numbers",
            place=f"line {block.lines[0]}",
        )
    signals = [place for place in signals if not headings[place].is_log] or signals

    def time_for(signal: int) -> int:
        left = [place for place in times if place < signal] or times
        while len(left) > 1 and left[-2] == left[-1] - 1 and not _is_timed(headings[left[-1]]):
            left.pop()  # of time and volume side by side, time
        return left[-1]

    return [(time_for(signal), signal) for signal in signals]


def _is_timed(heading: Heading) -> bool:
    return axis_unit(f"{heading.name} {heading.unit}") in ("ms", "s", "min", "h")


def _is_index(place: int, block: Block, headings: dict[int, Heading]) -> bool:
    values, heading = block.numbers[place], headings[place]
    if heading.is_time or heading.unit or not _INDEX.fullmatch(key(heading.name)):
        return False
    others = [column for other, column in block.numbers.items() if other != place]
    if not heading.name and (len(others) < 2 or place != min(block.numbers)):
        return False
    if not (values == np.round(values)).all() or not _rises(values):
        return False
    return bool(heading.name) or any(h.is_time for h in headings.values()) or _rises(others[0], 1)


def _rises(values: Array, share: float = 0.95) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool(steps.size and (steps >= 0).mean() >= share and steps.any())


def _groups(
    block: Block, headings: dict[int, Heading], time: int
) -> Iterator[tuple[str, str, Any]]:
    """The channel, the sample and the rows of each trace in a long table; else the one trace."""
    named = {p: key(headings[p].name) for p in headings if _GROUP.fullmatch(key(headings[p].name))}
    keys = {p: cells for p, cells in block.labels.items() if all(cells)}
    if not keys and not named:
        yield "", "", slice(None)
        return
    steps = np.diff(block.numbers[time])
    if (steps > 0).all():
        keys = {p: cells for p, cells in keys.items() if p in named and len(set(cells)) == 1}
    else:
        keys |= {p: [f"{v:g}" for v in block.numbers[p]] for p in named if p in block.numbers}
        keys = {p: cells for p, cells in keys.items() if 3 * len(set(cells)) <= len(cells)}
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, labels in enumerate(zip(*keys.values(), strict=True)):
        groups.setdefault(labels, []).append(row)
    within(len(groups), MOST_COLUMNS, "traces")
    samples = [place for place in keys if named.get(place, "").startswith("sample")]
    naming = [p for p in keys if len(set(keys[p])) > 1 or (p in named and p not in samples)]
    for rows in groups.values():
        label = " ".join(keys[place][rows[0]] for place in naming)
        yield label, keys[samples[0]][rows[0]] if samples else "", rows
    if not groups:
        yield "", "", slice(None)
