"""What the laboratory's own baseline says of the limits, and how far settings move them."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.display import figure
from chromasn.limits.result import span
from chromasn.report.chapters.proof_plot import detection_curve
from chromasn.report.chapters.wording import amount, counted, per_cent
from chromasn.report.document import Block, Paragraph, Table
from chromasn.report.estimator_names import with_name
from chromasn.report.limit_tables import titled
from chromasn.study.noise.results import BaselineNoise
from chromasn.study.results import Analyte


def predicted_scatter(analyte: Analyte) -> Iterator[Block]:
    if (noise := analyte.baseline_noise) is None:
        return
    unit, runs = analyte.response_unit, counted(noise.runs, "run")
    source = f"Differences between {runs}, over {figure(noise.minutes)} min of baseline,"
    if noise.repeating is None:
        source = f"{figure(noise.minutes)} min of peak-free baseline in {runs}"
    yield Paragraph(
        f"{source} predict an SD of {figure(noise.sd)} {unit} for one response (95 % interval "
        f"{span(noise.sd_interval)}, with changes between runs). {noise.conclusion}",
        "Detector or preparation?",
    )
    if sentences := " ".join(_what_repeats(noise, analyte)).strip():
        yield Paragraph(sentences, "The blank's own response.")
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


def _what_repeats(noise: BaselineNoise, analyte: Analyte) -> Iterator[str]:
    unit = analyte.response_unit
    if noise.repeating is None:
        yield "No two runs could be compared, so wiggles that every run has count as noise."
    elif noise.repeating > noise.sd / 2:
        yield (
            f"Wiggles that repeat from run to run shift a response by about "
            f"{figure(noise.repeating, 2)} {unit}, and do not scatter it."
        )
    if noise.blank_response is not None:
        yield (
            f"At the analyte's place a blank gives {figure(noise.blank_response, 2)} {unit} "
            f"(SD {figure(noise.blank_response_sd, 2)})."
        )
        yield noise.on_the_blank(analyte.unit) or "That is within the noise."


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
        [
            figure(level.amount),
            *map(per_cent, (level.detection_rate, level.area_rate)),
            f"{level.area_bias:+.1f}",
        ]
        for level in found.levels
    ]
    headings = ["Peak found (%)", "Area above noise (%)", "Area bias (%)"]
    yield Table(
        "Detection and area bias (computed, not injected)",
        [titled("Amount added", analyte.unit), *headings],
        rows,
        note="An area is above the noise if it exceeds the blank's own response by 1.645 SD.",
    )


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
                rows.append([with_name(name), *cells])
        headings = ["Estimator", *(one.choice + " (as used)" * one.as_used for one in variants)]
        title = titled(f"LOD / LOQ with another {setting}", analyte.unit)
        note = f"Estimators that are not listed do not move. {analyte.limits.cautions()}".strip()
        yield Table(title, headings, rows, "<", note, {0: "chosen"})
