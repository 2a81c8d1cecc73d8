"""Precision and S/N against the amount, with the limits that are read from them."""

from __future__ import annotations

import numpy as np

from chromasn.calibration.arrays import Array, require
from chromasn.display import figure
from chromasn.limits import Estimate, Limits, fitted_curves
from chromasn.report.limit_tables import titled
from chromasn.report.picture import Axis, Label, Layer, Panel, Picture
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE

HEIGHT = 180


def rsd_profile(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate, noise, options = limits["rsd-profile"], limits["baseline-noise"], limits.options
    require(noise.applies or bool(estimate.inputs), "")
    amount = _amounts(limits, estimate if estimate.applies else noise)
    layers, notes, marked, at_loq = [], [], noise, 100 / options.k_loq
    if estimate.inputs:
        levels, measured, fitted = fitted_curves.rsd_curve(limits.calibration, amount)
        layers.append(Layer("dot", levels, measured, INK, "Replicates"))
        layers.append(Layer("line", amount, fitted, BLUE, "Fitted profile"))
        notes.append("The LOQ is the amount at which the RSD falls to its target.")
        marked, at_loq = estimate, options.target_rsd
    if noise.lod:
        predicted = 100 / options.k_lod * noise.lod / amount
        layers.append(Layer("dashed", amount, predicted, GREEN, "From baseline noise"))
        notes.append(f"Dashed: {noise.caution}")
    marks, labels = _marks(marked, 100 / options.k_lod, at_loq, "{:.3g} % RSD")
    x, y = Axis(titled("Amount", unit), log=True), Axis("RSD of the response (%)", log=True)
    return Picture("RSD profile", " ".join(notes), HEIGHT, [Panel(x, y, layers + marks, labels)])


def signal_to_noise(limits: Limits, unit: str) -> Picture:
    limits = limits.straight
    estimate, data, options = limits["signal-to-noise"], limits.calibration, limits.options
    require(estimate.applies, "")
    amount, logistic = _amounts(limits, estimate), limits["signal-to-noise-4pl"]
    shown = (data.amount > 0) & (data.signal_to_noise > 0)
    layers = [Layer("dot", data.amount[shown], data.signal_to_noise[shown], INK, "Injections")]
    floor = min(data.signal_to_noise[shown].min(), options.sn_lod) / 2
    fitted = {"Line": (fitted_curves.ratio_on_line(data, amount), BLUE)}
    if logistic.applies:
        fitted["Four-parameter logistic"] = fitted_curves.ratio_on_logistic(data, amount), GREY
    for name, (ratio, colour) in fitted.items():
        layers.append(Layer("line", amount, np.where(ratio > floor, ratio, np.nan), colour, name))
    marks, labels = _marks(estimate, options.sn_lod, options.sn_loq, "S/N {:g}")
    hidden = np.sum((data.amount > 0) & (data.signal_to_noise <= 0))
    unseen = f" {hidden} with an S/N of zero or less are fitted but not shown." * bool(hidden)
    caution = f" The logistic: {logistic.caution}" * logistic.applies
    x, y = Axis(titled("Amount", unit), log=True), Axis("S/N", log=True)
    note = f"{estimate.formula}.{unseen}{caution}"
    return Picture("S/N against amount", note, HEIGHT, [Panel(x, y, layers + marks, labels)])


def _amounts(limits: Limits, estimate: Estimate) -> Array:
    """From just below the standards and the limits to just above them."""
    amounts = limits.calibration.amount
    ends = [*amounts[amounts > 0], *filter(None, (estimate.lod, estimate.loq))]
    return np.geomspace(min(ends) / 1.3, max(ends) * 1.3, 60)


def _marks(
    estimate: Estimate, at_lod: float, at_loq: float, text: str
) -> tuple[list[Layer], list[Label]]:
    layers, labels = [Layer("dotted", None, [at_lod, at_loq], GREY)], []
    for name, limit, level in [("LOD", estimate.lod, at_lod), ("LOQ", estimate.loq, at_loq)]:
        if limit:
            layers.append(Layer("diamond", limit, level, ORANGE))
            words = f"{name} {figure(limit)} at {text.format(level)}"
            labels.append(Label(words, limit, level, below=at_loq > at_lod))
    return layers, labels
