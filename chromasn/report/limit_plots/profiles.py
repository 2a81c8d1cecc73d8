"""Precision and S/N against the amount, with the limits that are read from them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from chromasn.calibration.arrays import Array, require
from chromasn.display import figure as number
from chromasn.limits import Estimate, Limits, fitted_curves
from chromasn.report.document import Picture
from chromasn.report.limit_plots.frame import TEXT, canvas, finish, labelled, legend_above
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def rsd_profile(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate, noise, options = limits["rsd-profile"], limits["baseline-noise"], limits.options
    require(noise.applies or bool(estimate.inputs), "")
    amount = _amounts(limits, estimate if estimate.applies else noise)
    figure = canvas(3.2)
    axes = figure.add_subplot(xscale="log", yscale="log")
    note = "The LOQ is the amount at which the RSD falls to its target."
    if estimate.inputs:
        levels, measured, fitted = fitted_curves.rsd_curve(limits.calibration, amount)
        axes.plot(levels, measured, "o", color=INK, ms=4, label="Replicates")
        axes.plot(amount, fitted, color=BLUE, label="Fitted profile")
        _mark_limits(axes, estimate, 100 / options.k_lod, options.target_rsd, "{:.3g} % RSD")
    if noise.lod:
        predicted = 100 / options.k_lod * noise.lod / amount
        axes.plot(amount, predicted, "--", color=GREEN, label="From baseline noise")
        note = f"{note * bool(estimate.inputs)} Dashed: {noise.caution}".strip()
        if not estimate.inputs:
            _mark_limits(axes, noise, 100 / options.k_lod, 100 / options.k_loq, "{:.3g} % RSD")
    finish(axes, labelled("Amount", unit), "RSD of the response (%)")
    legend_above(axes)
    return Picture("RSD profile", figure, note)


def signal_to_noise(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate, data, options = limits["signal-to-noise"], limits.calibration, limits.options
    require(estimate.applies, "")
    amount = _amounts(limits, estimate)
    figure = canvas(3.2)
    axes = figure.add_subplot(xscale="log", yscale="log")
    shown = (data.amount > 0) & (data.signal_to_noise > 0)
    axes.plot(
        data.amount[shown], data.signal_to_noise[shown], "o", color=INK, ms=3, label="Injections"
    )
    floor = min(data.signal_to_noise[shown].min(), options.sn_lod) / 2
    fitted = {"Line": (fitted_curves.ratio_on_line(data, amount), BLUE)}
    if limits["signal-to-noise-4pl"].applies:
        fitted["Four-parameter logistic"] = fitted_curves.ratio_on_logistic(data, amount), GREY
    for name, (ratio, colour) in fitted.items():
        axes.plot(amount, np.where(ratio > floor, ratio, np.nan), color=colour, lw=1, label=name)
    _mark_limits(axes, estimate, options.sn_lod, options.sn_loq, "S/N {:g}")
    finish(axes, labelled("Amount", unit), "S/N")
    legend_above(axes)
    hidden = np.sum((data.amount > 0) & (data.signal_to_noise <= 0))
    unseen = f" {hidden} with an S/N of zero or less are fitted but not shown." * bool(hidden)
    logistic = limits["signal-to-noise-4pl"]
    caution = f" The logistic: {logistic.caution}" * logistic.applies
    return Picture("S/N against amount", figure, f"{estimate.formula}.{unseen}{caution}")


def _amounts(limits: Limits, estimate: Estimate) -> Array:
    """From just below the standards and the limits to just above them."""
    amounts = limits.calibration.amount
    ends = [*amounts[amounts > 0], *filter(None, (estimate.lod, estimate.loq))]
    return np.geomspace(min(ends) / 1.3, max(ends) * 1.3, 60)


def _mark_limits(axes: Axes, estimate: Estimate, at_lod: float, at_loq: float, text: str) -> None:
    rising = at_loq > at_lod
    for name, limit, level in [("LOD", estimate.lod, at_lod), ("LOQ", estimate.loq, at_loq)]:
        axes.axhline(level, color=GREY, lw=0.6, linestyle=":")
        if limit:
            axes.plot(limit, level, "D", color=ORANGE, ms=5)
            label = f"{name} {number(limit)} at {text.format(level)}"
            offset = (8, -11) if rising else (8, 4)
            note = axes.annotate(label, (limit, level), offset, textcoords="offset points")
            note.set(size=TEXT, bbox={"color": "white", "alpha": 0.8, "pad": 0.5})
