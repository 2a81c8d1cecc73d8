"""Agilent MassHunter text: for each chromatogram a title, then "#Point,X(Minutes),Y(Counts)"."""

from __future__ import annotations

import re

from chromasn.formats.metadata import details
from chromasn.formats.source import Source
from chromasn.formats.text.column_titles import Heading
from chromasn.formats.text.header import only_block, spans
from chromasn.formats.text.to_traces import traces_of
from chromasn.trace import Trace

_HEADINGS = re.compile(r'^"?#Point"?[,;\t]"?X\(', re.M)
_TITLE = re.compile(r'"?#"+(?P<channel>[^"]*?)(?: (?P<run>[^" ]+)\.[dD])? *"')


def recognises(source: Source) -> bool:
    return bool(_HEADINGS.search(source.head) and _TITLE.search(source.head))


def read(source: Source) -> list[Trace]:
    parts = spans(source, _TITLE)
    one_run = len({title["run"] for title, _, _ in parts}) == 1
    traces = []
    for title, start, stop in parts:
        channel, run = title["channel"], title["run"] or ""
        if not Heading(channel).is_log:
            name = channel if one_run else f"{channel} {run}"
            block = only_block(source.lines[start:stop], source.decimal, start)
            traces += traces_of(block, None, details(run), name)
    return traces
