"""A study's results for a terminal. The report has the rest."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.cli.table_text import findings_text, table_text
from chromasn.cli.terminal import wrapped
from chromasn.report.chapters import wording
from chromasn.report.chapters.analyte import criteria_table
from chromasn.report.chapters.measurements import samples_table
from chromasn.report.chapters.summary import overview
from chromasn.report.limit_tables import estimates_table
from chromasn.study.results import Analyte, Study


def study_text(study: Study) -> str:
    """The result comes last, where a terminal leaves it in view."""
    heading = [f"{study.sheet}: {wording.design(study)}", *map(wrapped, study.understood)]
    parts = ["\n".join(heading), findings_text(study.findings)]
    for analyte in study.analytes:
        parts += _analyte(analyte, alone=len(study.analytes) == 1)
    parts += [result_text(study), wrapped(wording.SIMULATED) * study.simulated]
    return "\n\n".join(filter(None, parts))


def result_text(study: Study) -> str:
    return table_text(overview(study), "Estimator", "Warnings")


def _analyte(analyte: Analyte, alone: bool) -> Iterator[str]:
    title = wording.named(analyte)
    yield f"{title}\n{'=' * len(title)}"
    if alone:  # several such tables would scroll the results away
        yield table_text(estimates_table(analyte.limits, analyte.unit))
    yield "\n".join(map(wrapped, analyte.limits.reported.lines(analyte.unit)))
    yield findings_text(wording.findings_of(analyte))
    yield table_text(samples_table(analyte), "Flags" * (not any(s.flags for s in analyte.samples)))
    yield table_text(criteria_table(analyte), "Judged on")
    yield wrapped(wording.judged_level(analyte))
    yield "\n".join(wrapped(str(one)) for one in analyte.confirmations)
    failed = [wording.failure(one) for one in analyte.criteria if not one.passed]
    yield "\n".join(wrapped(text, "Failed:  ") for text in failed)
