"""The first screen: each analyte's limits, why those, its verdict and its findings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from chromasn.display import ABSENT
from chromasn.limits import Finding
from chromasn.limits.claim import Limit, span
from chromasn.limits.result import MISTAKABLE
from chromasn.report.chapters import wording
from chromasn.report.chapters.statement import statement
from chromasn.report.document import Block, Card, Fact, Paragraph, Quote, Remark, Remarks, Table
from chromasn.study.results import Analyte, Study


def blocks(study: Study) -> Iterator[Block]:
    if study.simulated:
        yield Paragraph(wording.SIMULATED, tone="warning")
    several = len(study.analytes) > 1
    if several:
        yield overview(study)
        yield Remarks(_remarks(study.findings))
    for analyte in study.analytes:
        best = analyte.limits.reported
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
        best = analyte.limits.reported
        marked |= best.provisional
        rows.append(
            [
                analyte.name,
                *(cell for one in best.pair for cell in _cells(one, analyte.unit)),
                ", ".join(dict.fromkeys(filter(None, map(_source, best.pair)))) or ABSENT,
                wording.verdict(analyte)[0],
                str(sum(one.severity == "warning" for one in wording.findings_of(analyte))),
            ]
        )
    headings = ["Analyte", "LOD", "95 % interval", "LOQ", "95 % interval", "Estimator"]
    note = "† Provisional: the reason given for these limits says what is in doubt." * marked
    cautions = {
        name: analyte.limits[name].caution
        for analyte in study.analytes
        for name in MISTAKABLE
        if name in (analyte.limits.reported.lod_estimator, analyte.limits.reported.loq_estimator)
    }
    note += "".join(f" {name}: {caution}" for name, caution in cautions.items())
    return Table(
        "Reported limits",
        [*headings, "Verdict", "Warnings"],
        rows,
        "<>>>><<",
        note.strip(),
        {row: wording.verdict(analyte)[1] for row, analyte in enumerate(study.analytes)},
    )


def _cells(limit: Limit, unit: str) -> list[str]:
    return [limit.amount(unit) + "†" * limit.provisional, span(limit.interval)]


def _source(limit: Limit) -> str | None:
    return "confirmation" if limit.basis == "confirmed" else limit.estimator


def _card(analyte: Analyte) -> Card:
    unit = analyte.unit
    facts = [_fact(one, unit) for one in analyte.limits.reported.pair]
    if criteria := analyte.criteria:
        met = f"{sum(one.passed for one in criteria)} of {len(criteria)} met"
        facts.append(Fact("Acceptance criteria", met, ", ".join(one.label for one in criteria)))
    place = [wording.place(analyte), "the sheet names no unit for its amounts" * (not unit)]
    return Card(analyte.name, " · ".join(filter(None, place)), *wording.verdict(analyte), facts)


def _fact(limit: Limit, unit: str) -> Fact:
    kind = {"protocol": "Reported"}.get(limit.basis, limit.basis.title())
    parts = [f"95 % interval {span(limit.interval)}" * bool(limit.interval), limit.origin]
    label = f"{'Provisional' if limit.provisional else kind} {limit.name}"
    return Fact(label, limit.amount(unit), "\n".join(filter(None, parts)))


def _remarks(findings: Iterable[Finding]) -> list[Remark]:
    return [
        Remark(
            one.severity.title(), one.message, "warning" if one.severity == "warning" else "plain"
        )
        for one in sorted(findings, key=lambda one: one.severity != "warning")
    ]
