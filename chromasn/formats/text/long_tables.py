"""Long tables, whose traces stand one below another and are told apart by a column."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from chromasn.formats.size_limits import MOST_COLUMNS, within
from chromasn.formats.text.blocks import Block
from chromasn.formats.text.column_titles import Headings
from chromasn.formats.units import key
from chromasn.trace import LEAST_POINTS

_GROUP = re.compile(
    r"(?:channel|detector|wavelength|lambda|mz|sample|run|trace|injection|file|vial|replicate)"
    r"(?:name|id|no)?"
)


def groups(block: Block, headings: Headings, time: int) -> Iterator[tuple[str, str, Block]]:
    """The channel, the sample and the rows of each trace in a long table; else the one trace."""
    keys = _keys(block, headings, time)
    if not keys:
        yield "", "", block
        return
    found: dict[tuple[str, ...], list[int]] = {}
    for row, labels in enumerate(zip(*keys.values(), strict=True)):
        found.setdefault(labels, []).append(row)
    within(len(found), MOST_COLUMNS, "traces")
    samples = [place for place in keys if key(headings[place].name).startswith("sample")]
    naming = [place for place in keys if place not in samples or len(set(keys[place])) > 1]
    for rows in found.values():
        label = " ".join(keys[place][rows[0]] for place in naming)
        yield label, keys[samples[0]][rows[0]] if samples else "", block.take(np.array(rows))


def is_label(place: int, block: Block, headings: Headings) -> bool:
    """Whether a column of numbers names the rows' channel or sample, as 254 under "Wavelength"."""
    if len(block.numbers) < 3 or not _GROUP.fullmatch(key(headings[place].name)):
        return False
    values = block.numbers[place]
    labels = np.unique(values).size
    # A signal may be headed "Sample" too, but it neither stays put for long nor goes in a cycle.
    changes = int(np.count_nonzero(np.diff(values)))
    cycles = np.array_equal(values[labels:], values[:-labels])
    return _is_few(labels, values.size) and (cycles or _is_few(changes + 1, values.size / 10))


def _is_few(labels: int, rows: float) -> bool:
    return labels * LEAST_POINTS <= rows


def _keys(block: Block, headings: Headings, time: int) -> dict[int, list[str]]:
    """The columns that tell one trace from another, or that name the only one."""
    keys = {place: cells for place, cells in block.labels.items() if all(cells)}
    for place, values in block.numbers.items():
        if is_label(place, block, headings):
            keys[place] = [f"{value:g}" for value in values]
    several = bool(keys) and (np.diff(block.numbers[time]) <= 0).any()
    return {
        place: cells
        for place, cells in keys.items()
        if ((count := len(set(cells))) == 1 and _GROUP.fullmatch(key(headings[place].name)))
        or (several and count > 1 and _is_few(count, len(cells)))
    }
