"""Shimadzu LabSolutions, LCsolution, GCsolution and GCMSsolution text."""

from __future__ import annotations

import re
from itertools import pairwise

from chromasn.errors import InputError
from chromasn.formats.cells import split
from chromasn.formats.details import details, header_number
from chromasn.formats.header import Header, only_block
from chromasn.formats.repair import make_trace
from chromasn.formats.source import Source
from chromasn.formats.units import axis_unit, key
from chromasn.formats.vendor_peaks import VendorPeak, scaled
from chromasn.trace import Trace

_SECTION = re.compile(r'"?\[(.+)\]"?[\s,;]*')
_CHROMATOGRAM = re.compile(r"(.*?) *Chromatogram *(?:\((.*)\))?")
_TIME_HEADING = re.compile(r'"?R(?:et)?\. ?Time')


def recognises(source: Source) -> bool:
    return bool(
        re.search(r'^"?\[Header\]"?[\s,;]*"?(Application Name|Data File Name)', source.head, re.M)
    )


def read(source: Source) -> list[Trace]:
    lines = source.lines
    starts = [n for n, line in enumerate(lines) if "[" in line[:2] and _SECTION.fullmatch(line)]
    spans = [(lines[a].strip('"\t,; ')[1:-1], a, b) for a, b in pairwise([*starts, len(lines)])]
    sections = {name: lines[start + 1 : stop] for name, start, stop in spans}
    separator = next((c for c in "".join(sections.get("Header", [])) if c in "\t,;"), "\t")
    sample = Header.of(sections.get("Sample Information", []), separator)
    traces = []
    for name, start, stop in spans:
        if not (title := _CHROMATOGRAM.fullmatch(name)):
            continue
        top = next((n for n in range(start, stop) if _TIME_HEADING.match(lines[n])), stop)
        header = Header.of(lines[start + 1 : top], separator)
        if (points := header.count("# of Points")) == 0:
            continue
        block = only_block(source, top, stop, points)
        headings = split(lines[top], separator) if top < stop else []
        if len(block.numbers) > len(headings):
            raise InputError(
                "Commas are both the decimal mark and the separator",
                "Export again with a tab as the delimiter",
                place=f"line {top + 2}",
            )
        time, signal, *_ = block.numbers.values()
        multiplier = header.number("Intensity Multiplier") or 1.0
        channel = title[2] or title[1]
        metadata = details(
            sample.text("Sample Name", "Sample ID"),
            sample.text("Acquired"),
            sample.text("Injection Volume"),
            sample.text("Sample Amount"),
            # Peak tables are in the raw counts, before the multiplier.
            (scaled(p, multiplier, multiplier) for p in _peaks(sections, title, separator)),
        )
        unit, time_unit = header.text("Intensity Units"), axis_unit(headings[0]) or "min"
        traces.append(
            make_trace(
                time,
                signal * multiplier,
                time_unit,
                unit,
                channel,
                metadata,
                block.warnings,
                block.lines,
            )
        )
    return traces


def _peaks(
    sections: dict[str, list[str]], title: re.Match[str], separator: str
) -> list[VendorPeak]:
    """A detector with one channel has "Detector B" over its table and "Detector B-Ch1" over its trace."""
    channel = title[2] or ""
    owners = (channel, channel.removesuffix("-Ch1"), f"{title[1].partition(' ')[0]}-{channel}")
    tables = {key(name): lines for name, lines in sections.items()}
    lines = next(filter(None, (tables.get(key(f"Peak Table {owner}")) for owner in owners)), [])
    rows = [split(line, separator) for line in lines]
    headings = next((row for row in rows if row[:1] == ["Peak#"]), [])
    peaks = []
    for cells in rows:
        row = dict(zip(headings, cells, strict=False))
        apex, *figures = (
            header_number(row.get(name, ""))
            for name in ("R.Time", "I.Time", "F.Time", "Height", "Area")
        )
        if apex and len(cells) <= len(headings):
            start, end, height, area = figures
            peaks.append(VendorPeak(apex, start, end, height, area, row.get("Name") or None))
    return peaks
