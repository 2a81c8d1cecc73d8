"""The samples of all analytes for a terminal, in as few lines as will hold them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from chromasn.cli.table_text import table_text
from chromasn.cli.terminal import line_width, wrapped
from chromasn.display import text_table
from chromasn.report.chapters import sample_results
from chromasn.report.chapters.wording import AnyAnalyte

CHECKS = "", "Check standards", 0  # those with no doubt are given as one range of recoveries
Grid = Sequence[Sequence[str]]  # with its headings in the first row and column


def samples_text(analytes: Sequence[AnyAnalyte]) -> str:
    """With several analytes the intervals are left to the report, and doubts become footnotes."""
    if not analytes[1:]:
        return table_text(replace(sample_results.all_samples(analytes), note=""))
    results: dict[tuple[str, str, int], dict[str, str]] = {}
    doubts: dict[str, int] = {}
    for analyte in analytes:
        recoveries = []
        for key, one in zip(sample_results.keys(analyte), analyte.samples, strict=True):
            stated = replace(one, content_interval=None).stated(one.content_unit)
            text, _, doubt = stated.replace("detected, below", "below").partition("; ")
            if one.recovery is not None and not doubt:
                recoveries.append(one.recovery)
                continue
            text += "" if one.recovery is None else f" ({one.recovery:.1f} %)"
            text += f" [{doubts.setdefault(doubt, len(doubts) + 1)}]" if doubt else ""
            results.setdefault(key, {})[analyte.name] = text
        if recoveries:
            ends = dict.fromkeys(f"{end(recoveries):.1f}" for end in (min, max))
            results.setdefault(CHECKS, {})[analyte.name] = f"{' to '.join(ends)} %"
    if not results:
        return ""
    names = [one.name for one in analytes]
    grid = [["Samples", *names]]
    grid += [[key[1] or key[0], *(own.get(n, "") for n in names)] for key, own in results.items()]
    ways = ("\n\n".join(_fitted(way)) for way in (grid, list(zip(*grid, strict=True))))
    notes = wrapped("  ".join(f"[{number}] {doubt}" for doubt, number in doubts.items()))
    return "\n".join([min(ways, key=lambda text: text.count("\n")), notes]).rstrip()


def _fitted(grid: Grid) -> Iterator[str]:
    """The columns in as many tables as the terminal's width takes."""
    widths = [max(map(len, column)) + 2 for column in zip(*grid, strict=True)]
    first, room = 1, line_width() + 2 - widths[0]
    for end in range(2, len(widths) + 1):
        if end == len(widths) or sum(widths[first : end + 1]) > room:
            headings, *rows = ([row[0], *row[first:end]] for row in grid)
            yield text_table(headings, rows, "<")
            first = end
