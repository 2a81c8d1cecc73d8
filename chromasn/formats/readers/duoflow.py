"""Bio-Rad BioLogic DuoFlow text: a header line gives the unit of each column."""

from __future__ import annotations

import re
from dataclasses import replace

from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.cells import split
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import Header, only_block
from chromasn.formats.text.to_traces import traces_of
from chromasn.formats.truncation import check_count
from chromasn.formats.units import key
from chromasn.trace import Trace

_OPENING = re.compile(r'^[ "]*Run Name[ "]*([,;\t])', re.M | re.I)
_STAMP = re.compile(r"^(.+) (\d\d)-(\d\d)-(\d\d)$")  # the time of day comes first
_LOGS = {"volume", "fraction", "gradientpump"}


def recognises(source: Source) -> bool:
    return bool(_OPENING.search(source.head)) and "numberofrecords" in key(source.head[:2000])


def read(source: Source) -> list[Trace]:
    block = only_block(source.lines, source.decimal)
    separator = _OPENING.findall(source.head)[0]
    # The last row with "Time" is that of the titles, whatever has been put under it.
    timed = [n for n, line in enumerate(block.above) if "time" in map(key, split(line, separator))]
    *top, titles = block.above[: timed[-1] + 1 if len(timed) > 1 else None] or [""]
    header = Header(split(line, separator) for line in top)
    check_count(len(block.lines), header.count("Number of Records"))
    headings = dict.fromkeys(range(block.width), Heading())
    for place, name in enumerate(split(titles, separator)):
        # "QuadTec 1, (280.0 nm), AU", whose commas a spreadsheet may have left or taken.
        *more, unit = header.text(name).split(",")
        headings[place] = Heading(" ".join([name, *map(str.strip, more)]), unit.strip())
    logs = _LOGS if timed else _LOGS - {"volume"}
    numbers = {p: v for p, v in block.numbers.items() if key(headings[p].name) not in logs}
    block = replace(block, numbers=numbers, labels={})
    stamp = _STAMP.sub(r"\2/\3/20\4 \1", " ".join(header.text("Run Date").split()))
    metadata = details(header.text("Run Name"), stamp)
    return traces_of(block, source.time_unit, metadata, headings=headings)
