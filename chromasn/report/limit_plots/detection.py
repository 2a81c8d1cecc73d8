"""Little's pictures of detection: the blanks beside their limits, and how often a peak is found."""

from __future__ import annotations

import numpy as np

from chromasn.calibration.arrays import require
from chromasn.display import figure as number
from chromasn.limits import Limits, fitted_curves
from chromasn.report.document import Picture
from chromasn.report.limit_plots.frame import canvas, finish, labelled, legend_above
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE

REACH = 4  # SDs of the normal curve that are drawn


def blanks(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate = limits["blank-mean"]
    require(estimate.applies, "")
    mean, sd = estimate.inputs["blank_mean"], estimate.inputs["blank_sd"]
    found = fitted_curves.blank_amounts(limits.calibration)
    figure = canvas(2.2, left=0.3)
    axes = figure.add_subplot(yticks=[], ylim=(0, 1.1))
    z = np.linspace(-REACH, REACH, 80)
    axes.fill_between(mean + sd * z, np.exp(-(z**2) / 2), color=GREY, alpha=0.25, lw=0)
    axes.plot(found, np.full(found.size, 0.08), "|", color=INK, ms=14, label="Blanks")
    for name, limit, colour in [
        ("Limit of blank", limits.limit_of_blank, GREEN),
        ("LOD", estimate.lod, BLUE),
        ("LOQ", estimate.loq, ORANGE),
    ]:
        if limit:
            axes.axvline(limit, color=colour, lw=1.2, label=f"{name} {number(limit)}")
    finish(axes, labelled("Amount read from the line", unit), ticks=0)
    axes.spines["left"].set_visible(False)
    legend_above(axes)
    note = (
        f"The {found.size} blanks, a normal curve with their mean and SD, and the limits of "
        f"blank-mean. {estimate.caution}"
    )
    return Picture("Blanks and the limit of blank", figure, note.strip())


def detection_rate(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate, amounts = limits["detection-rate"], limits.calibration.amount
    require(estimate.applies, "")
    ends = [*amounts[amounts > 0], *filter(None, (estimate.lod, estimate.loq))]
    amount = np.geomspace(min(ends) / 2, max(ends) * 1.3, 200)
    levels, found, fitted = fitted_curves.detection_curve(limits, amount)
    figure = canvas(2.8)
    axes = figure.add_subplot(xscale="log")
    axes.plot(levels, found, "o", color=INK, ms=4, label="Injections")
    axes.plot(amount, fitted, color=GREY, label="Fitted curve")
    for name, limit, colour in ("LOD", estimate.lod, BLUE), ("LOQ", estimate.loq, ORANGE):
        if limit:
            axes.axvline(limit, color=colour, lw=1.2, label=f"{name} {number(limit)}")
    finish(axes, labelled("Amount", unit), "Peak found (%)")
    legend_above(axes)
    return Picture("Detection rate", figure, f"{estimate.formula}.")
