"""The estimators side by side: their intervals, and their spread over repeated studies."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from chromasn.calibration.arrays import Interval, require
from chromasn.display import figure
from chromasn.limits import Limits, Reliability, fitted_curves
from chromasn.report.estimator_names import with_name
from chromasn.report.limit_tables import titled
from chromasn.report.picture import Axis, Layer, Marker, Panel, Picture, Span, span_of
from chromasn.report.style import BLUE, GREY, INK, ORANGE

ROW = 11  # points
MARKS = 10  # on the scales of RSD and S/N
# Each limit's colour, marker, and shift from the middle of its row.
LOOKS: dict[str, tuple[str, Marker, float]] = {
    "LOD": (BLUE, "dot", -0.18),
    "LOQ": (ORANGE, "square", 0.18),
}

Scales = dict[str, list[tuple[float, str]]]


def estimates(limits: Limits, unit: str) -> Picture:
    found = [estimate for estimate in limits.straight.estimates.values() if estimate.applies]
    require(len(found), "")
    layers = [
        *_bars("LOD", [one.lod for one in found], [one.lod_interval for one in found]),
        *_bars("LOQ", [one.loq for one in found], [one.loq_interval for one in found]),
    ]
    for name, limit in [("LOD", limits.reported.lod), ("LOQ", limits.reported.loq)]:
        if limit:
            layers.append(Layer("dashed", limit, None, LOOKS[name][0], f"Reported {name}"))
    note = "Bars are 95 % intervals; one that runs off to the left reaches zero."
    if limits.without_top:
        note += " The bent top is left out; crosses show the limits with it."
        for name in LOOKS:
            layers.append(_crosses(name, [getattr(limits[one.id], name.lower()) for one in found]))
    lowest = limits.calibration.amount[limits.calibration.amount > 0][0]
    layers.append(Layer("dotted", lowest, None, GREY, "Lowest standard"))
    if scales := _meanings(limits.straight, span_of(Axis(log=True), [one.x for one in layers])):
        note += " The scales above give the RSD and the S/N that the fitted curves expect there."
    note = f"{note} {limits.cautions()}".strip()
    return _picture("All estimates", note, [one.id for one in found], unit, layers, scales)


def _meanings(limits: Limits, span: Span) -> Scales:
    """Read each amount as an RSD and an S/N, as Vial and Jardy's figures 6 and 7 do."""
    amounts = np.geomspace(*span, 2 * MARKS + 1)[1::2]
    scales = {}
    if limits["rsd-profile"].applies:
        scales["RSD (%)"] = fitted_curves.rsd_curve(limits.calibration, amounts)[2]
    if limits["signal-to-noise"].applies:
        scales["S/N"] = fitted_curves.ratio_on_line(limits.calibration, amounts)
    return {
        name: [(x, figure(y, 2)) for x, y in zip(amounts, values, strict=True) if y > 0]
        for name, values in scales.items()
    }


def reliability(limits: Limits, unit: str, repeats: Mapping[str, Reliability]) -> Picture:
    names = [name for name, one in repeats.items() if one.lod_spread or one.loq_spread]
    require(len(names), "")
    found, rows = [limits[name] for name in names], [repeats[name] for name in names]
    layers = [
        *_bars("LOD", [one.lod for one in found], [row.lod_spread for row in rows]),
        *_bars("LOQ", [one.loq for one in found], [row.loq_spread for row in rows]),
        _crosses("LOD", [row.lod_without_top for row in rows], "Without the top level"),
        _crosses("LOQ", [row.loq_without_top for row in rows]),
    ]
    note = (
        "Bars hold 95 % of simulated repeats of this study. A reliable estimator has a short bar, "
        "and does not move when the top level is dropped."
    )
    return _picture("Reliability of the estimators", note, names, unit, layers, {})


def _bars(
    name: str, limits: Sequence[float | None], spans: Sequence[Interval | None]
) -> tuple[Layer, Layer]:
    colour, marker, shift = LOOKS[name]
    rows = np.arange(len(limits)) + shift
    ends = [(*(span or (np.nan, np.nan)), np.nan) for span in spans]
    points = Layer(marker, np.array(limits, float), rows, colour, name)
    return points, Layer("line", ends, rows.repeat(3), colour)


def _crosses(name: str, limits: Sequence[float | None], label: str = "") -> Layer:
    rows = np.arange(len(limits)) + LOOKS[name][2]
    return Layer("cross", np.array(limits, float), rows, INK, label)


def _picture(
    title: str, note: str, ids: list[str], unit: str, layers: list[Layer], scales: Scales
) -> Picture:
    x, y = Axis(titled("Amount", unit), log=True), Axis(names=list(map(with_name, ids)))
    height = 40 + ROW * (len(ids) + len(scales))
    return Picture(title, note, height, [Panel(x, y, layers, scales=scales)])
