"""The results on one screen: the limits, the verdicts, the samples and the warnings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from chromasn.cli.samples_text import samples_text
from chromasn.cli.table_text import table_text
from chromasn.cli.terminal import wrapped
from chromasn.limits import Finding
from chromasn.report.chapters import remarks, summary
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
        samples_text(analytes),
        f"{limits_text(analytes)}\n{more} the evidence.",
    ]
    return "\n\n".join(filter(None, parts))


def limits_text(analytes: Sequence[AnyAnalyte]) -> str:
    table = replace(summary.overview(analytes, by_whom=True), title="")
    return table_text(table, "Estimator", "Warnings", "Analyte" * (not analytes[0].name))
