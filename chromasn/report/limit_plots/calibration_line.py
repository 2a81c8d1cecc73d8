"""The calibration line, its ends enlarged, and how the points miss it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from chromasn.calibration.arrays import require
from chromasn.calibration.fit_statistics import Fit
from chromasn.limits import Limits
from chromasn.limits.fitted_curves import calibration_bands
from chromasn.report.document import Picture
from chromasn.report.limit_plots.frame import TEXT, canvas, finish, labelled, legend_above
from chromasn.report.style import BLUE, GREY, INK, ORANGE, RED

if TYPE_CHECKING:
    from matplotlib.axes import Axes

END_LEVELS = 3  # in the enlarged low end; the high end has one fewer


def line(limits: Limits, unit: str, response_unit: str) -> Picture:
    require("ols" in limits.fits, "")
    levels = [level.amount for level in limits.levels if level.amount]
    low, top = levels[:END_LEVELS][-1], levels[-1]
    high = levels[1 - END_LEVELS :][0]
    figure = canvas(4.2, gap=0.42)
    grid = figure.add_gridspec(2, 3)
    whole = figure.add_subplot(grid[:, :2])
    _draw(whole, limits, 0, 1.04 * top)
    finish(whole, labelled("Amount", unit), labelled("Response", response_unit))
    legend_above(whole)
    equations = "\n".join(f"{name}: {_equation(fit)}" for name, fit in _lines(limits).items())
    whole.text(0.03, 0.98, equations, transform=whole.transAxes, va="top", fontsize=TEXT - 1)
    margin = (top - high) / 10
    ends = {"High end": (high - margin, top + margin), "Low end": (0, 1.1 * low)}
    for row, (title, (start, end)) in enumerate(ends.items()):
        axes = figure.add_subplot(grid[row, 2])
        _draw(axes, limits, start, end)
        axes.text(0.05, 0.98, title, transform=axes.transAxes, va="top", fontsize=TEXT)
        finish(axes, labelled("Amount", unit) * row, ticks=3)
    note = "Samples are read from the calibration line, which is weighted if the scatter grows."
    return Picture("Calibration", figure, note)


def _lines(limits: Limits) -> dict[str, Fit]:
    used, ordinary = limits.straight.fits["calibration"], limits.fits["ols"]
    same = used.equation == ordinary.equation
    return {"Calibration": used} | ({} if same else {"Unweighted": ordinary})


def _equation(fit: Fit) -> str:
    return fit.equation + (f",  r² = {fit.r_squared_text}" if fit.r_squared is not None else "")


def _draw(axes: Axes, limits: Limits, start: float, end: float) -> None:
    data, amount = limits.calibration, np.linspace(start, end, 40)
    bands = calibration_bands(limits.straight.calibration, amount)
    for half, alpha, label in [
        (bands.prediction, 0.12, "95 % of injections"),
        (bands.confidence, 0.28, "95 % band of the line"),
    ]:
        low, high = bands.response - half, bands.response + half
        axes.fill_between(amount, low, high, color=BLUE, alpha=alpha, linewidth=0, label=label)
    for (name, fit), style in zip(_lines(limits).items(), [BLUE, ORANGE], strict=False):
        dash = "-" if style == BLUE else "--"
        axes.plot(amount, fit.intercept + fit.slope * amount, dash, color=style, lw=1, label=name)
    shown = (start <= data.amount) & (data.amount <= end)
    bent = np.isin(data.amount, limits.recommended.left_out)
    axes.plot(data.amount[shown & ~bent], data.response[shown & ~bent], "o", color=INK, ms=3)
    if (shown & bent).any():
        axes.plot(data.amount[bent], data.response[bent], "x", color=RED, label="Left out: bends")


def residuals(limits: Limits, unit: str, response_unit: str) -> Picture:
    require("ols" in limits.fits and limits.fits["ols"].degrees_of_freedom > 0, "")
    figure = canvas(3)
    absolute, relative = figure.subplots(1, 2)
    for (name, fit), style in zip(_lines(limits).items(), [BLUE, ORANGE], strict=False):
        points = [point for point in fit.points if point.amount]
        amounts = [point.amount for point in points]
        mark = "o" if style == BLUE else "+"
        absolute.plot(amounts, [p.residual for p in points], mark, color=style, ms=4, label=name)
        relative.plot(amounts, [p.amount_error for p in points], mark, color=style, ms=4)
    names = [labelled("Residual", response_unit), "Error of the amount read back (%)"]
    for axes, name in zip((absolute, relative), names, strict=True):
        axes.axhline(0, color=GREY, lw=0.8)
        axes.set_xscale("log")
        finish(axes, labelled("Amount", unit), name)
    legend_above(absolute)
    note = "A funnel means that the scatter grows with the amount, and an arch that the line bends."
    return Picture("Residuals and errors", figure, note)
