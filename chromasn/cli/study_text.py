"""A study's results for a terminal. The report has the rest."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.cli.brief_text import brief_text, limits_text
from chromasn.cli.table_text import findings_text, table_text
from chromasn.cli.terminal import wrapped
from chromasn.report.chapters import wording
from chromasn.report.chapters.analyte import criteria_table
from chromasn.report.limit_tables import estimates_table
from chromasn.report.samples import check_tables, samples_table
from chromasn.study.results import Analyte, Study


def study_text(study: Study, details: bool = False) -> str:
    """The result comes last, where a terminal leaves it in view."""
    design = [f"{wording.design(study)}."] * details
    heading = wrapped(" ".join([f"{study.sheet}:", *design, *study.understood]))
    parts = [f"{heading}\n{wrapped(wording.SIMULATED) * study.simulated}".strip()]
    if details:
        parts.append(findings_text(study.findings))
        for analyte in study.analytes:
            parts += _analyte(analyte, alone=len(study.analytes) == 1)
        parts.append(limits_text(study.analytes))
    else:
        parts.append(brief_text(study.analytes, study.findings))
    return "\n\n".join(filter(None, parts))


def _analyte(analyte: Analyte, alone: bool) -> Iterator[str]:
    title = wording.named(analyte)
    yield f"{title}\n{'=' * len(title)}"
    if alone:  # several such tables would scroll the results away
        yield table_text(estimates_table(analyte.limits, analyte.unit))
    yield "\n".join(map(wrapped, analyte.limits.reported.lines(analyte.unit)))
    yield findings_text(wording.findings_of(analyte))
    yield from map(table_text, [samples_table(analyte), *check_tables(analyte)])
    yield table_text(criteria_table(analyte), "Judged on")
    yield wrapped(wording.judged_level(analyte))
    yield "\n".join(wrapped(str(one)) for one in analyte.confirmations)
    failed = [wording.failure(one) for one in analyte.criteria if not one.passed]
    yield "\n".join(wrapped(text, "Failed:  ") for text in failed)
