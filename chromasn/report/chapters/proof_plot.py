"""The detection rate on the real baseline, with every estimator's LOD on the same axis."""

from __future__ import annotations

import numpy as np

from chromasn.report.chapters.wording import amount, per_cent
from chromasn.report.estimator_names import with_name
from chromasn.report.limit_tables import titled
from chromasn.report.picture import Axis, Layer, Panel, Picture, span_of
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE
from chromasn.study.noise.results import Proof
from chromasn.study.results import Analyte

CURVE, ROW = 150, 9.5  # heights in points


def detection_curve(analyte: Analyte, proof: Proof) -> Picture:
    marks = sorted(proof.marks, key=lambda mark: mark[1])
    names, lods, rates = ([mark[part] for mark in marks] for part in range(3))
    rows, added = np.arange(len(marks)), [level.amount for level in proof.levels]
    found = [100 * level.detection_rate for level in proof.levels]
    by_area = [100 * level.area_rate for level in proof.levels]
    curve = [
        Layer("line", added, found, BLUE, "Peak found"),
        Layer("dotted", added, by_area, BLUE, "Area above noise"),
        Layer("ring", lods, 100 * np.array(rates), INK, "An LOD"),
    ]
    stems = np.array([(-1, row, np.nan) for row in rows])
    below = [Layer("trace", np.repeat(lods, 3), stems, GREY), Layer("ring", lods, rows, INK)]
    if (best := analyte.limits.reported.lod_estimator) in names:
        row = names.index(best)
        curve.append(Layer("diamond", lods[row], 100 * rates[row], ORANGE, "Reported LOD"))
        below.append(Layer("diamond", lods[row], row, ORANGE))
    if proof.amount_95:
        label = f"Found 95 % of the time: {amount(proof.amount_95, analyte.unit)}"
        for layers in curve, below:
            layers.append(Layer("dashed", proof.amount_95, None, GREEN, label))

    x = Axis(log=True, span=span_of(Axis(log=True), [layer.x for layer in curve]))
    listed = [f"{with_name(name)}: {per_cent(rate)} %" for name, _, rate in marks]
    height = CURVE + 30 + ROW * len(marks)
    panels = [
        Panel(
            x,
            Axis(span=(-4, 112)),
            curve,
            corner="Computed rate (%)",
            place=(0, 0, 1, split := CURVE / height),
        ),
        Panel(
            x._replace(title=titled("Amount", analyte.unit)),
            Axis(names=listed),
            below,
            place=(0, split, 1, 1),
        ),
    ]
    note = (
        "Computed, not injected. Beside each estimator stands how often a peak at its LOD is "
        "found. Left of the dashed line the peak is often missed, though the area at its known "
        f"place may still stand out. {analyte.limits.cautions()}"
    ).strip()
    return Picture("Detection rate against amount", note, height, panels)
