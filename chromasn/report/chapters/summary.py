"""The first screen: each analyte's limits, why those, its verdict and its findings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from chromasn.calibration.arrays import Interval
from chromasn.display import ABSENT
from chromasn.limits import Finding
from chromasn.limits.result import span
from chromasn.report.chapters import wording
from chromasn.report.chapters.statement import statement
from chromasn.report.document import Block, Card, Fact, Paragraph, Quote, Remark, Remarks, Table
from chromasn.study.noise.results import BaselineNoise
from chromasn.study.results import Analyte, Study


def blocks(study: Study) -> Iterator[Block]:
    if study.simulated:
        yield Paragraph(wording.SIMULATED, tone="warning")
    several = len(study.analytes) > 1
    if several:
        yield overview(study)
        yield Remarks(_remarks(study.findings))
    for analyte in study.analytes:
        best = analyte.limits.recommended
        failures = [
            Remark("Failed", wording.failure(criterion), "fail")
            for criterion in analyte.criteria
            if not criterion.passed
        ]
        findings = [*wording.findings_of(analyte), *(() if several else study.findings)]
        yield _card(analyte)
        yield Paragraph(best.reason, "Why these limits." if best.lod else "Why there are none.")
        level = [Remark("Note", text, "plain")] if (text := wording.judged_level(analyte)) else []
        yield Remarks([*failures, *_remarks(findings), *level])
        yield Quote("For the validation note", statement(study, analyte))


def overview(study: Study) -> Table:
    """One row for each analyte."""
    rows, marked = [], False
    for analyte in study.analytes:
        best = analyte.limits.recommended
        mark = "†" * best.provisional
        marked |= best.provisional
        rows.append(
            [
                analyte.name,
                *(wording.amount(best.lod, analyte.unit) + mark, span(best.lod_interval)),
                *(wording.amount(best.loq, analyte.unit) + mark, span(best.loq_interval)),
                ", ".join(dict.fromkeys(filter(None, (best.lod_estimator, best.loq_estimator))))
                or ABSENT,
                wording.verdict(analyte)[0],
                str(sum(one.severity == "warning" for one in wording.findings_of(analyte))),
            ]
        )
    headings = ["Analyte", "LOD", "95 % interval", "LOQ", "95 % interval", "Estimator"]
    note = "† Provisional: the reason given for these limits says what is in doubt." * marked
    if any(one.limits.recommended.lod_estimator == "baseline-noise" for one in study.analytes):
        note += f" baseline-noise: {BaselineNoise.caveat}"
    return Table(
        "Recommended limits",
        [*headings, "Verdict", "Warnings"],
        rows,
        "<>>>><<",
        note.strip(),
        {row: wording.verdict(analyte)[1] for row, analyte in enumerate(study.analytes)},
    )


def _card(analyte: Analyte) -> Card:
    best, unit = analyte.limits.recommended, analyte.unit
    kind = "Provisional" if best.provisional else "Recommended"
    facts = [
        Fact(
            f"{kind} LOD",
            wording.amount(best.lod, unit),
            _detail(best.lod_interval, best.lod_estimator),
        ),
        Fact(
            f"{kind} LOQ",
            wording.amount(best.loq, unit),
            _detail(best.loq_interval, best.loq_estimator),
        ),
    ]
    if criteria := analyte.criteria:
        met = f"{sum(one.passed for one in criteria)} of {len(criteria)} met"
        facts.append(Fact("Acceptance criteria", met, ", ".join(one.label for one in criteria)))
    place = [wording.place(analyte), "the sheet names no unit for its amounts" * (not unit)]
    return Card(analyte.name, " · ".join(filter(None, place)), *wording.verdict(analyte), facts)


def _detail(interval: Interval | None, estimator: str | None) -> str:
    parts = [f"95 % interval {span(interval)}" * bool(interval), estimator and f"by {estimator}"]
    return "\n".join(filter(None, parts))


def _remarks(findings: Iterable[Finding]) -> list[Remark]:
    return [
        Remark(
            one.severity.title(), one.message, "warning" if one.severity == "warning" else "plain"
        )
        for one in sorted(findings, key=lambda one: one.severity != "warning")
    ]
