"""One analyte's chapter: its verdicts, its limits by every estimator, and the evidence for them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from chromasn.report import calibration_tables as calibration
from chromasn.report import limit_tables
from chromasn.report.chapters import evidence, measurements
from chromasn.report.chapters.overlay import levels_overlaid
from chromasn.report.chapters.wording import judged
from chromasn.report.document import Block, Heading, Picture, Table
from chromasn.report.limit_plots import limit_pictures
from chromasn.study.results import Analyte, Study


def blocks(study: Study, analyte: Analyte) -> Iterator[Block]:
    limits, unit = analyte.limits, analyte.unit
    pictures = limit_pictures(limits, unit, analyte.response_unit, analyte.reliability)

    def drawn(*names: str) -> list[Picture]:
        return [pictures[name] for name in names if name in pictures]

    def straight(table: Table) -> Table:
        bent = " The levels that bend are left out." * bool(limits.without_top)
        return replace(table, note=table.note + bent)

    sections: dict[str, list[Block]] = {
        "Acceptance": list(_acceptance(analyte)),
        "Samples": [measurements.samples_table(analyte)],
        "Estimators": [
            limit_tables.estimates_table(limits, unit),
            *drawn("estimates"),
            limit_tables.not_applicable_table(limits),
            straight(limit_tables.worksheet_table(limits.straight, unit)),
        ],
        "Linearity": [
            *drawn("calibration", "residuals"),
            calibration.fits_table(limits),
            calibration.levels_table(limits, unit),
            levels_overlaid(study, analyte),
        ],
        "Precision and S/N": [
            *drawn("rsd-profile"),
            *evidence.predicted_scatter(analyte),
            *drawn("signal-to-noise", "blanks", "detection-rate"),
        ],
        "Proof on the baseline": list(evidence.proof(analyte)),
        "How sure the limits are": [
            *evidence.sensitivity(analyte),
            *drawn("reliability"),
            limit_tables.reliability_table(analyte.reliability, limits, unit),
        ],
        "Measurements": list(measurements.blocks(study, analyte)),
        "Formulas and sources": [
            straight(replace(limit_tables.formulas_table(limits.straight), title=""))
        ],
    }
    yield Heading(analyte.name, new_page=True)
    for title, section in sections.items():
        if any(section):
            yield Heading(title, level=2)
            yield from section


def criteria_table(analyte: Analyte) -> Table:
    rows = [
        [
            one.label,
            f"{one.relation} {one.limit:g}",
            judged(one),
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


def _acceptance(analyte: Analyte) -> Iterator[Table]:
    yield criteria_table(analyte)
    yield calibration.confirmations_table(analyte.confirmations, analyte.unit)
    if analyte.standardisation:
        yield calibration.standardisation_table(analyte.standardisation, analyte.unit)
