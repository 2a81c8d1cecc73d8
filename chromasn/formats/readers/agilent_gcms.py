"""Agilent GC-MS text: CHROMTAB.CSV, with a titled block for each signal, and tic_front.csv."""

from __future__ import annotations

import re
from typing import Any

from chromasn.formats.interleaved import separated
from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import Header, only_block, spans
from chromasn.formats.text.to_traces import traces_of
from chromasn.trace import Trace

_RUN = r'"?Path"?(?P<separator>[,;\t])"?File"?[,;\t]'
_TIC = r'"?Start of data points'
_SIGNAL = r'"?(?P<kind>TIC|Signal|Ion [^:]*|EIC[^:]*|BPC): *(?P<file>[^"]*\.[dD]\b[^"\t,;]*)'
_OPENING = re.compile(f"{_RUN}|{_TIC}|{_SIGNAL}")
_FOLDER_AND_DATE = re.compile(r'([^\\/"]*)\.[dD] +([^",;\t]*)')
_COLUMNS = {0: Heading("Time", "min"), 1: Heading()}


def recognises(source: Source) -> bool:
    return any(map(_OPENING.match, source.head.split("\n", 10)[:10]))


def read(source: Source) -> list[Trace]:
    named = _FOLDER_AND_DATE.search(source.head.partition("\n")[0])
    metadata: dict[str, Any] = details(named[1], named[2]) if named else {}
    traces = []
    for opening, start, stop in spans(source, _OPENING):
        if opening["separator"]:
            names, values = [*source.lines[start:stop], ""][:2]
            metadata = Header.across(names, values, opening["separator"]).details()
            if not any(line[:1].isdigit() for line in source.lines[start + 2 : stop]):
                continue
        block = only_block(source.lines[start:stop], source.decimal, start)
        headings = dict.fromkeys(range(block.width), Heading()) | _COLUMNS
        for trace in traces_of(block, None, metadata, _channel(opening), headings=headings):
            traces += separated(trace) if trace.channel == "TIC" else [trace]
    return traces


def _channel(opening: re.Match[str]) -> str:
    """A name that is the same in every run, such as FID1A."""
    if opening["kind"] == "Signal":
        return opening["file"].rpartition("\\")[2].removesuffix(".ch")
    return opening["kind"] or "TIC"
