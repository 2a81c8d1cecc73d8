"""Tables of time and signal: plain, wide or long, as from ChemStation, OpenLab and Clarity."""

from __future__ import annotations

from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.source import Source
from chromasn.formats.text.blocks import SIDE_TABLE_ROWS, Block, least_rows, read_blocks
from chromasn.formats.text.cells import split, unwrapped
from chromasn.formats.text.column_titles import headings_of, under_headings
from chromasn.formats.text.header import Header
from chromasn.formats.text.peak_reports import has_report_headings, is_report, refusal
from chromasn.formats.text.to_traces import traces_of
from chromasn.formats.truncation import check_count
from chromasn.formats.units import axis_unit
from chromasn.trace import Trace

FEW_ROWS = 20


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> list[Trace]:
    short = len(source.lines) < 10 * SIDE_TABLE_ROWS
    try:
        found = list(map(under_headings, read_blocks(unwrapped(source.lines), source.decimal)))
    except InputError:
        if short and has_report_headings(source.head):
            raise refusal() from None
        raise
    blocks = [block for block in found if not is_report(block, headings_of(block))]
    # A printed report has other small tables too, such as the gradient.
    small = all(len(block.lines) < SIDE_TABLE_ROWS and not _is_timed(block) for block in blocks)
    if small and (len(blocks) < len(found) or has_report_headings(source.head)):
        raise refusal(next((f"line {b.lines[0]}" for b in found if b not in blocks), None))
    blocks = [block for block in blocks if not _is_log(block)] or blocks
    least = least_rows(len(block.lines) for block in blocks)
    kept = [block for block in blocks if _is_trace(block, least)]
    if not kept or _is_document(source, kept):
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


def _is_document(source: Source, blocks: list[Block]) -> bool:
    """A few rows of numbers in pages of text are the likes of a method's gradient."""
    rows = max(len(block.lines) for block in blocks)
    return rows < FEW_ROWS and sum(map(bool, map(str.strip, source.lines))) > SIDE_TABLE_ROWS


def _is_timed(block: Block) -> bool:
    """Whether it is just a time and a signal, under headings that say so."""
    return block.width == 2 and headings_of(block)[0].is_time and not _is_log(block)


def _is_log(block: Block) -> bool:
    return len(block.numbers) == 2 and headings_of(block)[max(block.numbers)].is_log


def _is_trace(block: Block, least: float) -> bool:
    return len(block.lines) >= least and len(block.numbers) > 1


def _traces(block: Block, source: Source, titled: bool) -> list[Trace]:
    headings = headings_of(block)
    headed = any(heading.name or heading.unit for heading in headings.values())
    top = block.above[: -1 if headed else None]
    header = Header.of(top, block.separator)
    check_count(len(block.lines), header.count("Data Points", "Number of Points", "Points"))
    title = " ".join(split(top[-1].lstrip("# "), block.separator)) if top and titled else ""
    stated = axis_unit(header.text("Time Unit", "Time Units", "X Unit", "X Units"))
    return traces_of(
        block,
        source.time_unit,
        header.details(),
        header.text("Channel") or title,
        header.text("Signal Unit", "Y Unit", "Y Units"),
        headings,
        stated,
    )
