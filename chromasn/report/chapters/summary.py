"""The first page: each analyte's limits and verdict, and what must be said beside them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from chromasn.display import ABSENT
from chromasn.limits import Finding
from chromasn.limits.claim import Limit, span
from chromasn.limits.result import MISTAKABLE
from chromasn.report.chapters import remarks, sample_results, wording
from chromasn.report.chapters.wording import AnyAnalyte
from chromasn.report.document import Block, Card, Fact, Heading, Paragraph, Remarks, Table
from chromasn.report.estimator_names import with_name
from chromasn.study.results import Analyte


def blocks(
    analytes: Sequence[AnyAnalyte], findings: Iterable[Finding], understood: Sequence[str] = ()
) -> Iterator[Block]:
    """`findings` are on the sheet and the sequence; `understood` says how the sheet was read."""
    several = len(analytes) > 1
    yield from [overview(analytes)] if several else headline(analytes[0])
    points = [(one.name, remarks.points(one, several)) for one in analytes]
    own = [one for one in remarks.said_once(points) if one.label != "Note"]
    shared = [one.remark() for one in remarks.of_findings(findings)]
    yield Remarks(remarks.gravest_first([*own, *shared]))
    yield from [Paragraph(" ".join(understood), "The sheet.")] * bool(understood)
    yield from sample_results.blocks(analytes)


def notes(analytes: Sequence[AnyAnalyte]) -> list[Block]:
    """The findings that only inform."""
    every = [(one.name, remarks.of_findings(wording.findings_of(one))) for one in analytes]
    said = [one for one in remarks.said_once(every, most=6) if one.label == "Note"]
    return [Heading("Notes"), Remarks(said)] if said else []


def headline(analyte: AnyAnalyte) -> Iterator[Block]:
    best = analyte.limits.reported
    yield _card(analyte)
    yield Paragraph(best.reason, "Why these limits." if best.lod else "Why there are none.")


def overview(analytes: Sequence[AnyAnalyte], by_whom: bool = False) -> Table:
    """One row for each analyte. `by_whom` has the note say which limit is by which estimator."""
    rows = [
        [
            analyte.name,
            *(cell for one in analyte.limits.reported.pair for cell in _cells(one, analyte.unit)),
            ", ".join(dict.fromkeys(filter(None, map(_source, analyte.limits.reported.pair))))
            or ABSENT,
            wording.verdict(analyte)[0],
            str(sum(one.severity == "warning" for one in wording.findings_of(analyte))),
        ]
        for analyte in analytes
    ]
    cautions = {
        one.estimator: analyte.limits[one.estimator].caution
        for analyte in analytes
        for one in analyte.limits.reported.pair
        if one.estimator
    }
    headings = ["Analyte", "LOD", "95 % interval", "LOQ", "95 % interval", "Estimator"]
    notes = ["† Provisional."] * any(one.limits.reported.provisional for one in analytes)
    if by_whom:
        ways = [(one.name, _ways(one)) for one in analytes]
        notes += [remark.text for remark in remarks.said_once(ways, most=4)]
    else:
        notes += [f"Estimators: {'; '.join(map(with_name, cautions))}."] * bool(cautions)
    notes += [f"{name}: {text}" for name, text in cautions.items() if name in MISTAKABLE]
    return Table(
        "Reported limits",
        [*headings, "Verdict", "Warnings"],
        rows,
        "<>>>><<",
        " ".join(notes),
        {row: wording.verdict(analyte)[1] for row, analyte in enumerate(analytes)},
    )


def origin(limit: Limit) -> str:
    """Such as "by SD of the blanks (blank-sd)"."""
    name = limit.estimator or ""
    return limit.origin.replace(name, with_name(name), 1)


def _ways(analyte: AnyAnalyte) -> list[remarks.Point]:
    by_origin: dict[str, list[str]] = {}
    for one in (one for one in analyte.limits.reported.pair if one.value):
        by_origin.setdefault(origin(one), []).append(one.name)
    text = "; ".join(f"{' and '.join(names)} {how}" for how, names in by_origin.items())
    return [remarks.Point("Basis", text, f"{text}.")] * bool(text)


def _cells(limit: Limit, unit: str) -> list[str]:
    return [limit.amount(unit) + "†" * limit.provisional, span(limit.interval)]


def _source(limit: Limit) -> str | None:
    return "confirmation" if limit.basis == "confirmed" else limit.estimator


def _card(analyte: AnyAnalyte) -> Card:
    unit, place = analyte.unit, wording.place(analyte) if isinstance(analyte, Analyte) else ""
    facts = [_fact(one, unit) for one in analyte.limits.reported.pair]
    if criteria := analyte.criteria:
        met = f"{sum(one.passed for one in criteria)} of {len(criteria)} met"
        failed = ", ".join(one.label for one in criteria if not one.passed)
        facts.append(Fact("Acceptance criteria", met, f"Failed: {failed}" * bool(failed)))
    about = " · ".join(filter(None, [place, "no unit is named for the amounts" * (not unit)]))
    return Card(analyte.name or "Limits", about, *wording.verdict(analyte), facts)


def _fact(limit: Limit, unit: str) -> Fact:
    kind = {"protocol": "Reported"}.get(limit.basis, limit.basis.title())
    parts = [f"95 % interval {span(limit.interval)}" * bool(limit.interval), origin(limit)]
    label = f"{'Provisional' if limit.provisional else kind} {limit.name}"
    return Fact(label, limit.amount(unit), "\n".join(filter(None, parts)))
