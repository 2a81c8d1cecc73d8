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
from chromasn.trace import LEAST_POINTS, Trace

_PAIR = re.compile(r'^[ "]*([^,;\t"\n]{1,80})_volume[ "]*[,;\t][ "]*\1_', re.M | re.I)


def recognises(source: Source) -> bool:
    return bool(_PAIR.search(source.head))


def read(source: Source) -> list[Trace]:
    top = next(n for n, line in enumerate(source.lines) if _PAIR.match(line.lstrip()))
    block = only_block(source.lines[top:], source.decimal, top)
    titles = split(source.lines[top], block.separator)
    above = next((line for line in reversed(source.lines[:top]) if line.strip()), "")
    runs = split(above, block.separator)
    traces = []
    for x in range(0, len(titles) - 1, 2):
        name, _, unit = titles[x + 1].rpartition("_")
        if Heading(name, unit).is_log or not {x, x + 1} <= block.numbers.keys():
            continue
        pair = replace(block, numbers={0: block.numbers[x], 1: block.numbers[x + 1]})
        filled = np.flatnonzero(np.isfinite(pair.numbers[1]))
        if filled.size < LEAST_POINTS:
            continue
        run = runs[x] if x < len(runs) else ""
        channel = f"{run} {name}" if len(set(runs)) > 1 else name
        curve = pair.take(np.arange(filled[0], filled[-1] + 1))  # the curves differ in length
        headings = {0: Heading("Volume", "mL"), 1: Heading(channel, unit)}
        traces += traces_of(curve, None, details(run), headings=headings)
    return traces
