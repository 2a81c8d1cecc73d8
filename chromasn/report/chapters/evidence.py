"""What the laboratory's own baseline says of the limits, and how far settings move them."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.display import figure
from chromasn.limits.result import span
from chromasn.report.chapters.proof_plot import detection_curve
from chromasn.report.chapters.wording import amount, counted, per_cent
from chromasn.report.document import Block, Paragraph, Table
from chromasn.report.limit_tables import titled
from chromasn.study.results import Analyte


def predicted_scatter(analyte: Analyte) -> Iterator[Block]:
    if (noise := analyte.baseline_noise) is None:
        return
    yield Paragraph(
        f"{figure(noise.minutes)} min of peak-free baseline in {counted(noise.blanks, 'blank')} "
        f"predict an SD of {figure(noise.sd)} {analyte.response_unit} for one response (95 % "
        f"interval {span(noise.sd_interval)}). {noise.conclusion}",
        "Detector or preparation?",
    )
    rows = [
        [
            f"{level.amount:g}" if level.amount else "blank",
            *(str(level.count), figure(level.sd), figure(noise.sd)),
            figure(level.over_predicted, 2),
        ]
        for level in noise.measured
    ]
    if not rows:
        yield Paragraph(noise.caveat)
    headings = [titled("Amount", analyte.unit), "n", "Measured SD", "Predicted SD", "Ratio"]
    yield Table("Measured and predicted scatter", headings, rows, note=noise.caveat)


def proof(analyte: Analyte) -> Iterator[Block]:
    if (found := analyte.proof) is None:
        return
    reached = f"No amount up to {amount(found.levels[-1].amount, analyte.unit)} was"
    if found.amount_95 is not None:
        reached = f"An amount of {amount(found.amount_95, analyte.unit)} is"
    yield Paragraph(
        f"{found.caveat} Peaks were then sought and integrated at {found.places} places at "
        f"each amount. {reached} found 95 % of the time. With nothing added, a peak is reported "
        f"at {per_cent(found.false_positive_rate)} % of places."
    )
    yield detection_curve(analyte, found)
    rows = [
        [figure(level.amount), per_cent(level.detection_rate), f"{level.area_bias:+.1f}"]
        for level in found.levels
    ]
    headings = [titled("Amount added", analyte.unit), "Found (%)", "Area bias (%)"]
    yield Table("Detection and area bias (computed, not injected)", headings, rows)


def sensitivity(analyte: Analyte) -> Iterator[Table]:
    """A table for each setting: its choices across, and the limits that it moves down."""
    for setting in dict.fromkeys(variant.setting for variant in analyte.sensitivity):
        variants = [variant for variant in analyte.sensitivity if variant.setting == setting]
        if not any(lod for one in variants for lod in one.lod.values()):
            continue
        rows = []
        for name in variants[0].lod:
            cells = [f"{figure(one.lod[name])} / {figure(one.loq[name])}" for one in variants]
            if name == "recommended" or len(set(cells)) > 1:
                rows.append([name, *cells])
        headings = ["Estimator", *(one.choice + " (as used)" * one.as_used for one in variants)]
        title = titled(f"LOD / LOQ with another {setting}", analyte.unit)
        note = "Estimators that are not listed do not move."
        if any(row[0] == "baseline-noise" for row in rows):
            note += f" baseline-noise: {analyte.limits['baseline-noise'].caution}"
        yield Table(title, headings, rows, "<", note, {0: "chosen"})
