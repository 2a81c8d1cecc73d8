"""Plain tables of time and signal, as text or in a workbook."""

from __future__ import annotations

from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.blocks import Block, read_blocks
from chromasn.formats.cells import split
from chromasn.formats.columns import headings_of, traces_of
from chromasn.formats.source import Source
from chromasn.trace import LEAST_POINTS, Trace

# A block beside a trace is a peak table or a gradient if it is this short and this much shorter.
SIDE_TABLE_ROWS = 100
SIDE_TABLE_SHARE = 0.2


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> list[Trace]:
    return traces_in(read_blocks(source.lines, source.decimal), source.time_unit)


def traces_in(blocks: list[Block], time_unit: str | None) -> list[Trace]:
    """The traces of every block that is one. Where there are several, titles name them."""
    longest = max((len(block.lines) for block in blocks), default=0)
    least = max(LEAST_POINTS, min(SIDE_TABLE_ROWS, SIDE_TABLE_SHARE * longest))
    kept = [block for block in blocks if len(block.lines) >= least and len(block.numbers) > 1]
    if not kept:
        raise InputError(
            "No trace was found: that takes three or more rows, each with a time and a signal",
            "Export the chromatogram itself, as AIA/ANDI (.cdf) or as text",
        )
    notes = tuple(
        f"The numbers from line {block.lines[0]} to {block.lines[-1]} are too few for a trace"
        " and were left out."
        for block in blocks
        if not any(block is other for other in kept)
    )
    return [
        trace
        for block in kept
        for trace in traces_of(
            replace(block, warnings=block.warnings + notes[:3]),
            time_unit,
            channel=_title(block) if len(kept) > 1 else "",
        )
    ]


def _title(block: Block) -> str:
    headed = any(heading.name or heading.unit for heading in headings_of(block).values())
    lines = block.above[: -1 if headed else None]
    return " ".join(split(lines[-1].lstrip("# "), block.separator)) if lines else ""
