"""Thermo Chromeleon 6 and 7 text. The values have had their `Signal Factor` applied."""

from __future__ import annotations

import re

from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading, headings_of
from chromasn.formats.text.header import Header, only_block
from chromasn.formats.text.to_traces import traces_of
from chromasn.formats.truncation import check_count
from chromasn.trace import Trace

_SECTION = re.compile(r'^"?(?:Chromatogram Data|Raw Data(?: Header)?) Information:', re.M)
_DATA = re.compile(r'"?(?:Chromatogram|Raw) Data:')


def recognises(source: Source) -> bool:
    return bool(_SECTION.search(source.head))


def read(source: Source) -> list[Trace]:
    top = next((n for n, line in enumerate(source.lines) if _DATA.match(line)), 0)
    lines = source.lines[top:]
    # The first step is "n.a.", which alone would rule out NumPy's fast reading.
    lines[:3] = [line.replace("n.a.", "nan") for line in lines[:3]]
    block = only_block(lines, source.decimal, top)
    header = Header.of(source.lines[: block.lines[0] - 1], block.separator)
    check_count(len(block.lines), header.count("Data Points"))
    metadata = header.details()
    if name := header.text("Injection"):
        metadata["sample_name"] = name
    headings = headings_of(block)
    if block.width == 3:  # time, step and value, in whatever language
        headings[1] = Heading("step")
    return traces_of(block, source.time_unit, metadata, header.text("Channel"), headings=headings)
