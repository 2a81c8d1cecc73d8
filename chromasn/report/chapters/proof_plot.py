"""The detection rate on the real baseline, with every estimator's LOD on the same axis."""

from __future__ import annotations

import numpy as np

from chromasn.report.chapters.wording import amount, per_cent
from chromasn.report.document import Picture
from chromasn.report.limit_plots.frame import TEXT, canvas, finish, labelled, legend_above
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE, literal
from chromasn.study.noise.results import Proof
from chromasn.study.results import Analyte

CURVE, ROW = 2.0, 0.15  # heights in inches


def detection_curve(analyte: Analyte, proof: Proof) -> Picture:
    marks = sorted(proof.marks, key=lambda mark: mark[1])
    names, lods, rates = zip(*marks, strict=True)
    rows, listing = np.arange(len(marks)), ROW * (len(marks) + 1)
    figure = canvas(1 + CURVE + listing, left=1.9, gap=0.04)
    curve, below = figure.subplots(2, 1, sharex=True, height_ratios=[CURVE, listing])
    curve.set_xscale("log")

    added = [level.amount for level in proof.levels]
    found = [100 * level.detection_rate for level in proof.levels]
    curve.plot(added, found, ".-", color=BLUE, label="Peak found")
    by_area = [100 * level.area_rate for level in proof.levels]
    curve.plot(added, by_area, ":", color=BLUE, label="Area above noise")
    curve.plot(lods, 100 * np.array(rates), "o", color=INK, ms=4, mfc="none", label="An LOD")
    below.plot(lods, rows, "o", color=INK, ms=4, mfc="none")
    below.vlines(lods, -1, rows, color=GREY, lw=0.4)
    if (best := analyte.limits.reported.lod_estimator) in names:
        row = names.index(best)
        curve.plot(lods[row], 100 * rates[row], "D", color=ORANGE, label="Reported LOD")
        below.plot(lods[row], row, "D", color=ORANGE)
    if proof.amount_95:
        label = literal(f"Found 95 % of the time: {amount(proof.amount_95, analyte.unit)}")
        for axes in (curve, below):
            axes.axvline(proof.amount_95, color=GREEN, lw=0.9, ls="--", label=label)

    curve.set_ylim(-4, 105)
    below.set_ylim(len(marks), -1)
    below.set_yticks(rows, [f"{name}: {per_cent(rate)} %" for name, _, rate in marks])
    finish(curve, y="Computed rate (%)")
    finish(below, labelled("Amount", analyte.unit), ticks=0)
    below.tick_params(axis="y", length=0, labelsize=TEXT - 1.5)
    legend_above(curve)
    note = (
        "Computed, not injected. Beside each estimator stands how often a peak at its LOD is "
        "found. Left of the dashed line the peak is often missed, though the area at its known "
        f"place may still stand out. {analyte.limits.cautions()}"
    ).strip()
    return Picture("Detection rate against amount", figure, note)
