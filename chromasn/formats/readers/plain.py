"""Tables of time and signal: plain, wide or long, as from ChemStation, OpenLab and Clarity."""

from __future__ import annotations

from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.source import Source
from chromasn.formats.text.blocks import Block, least_rows, read_blocks
from chromasn.formats.text.cells import split, unwrapped
from chromasn.formats.text.column_titles import headings_of, under_headings
from chromasn.formats.text.header import Header
from chromasn.formats.text.to_traces import is_peak_table, traces_of
from chromasn.formats.truncation import check_count
from chromasn.formats.units import axis_unit
from chromasn.trace import Trace


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> list[Trace]:
    blocks = list(map(under_headings, read_blocks(unwrapped(source.lines), source.decimal)))
    if len(blocks) > 1:
        blocks = [block for block in blocks if not is_peak_table(block, headings_of(block))]
    least = least_rows(len(block.lines) for block in blocks)
    kept = [block for block in blocks if _is_trace(block, least)]
    if not kept:
        raise InputError(
            "No trace was found: that takes three or more rows, each with a time and a signal",
            "Export the chromatogram itself, as AIA/ANDI (.cdf) or as text",
        )
    notes = [
        f"The numbers from line {block.lines[0]} to {block.lines[-1]} are too few for a trace"
        " and were left out."
        for block in blocks
        if not _is_trace(block, least)
    ]
    kept = [replace(block, warnings=(*block.warnings, *notes[:3])) for block in kept]
    return [trace for block in kept for trace in _traces(block, source, titled=len(kept) > 1)]


def _is_trace(block: Block, least: float) -> bool:
    return len(block.lines) >= least and len(block.numbers) > 1


def _traces(block: Block, source: Source, titled: bool) -> list[Trace]:
    headings = headings_of(block)
    headed = any(heading.name or heading.unit for heading in headings.values())
    top = block.above[: -1 if headed else None]
    header = Header.of(top, block.separator)
    check_count(len(block.lines), header.count("Data Points", "Number of Points", "Points"))
    title = " ".join(split(top[-1].lstrip("# "), block.separator)) if top and titled else ""
    return traces_of(
        block,
        source.time_unit or axis_unit(header.text("Time Unit", "Time Units", "X Unit", "X Units")),
        header.details(),
        header.text("Channel") or title,
        header.text("Signal Unit", "Y Unit", "Y Units"),
        headings,
    )
