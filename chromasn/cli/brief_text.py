"""The results on one screen: the limits, the verdicts, the samples and the warnings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from chromasn.cli.table_text import table_text
from chromasn.cli.terminal import line_width, wrapped
from chromasn.display import text_table
from chromasn.limits import Finding
from chromasn.report.chapters import remarks, sample_results, summary
from chromasn.report.chapters.wording import AnyAnalyte, counted

NAMED = 4  # analytes in one warning


def brief_text(analytes: Sequence[AnyAnalyte], findings: Iterable[Finding] = ()) -> str:
    """`findings` are those on the sheet. The limits come last, where they stay in view."""
    points = [(one.name, remarks.points(one)) for one in analytes]
    own = remarks.said_once(points, NAMED)
    said = [one for one in own if one.label != "Note"]
    notes = len(own) - len(said)
    said = remarks.gravest_first([*said, *(one.remark() for one in remarks.of_findings(findings))])
    lead = max((len(one.label) for one in said), default=0) + 2
    more = f"--details shows {counted(notes, 'more note')} and" if notes else "--details shows"
    parts = [
        "\n".join(wrapped(one.text, f"{one.label}:".ljust(lead)) for one in said),
        _samples(analytes),
        f"{limits_text(analytes)}\n{more} the evidence.",
    ]
    return "\n\n".join(filter(None, parts))


def limits_text(analytes: Sequence[AnyAnalyte]) -> str:
    table = replace(summary.overview(analytes, by_whom=True), title="")
    return table_text(table, "Estimator", "Warnings", "Analyte" * (not analytes[0].name))


def _samples(analytes: Sequence[AnyAnalyte]) -> str:
    """A column for each analyte where that fits, without the intervals; else a row for each."""
    table = replace(sample_results.all_samples(analytes), note="")
    if not (table and analytes[1:]):
        return table_text(table)
    results: dict[tuple[str, str, int], dict[str, str]] = {}
    for analyte in analytes:
        for key, one in zip(sample_results.keys(analyte), analyte.samples, strict=True):
            text = replace(one, content_interval=None).stated(one.content_unit)
            recovery = "" if one.recovery is None else f" ({one.recovery:.0f} %)"
            results.setdefault(key, {})[analyte.name] = text + recovery
    samples, names = [name or file for file, name, _ in results], [one.name for one in analytes]
    across = [[own.get(name, "") for name in names] for own in results.values()]
    down = list(zip(*across, strict=True))
    for corner, top, side, cells in ("Sample", names, samples, across), ("", samples, names, down):
        rows = [[label, *row] for label, row in zip(side, cells, strict=True)]
        text = text_table([corner or "Analyte", *top], rows, "<")
        if max(map(len, text.splitlines())) <= line_width():
            return text
    return table_text(table)
