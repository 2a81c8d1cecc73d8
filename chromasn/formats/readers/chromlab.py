"""Bio-Rad ChromLab (NGC) text: run names over pairs such as "UV_volume,UV_mAU"."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.cells import split
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import only_block
from chromasn.formats.text.to_traces import traces_of
from chromasn.formats.units import key
from chromasn.trace import LEAST_POINTS, Trace

_VOLUME = re.compile(r'\S_volume[ "]*(?:[,;\t]|$)', re.I | re.M)


def recognises(source: Source) -> bool:
    return bool(_VOLUME.search(source.head)) and bool(_pairs(source.head.split("\n"))[1])


def read(source: Source) -> list[Trace]:
    top, pairs = _pairs(source.lines)
    block = only_block(source.lines[top:], source.decimal, top)
    titles = split(source.lines[top], block.separator)
    above = next((line for line in reversed(source.lines[:top]) if line.strip()), "")
    runs = split(above, block.separator)
    several = len({runs[x] for x, _ in pairs if x < len(runs)}) > 1
    paired = {place for pair in pairs if set(pair) <= block.numbers.keys() for place in pair}
    if alone := ", ".join(str(place + 1) for place in block.numbers if place not in paired):
        note = f"Column {alone} is not in a pair such as UV_volume, UV_mAU, and was left out."
        block = replace(block, warnings=(*block.warnings, note))
    traces = []
    for x, y in pairs:
        name, _, unit = titles[y].rpartition("_")
        if Heading(name, unit).is_log or x not in paired:
            continue
        pair = replace(block, numbers={0: block.numbers[x], 1: block.numbers[y]})
        filled = np.flatnonzero(np.isfinite(pair.numbers[1]))
        if filled.size < LEAST_POINTS:
            continue
        run = runs[x] if x < len(runs) else ""
        channel = f"{run} {name}" if several else name
        curve = pair.take(np.arange(filled[0], filled[-1] + 1))  # the curves differ in length
        headings = {0: Heading("Volume", "mL"), 1: Heading(channel, unit)}
        traces += traces_of(curve, None, details(run), headings=headings)
    return traces


def _pairs(lines: list[str]) -> tuple[int, list[tuple[int, int]]]:
    """The line of titles, and the places of each volume and the signal named like it."""
    top = next(n for n, line in enumerate(lines) if _VOLUME.search(line))
    titles = split(lines[top], max(",;\t", key=lines[top].count))
    parts = [tuple(map(key, title.rpartition("_")[::2])) for title in titles]
    volumes = [x for x, (_, unit) in enumerate(parts) if unit == "volume"]
    side = -1 if volumes and volumes[-1] == len(parts) - 1 and volumes[0] else 1  # as if mirrored
    named = dict(enumerate(name for name, _ in parts))
    return top, [(x, x + side) for x in volumes if named.get(x + side) == named[x]]
