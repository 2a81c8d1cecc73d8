"""Little's pictures of detection: the blanks beside their limits, and how often a peak is found."""

from __future__ import annotations

import numpy as np

from chromasn.calibration.arrays import require
from chromasn.display import figure
from chromasn.limits import Estimate, Limits, fitted_curves
from chromasn.report.limit_tables import titled
from chromasn.report.picture import Axis, Layer, Panel, Picture
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE

REACH = 4  # SDs of the normal curve that are drawn


def blanks(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate = limits["blank-mean"]
    require(estimate.applies, "")
    mean, sd = estimate.inputs["blank_mean"], estimate.inputs["blank_sd"]
    found, z = fitted_curves.blank_amounts(limits.calibration), np.linspace(-REACH, REACH, 60)
    layers = [
        Layer("area", mean + sd * z, np.exp(-(z**2) / 2), GREY, opacity=0.25),
        Layer("tick", found, np.full(found.size, 0.08), INK, "Blanks"),
        *_upright("Limit of blank", limits.limit_of_blank, GREEN),
        *_limits(estimate),
    ]
    x, y = Axis(titled("Amount read from the line", unit)), Axis(span=(0, 1.1), names=())
    note = (
        f"The {found.size} blanks, a normal curve with their mean and SD, and the limits of "
        f"blank-mean. {estimate.caution}"
    )
    return Picture("Blanks and the limit of blank", note.strip(), 125, [Panel(x, y, layers)])


def detection_rate(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate, amounts = limits["detection-rate"], limits.calibration.amount
    require(estimate.applies, "")
    ends = [*amounts[amounts > 0], *filter(None, (estimate.lod, estimate.loq))]
    amount = np.geomspace(min(ends) / 2, max(ends) * 1.3, 200)
    levels, found, fitted = fitted_curves.detection_curve(limits, amount)
    layers = [
        Layer("dot", levels, found, INK, "Injections"),
        Layer("line", amount, fitted, GREY, "Fitted curve"),
        *_limits(estimate),
    ]
    panel = Panel(Axis(titled("Amount", unit), log=True), Axis("Peak found (%)"), layers)
    return Picture("Detection rate", f"{estimate.formula}.", 160, [panel])


def _limits(estimate: Estimate) -> list[Layer]:
    return _upright("LOD", estimate.lod, BLUE) + _upright("LOQ", estimate.loq, ORANGE)


def _upright(name: str, limit: float | None, colour: str) -> list[Layer]:
    return [Layer("line", limit, None, colour, f"{name} {figure(limit)}")] if limit else []
