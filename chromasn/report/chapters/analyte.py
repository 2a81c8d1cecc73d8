"""One analyte's chapter: what is signed, and the evidence that the page and the appendix add."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from chromasn.report import calibration_tables as calibration
from chromasn.report import limit_tables
from chromasn.report.chapters import evidence, measurements, remarks, summary, wording
from chromasn.report.chapters.chromatograms import at_the_limits
from chromasn.report.chapters.overlay import levels_overlaid
from chromasn.report.chapters.statement import statement
from chromasn.report.chapters.wording import AnyAnalyte
from chromasn.report.document import Block, Heading, Quote, Remarks, Table
from chromasn.report.limit_plots import LimitPictures
from chromasn.report.samples import check_tables, read_back_table
from chromasn.study.results import Analyte, Study

AMONG_SAMPLES = "Check standards"  # the table whose results the samples' table has too


def openings(analytes: Sequence[AnyAnalyte]) -> list[list[Block]]:
    """Each chapter's heading, and what the summary did not say of its analyte."""
    if len(analytes) == 1:
        return [[Heading(analytes[0].name or "Evidence")]]
    unsaid = remarks.left_unsaid([(one.name, remarks.points(one, False)) for one in analytes])
    return [
        [
            Heading(one.name, new_page=True),
            *summary.headline(one),
            Remarks(remarks.gravest_first(x for x in unsaid[one.name] if x.label != "Note")),
        ]
        for one in analytes
    ]


def to_sign(analyte: AnyAnalyte, study: Study | None = None) -> Iterator[Block]:
    """An analyte from a table has no study, and so no chromatograms."""
    limits, unit = analyte.limits, analyte.unit
    yield criteria_table(analyte)
    yield from (table for table in check_tables(analyte) if table.title != AMONG_SAMPLES)
    yield calibration.confirmations_table(analyte.confirmations, unit)
    if analyte.standardisation:
        yield calibration.standardisation_table(analyte.standardisation, unit)
    yield limit_tables.estimates_table(limits, unit, few=True)
    if study and isinstance(analyte, Analyte):
        yield from at_the_limits(study, analyte)
    yield from LimitPictures(limits, unit, analyte.response_unit)("calibration", "residuals")
    yield calibration.levels_table(limits, unit)
    if study and isinstance(analyte, Analyte):
        yield Quote("For the validation note", statement(study, analyte))


def further(analyte: AnyAnalyte, alone: bool, study: Study | None = None) -> Iterator[Block]:
    limits, unit = analyte.limits, analyte.unit
    drawn = LimitPictures(limits, unit, analyte.response_unit, analyte.reliability)
    more = _from_traces(study, analyte) if study and isinstance(analyte, Analyte) else {}

    def straight(table: Table) -> Table:
        bent = " The levels that bend are left out." * bool(limits.without_top)
        return replace(table, note=table.note + bent)

    varies = len(limits.calibration.curve_names) > 1 or limits.calibration.drift != "none"
    findings = remarks.of_findings(() if alone else wording.findings_of(analyte))
    sections: dict[str, list[Block]] = {
        "Findings": [Remarks([one.remark() for one in findings])],
        "Recoveries": [table for table in check_tables(analyte) if table.title == AMONG_SAMPLES],
        "Estimators": [
            limit_tables.estimates_table(limits, unit),
            *drawn("estimates"),
            limit_tables.not_applicable_table(limits),
            straight(limit_tables.worksheet_table(limits.straight, unit)),
        ],
        "Linearity": [
            calibration.fits_table(limits),
            calibration.points_table(limits, unit),
            *[read_back_table(analyte)] * varies,  # else it repeats the table above
        ],
        "Precision and S/N": [*drawn("rsd-profile", "signal-to-noise", "blanks", "detection-rate")],
        "Proof on the baseline": [],
        "How sure the limits are": [
            *drawn("reliability"),
            limit_tables.reliability_table(analyte.reliability, limits, unit),
        ],
        "Measurements": [],
        "Formulas and sources": [
            straight(replace(limit_tables.formulas_table(limits.straight), title=""))
        ],
    }
    for title, section in sections.items():
        if any(section := [*section, *more.get(title, ())]):
            yield Heading(title, level=2)
            yield from section


def _from_traces(study: Study, analyte: Analyte) -> Mapping[str, Sequence[Block]]:
    return {
        "Linearity": [levels_overlaid(study, analyte)],
        "Precision and S/N": list(evidence.predicted_scatter(analyte)),
        "Proof on the baseline": list(evidence.proof(analyte)),
        "How sure the limits are": list(evidence.sensitivity(analyte)),
        "Measurements": list(measurements.blocks(study, analyte)),
    }


def criteria_table(analyte: AnyAnalyte) -> Table:
    rows = [
        [
            one.label,
            f"{one.relation} {one.limit:g}",
            wording.judged(one),
            ("pass" if one.passed else "FAIL") + ", within chance" * one.within_chance,
            one.basis,
        ]
        for one in analyte.criteria
    ]
    note = f"Amounts are in {analyte.unit}. " * bool(analyte.unit)
    if any(one.within_chance for one in analyte.criteria):
        note += "'Within chance' means that the value's 95 % interval holds the limit."
    return Table(
        "Criteria",
        ["Criterion", "Required", "Found", "Result", "Judged on"],
        rows,
        "<>><<",
        note.strip(),
        {row: "fail" for row, one in enumerate(analyte.criteria) if not one.passed},
    )
