"""PSS WinGPC text. Only its RAW block is a trace: ELU and MWD are results."""

from __future__ import annotations

import re
from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading, headings_of
from chromasn.formats.text.header import Header, only_block, spans
from chromasn.formats.text.to_traces import traces_of
from chromasn.trace import Trace

_MARK = re.compile(r'^[ "\t;,]*(RAW|ELU|MWD)(start|stop)\s?:', re.M | re.I)


def recognises(source: Source) -> bool:
    return bool(_MARK.search(source.text if "Inject date" in source.head else source.head))


def read(source: Source) -> list[Trace]:
    marks, traces, top = spans(source, _MARK), [], 0
    for mark, start, stop in marks:
        if mark[2].lower() == "stop":
            top = start
        elif mark[1].upper() == "RAW":
            if stop == len(source.lines):
                raise InputError("The file is cut short: RAWstop is missing", "Export it again")
            traces += _traces(source, top, start, stop)
    return traces


def _traces(source: Source, top: int, start: int, stop: int) -> list[Trace]:
    block = only_block(source.lines[start:stop], source.decimal, start)
    header = Header.of(source.lines[top:start], block.separator)
    volume = "".join(header.values("Inject volume")[:1])
    metadata = details(header.text("Sample"), " ".join(header.text("Inject date").split()), volume)
    headings = headings_of(block)
    # The time of day is headed "Time" too.
    first, *clocks = [place for place in block.numbers if headings[place].is_time] or [0]
    if headings[first].is_time and "time" in headings[first].name.lower():
        headings[first] = Heading("Time", "min")
    numbers = {place: values for place, values in block.numbers.items() if place not in clocks}
    block = replace(block, numbers=numbers, labels={})
    return traces_of(block, source.time_unit, metadata, headings=headings)
