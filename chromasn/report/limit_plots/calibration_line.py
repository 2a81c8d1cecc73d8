"""The calibration curve, its ends enlarged, and how the points miss it."""

from __future__ import annotations

import numpy as np

from chromasn.calibration.arrays import Array, require
from chromasn.calibration.fit_statistics import Fit
from chromasn.limits import Limits
from chromasn.limits.fitted_curves import Bands, calibration_bands, day_curves
from chromasn.report.limit_tables import titled
from chromasn.report.picture import Axis, Layer, Panel, Picture
from chromasn.report.style import BLUE, GREY, INK, ORANGE, RED

END_LEVELS = 3  # in the enlarged low end; the high end has one fewer
KNOTS = 6  # in each panel, at which the bands are worked out: they are smooth, and slow
WHOLE = 0.62  # of the width


def line(limits: Limits, unit: str, response_unit: str) -> Picture:
    require("ols" in limits.fits, "")
    levels = [level.amount for level in limits.levels if level.amount]
    low, top = levels[:END_LEVELS][-1], levels[-1]
    high = levels[1 - END_LEVELS :][0]
    margin = (top - high or top) / 10
    x, y = Axis(titled("Amount", unit)), Axis(titled("Response", response_unit))
    equations = "\n".join(f"{name}: {_equation(fit)}" for name, fit in _lines(limits).items())
    views = (0, 1.04 * top), (high - margin, top + margin), (0, 1.1 * low)
    knots = np.unique([np.linspace(start, end, KNOTS) for start, end in views])
    bands = calibration_bands(limits.straight.calibration, knots)
    whole, upper, lower = (_layers(limits, knots, bands, *ends) for ends in views)
    panels = [
        Panel(x, y, whole, corner=equations, place=(0, 0, WHOLE, 1)),
        Panel(Axis(), Axis(), upper, corner="High end", place=(WHOLE, 0, 1, 0.48)),
        Panel(x, Axis(), lower, corner="Low end", place=(WHOLE, 0.48, 1, 1)),
    ]
    note = "Samples are read from the calibration, which is weighted if the scatter grows."
    if len(limits.straight.calibration.curves.days) > 1:
        note = "A sample is read from its own day's curve, or else from that of all the days."
    if limits.calibration.drift != "none":
        note += " The responses are corrected for drift."
    return Picture("Calibration", note, 205, panels)


def _lines(limits: Limits) -> dict[str, Fit]:
    used, ordinary = limits.straight.fits["calibration"], limits.fits["ols"]
    same = used.equation == ordinary.equation or limits.calibration.one_level
    return {"Calibration": used} | ({} if same else {"Unweighted line": ordinary})


def _equation(fit: Fit) -> str:
    return fit.equation + (f",  r² = {fit.r_squared_text}" if fit.r_squared is not None else "")


def _layers(limits: Limits, knots: Array, bands: Bands, start: float, end: float) -> list[Layer]:
    data, amount = limits.calibration.as_measured, np.linspace(start, end, 30)
    fitted = limits.straight.calibration.curves.pooled.curve.response_at(amount)
    around, layers = np.append(amount, amount[::-1]), []
    for half, opacity, label in [
        (bands.prediction, 0.12, "95 % of injections"),
        (bands.confidence, 0.28, "95 % band of the curve"),
    ]:
        if np.isfinite(half).any():
            reach = np.interp(amount, knots, half)
            outline = np.append(fitted - reach, (fitted + reach)[::-1])
            layers.append(Layer("area", around, outline, BLUE, label, opacity))
    for number, day in enumerate(day_curves(limits.straight.calibration, amount).values()):
        layers.append(Layer("line", amount, day, GREY, "Each day's own" * (number == 0)))
    layers.append(Layer("line", amount, fitted, BLUE, "Calibration"))
    for name, fit in list(_lines(limits).items())[1:]:
        ends = amount[[0, -1]]
        layers.append(Layer("dashed", ends, fit.intercept + fit.slope * ends, ORANGE, name))
    shown = (start <= data.amount) & (data.amount <= end)
    if limits.without_top and (bent := shown & np.isin(data.amount, _left_out(limits))).any():
        layers.append(Layer("cross", data.amount[bent], data.response[bent], RED, "Left out"))
        shown &= ~bent
    return [*layers, Layer("dot", data.amount[shown], data.response[shown], INK)]


def _left_out(limits: Limits) -> list[float]:
    return list({one.amount for one in limits.levels} - {x.amount for x in limits.straight.levels})


def residuals(limits: Limits, unit: str, response_unit: str) -> Picture:
    require("ols" in limits.fits and limits.fits["ols"].degrees_of_freedom > 0, "")
    absolute, relative = ([Layer("trace", None, 0, GREY)] for _ in range(2))
    for name, fit in _lines(limits).items():
        points = [point for point in fit.points if point.amount]
        dots = Layer("dot", [point.amount for point in points], None, BLUE, name)
        if name != "Calibration":
            dots = dots._replace(shape="plus", colour=ORANGE)
        absolute.insert(1, dots._replace(y=[point.residual for point in points]))
        relative.insert(1, dots._replace(y=np.array([p.amount_error for p in points], float)))
    x = Axis(titled("Amount", unit), log=True)
    panels = [
        Panel(x, Axis(titled("Residual", response_unit)), absolute, place=(0, 0, 0.5, 1)),
        Panel(x, Axis("Error read back (%)"), relative, place=(0.5, 0, 1, 1)),
    ]
    note = "A funnel means that the scatter grows with the amount, and an arch a poor fit."
    return Picture("Residuals and errors", note, 135, panels)
