"""Shimadzu LabSolutions, LCsolution, GCsolution and GCMSsolution text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile

from chromasn.formats.metadata import header_number
from chromasn.formats.repair import make_trace
from chromasn.formats.source import Source
from chromasn.formats.text.blocks import Block
from chromasn.formats.text.cells import split
from chromasn.formats.text.header import Header, only_block, spans
from chromasn.formats.units import axis_unit, key
from chromasn.formats.vendor_peaks import VendorPeak, scaled
from chromasn.trace import Trace

_OPENING = re.compile(
    r'^"?(?:\[Header\]"?[\s,;]*"?(?:Application|Data File) Name|Intensity Multiplier)"?([\t,;]?)',
    re.M,
)
_SECTION = re.compile(r'"?\[(.+)\]"?[\s,;]*$')
_CHROMATOGRAM = re.compile(r"(?P<detector>.*?) ?Chromatogram ?(?:\((?P<channel>.*)\))?")
_TIME_HEADING = re.compile(r'"?R(?:et)?\. ?Time')
_PEAK_COLUMNS = (
    *(("R.Time", "Ret.Time"), ("I.Time", "Proc.From"), ("F.Time", "Proc.To")),
    *(("Height",), ("Area",)),
)


@dataclass(frozen=True)
class _Run:
    """One injection's sections. A batch can be exported to a single file."""

    source: Source
    separator: str
    sections: list[tuple[str, int, int]]

    def lines(self, *names: str) -> list[str]:
        places = {key(name): slice(start + 1, stop) for name, start, stop in self.sections}
        found = (places[key(name)] for name in names if key(name) in places)
        return self.source.lines[next(found, slice(0))]


def recognises(source: Source) -> bool:
    return bool(_OPENING.search(source.head))


def read(source: Source) -> list[Trace]:
    separator = _OPENING.findall(source.head)[0] or "\t"
    runs: list[_Run] = []
    for section, start, stop in spans(source, _SECTION):
        if section[1] == "Header" or not runs:
            runs.append(_Run(source, separator, []))
        runs[-1].sections.append((section[1], start, stop))
    return [trace for run in runs for trace in _traces(run)]


def _traces(run: _Run) -> Iterator[Trace]:
    lines = run.source.lines
    sample = Header.of(run.lines("Sample Information"), run.separator)
    for name, start, stop in run.sections:
        if not (title := _CHROMATOGRAM.fullmatch(name)):
            continue
        top = next((n for n in range(start, stop) if _TIME_HEADING.match(lines[n])), stop)
        header = Header.of(lines[start + 1 : top], run.separator)
        if (points := header.count("# of Points")) == 0:
            continue
        block = _block(run.source, top, stop, points)
        time, signal, *_ = block.numbers.values()
        multiplier = header.number("Intensity Multiplier") or 1.0
        channel = title["channel"] or header.text("m/z") or title["detector"]
        # Peak tables are in the raw counts, before the multiplier.
        peaks = (scaled(peak, multiplier, multiplier) for peak in _peaks(run, title, channel))
        yield make_trace(
            time,
            signal * multiplier,
            axis_unit(split(lines[top], run.separator)[0]) or "min",
            header.text("Intensity Units"),
            channel,
            sample.details(peaks),
            block.warnings,
            block.lines,
        )


def _block(source: Source, top: int, stop: int, points: int | None) -> Block:
    """In "0,00833,-113" the first comma is a decimal mark, since intensities are whole numbers."""
    rows = source.lines[top:stop]
    if rows[1:] and rows[0].strip(",").count(",") == 1 and rows[1].strip(",").count(",") == 2:
        rows[1:] = [row.replace(",", ".", 1) for row in rows[1:]]
    return only_block(rows, source.decimal, top, points)


def _peaks(run: _Run, title: re.Match[str], channel: str) -> Iterator[VendorPeak]:
    """The table of "Detector B-Ch1" may be titled "Detector B", and that of a PDA "PDA-Ch1"."""
    detector = title["detector"].partition(" ")[0]
    owners = (f"{detector}-{channel}", channel, channel.removesuffix("-Ch1"))
    names = [f"Peak Table {owner}" for owner in owners] + ["MC Peak Table"] * ("TIC" in channel)
    rows = [split(line, run.separator) for line in run.lines(*names)]
    headings, *rows = list(dropwhile(lambda row: row[:1] != ["Peak#"], rows)) or [[]]
    for cells in rows:
        row = Header(map(list, zip(headings, cells, strict=False)))
        apex, start, end, height, area = (header_number(row.text(*n)) for n in _PEAK_COLUMNS)
        if apex and len(cells) <= len(headings) and row.text("m/z") in ("", "TIC"):
            yield VendorPeak(apex, start, end, height, area, row.text("Name") or None)
