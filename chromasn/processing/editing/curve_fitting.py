"""Divide fused peaks by fitting curves to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chromasn.kernels.compiler import Array
from chromasn.kernels.records import CLIPPED, CUT_OFF, FUSED
from chromasn.processing import flags
from chromasn.processing.editing.editable_peak import EditablePeak, floor_of, in_order
from chromasn.processing.editing.emg import emg, fit_emgs
from chromasn.processing.editing.remeasure import Remeasurer, smoothed

MOST_PEAKS = 12  # in a group; a fit of more takes seconds, and says little
POINTS = 5  # to the narrowest Gaussian width; closer ones are averaged
FOOT = 1e-4  # of its height, where a fitted peak ends
WORST_MISFIT = 0.1  # of a peak's area; beyond it, a drop line or a skim is the safer figure
WORST_SD = 0.25  # of an area; beyond it, the curves could be traded for each other
UNDETERMINED = "the curves are not determined"


def fitted(run: Remeasurer, group: Sequence[EditablePeak]) -> list[EditablePeak]:
    """The group's peaks as fitted curves; or as they were, with the reason."""
    if len(group) < 2 or any(flags.MANUAL in peak.marks for peak in group):
        return list(group)
    outcome = _obstacle(group) or _fit(run, group)
    if isinstance(outcome, str):
        return [peak.marked(f"{flags.NOT_FITTED}: {outcome}") for peak in group]
    return in_order(outcome)


def _obstacle(group: Sequence[EditablePeak]) -> str:
    if any(peak["bits"] & (CLIPPED | CUT_OFF) for peak in group):
        return "a peak of the group is clipped or cut off"
    return f"more than {MOST_PEAKS} peaks are fused" * (len(group) > MOST_PEAKS)


def _fit(run: Remeasurer, group: Sequence[EditablePeak]) -> list[EditablePeak] | str:
    first, floor = floor_of(group)
    net = group[0].sign * (run.ground(first, first + floor.size - 1) - floor)
    points = np.arange(net.size, dtype=float)
    areas, apexes, sigmas = np.array([[d["area"], d.apex - first, d["sigma"]] for d in group]).T
    block = max(int(sigmas.min() / POINTS), 1)
    if net.size // block < 8 * len(group):  # twice the parameters
        return "too few points"
    if areas.min() <= 0:
        return UNDETERMINED
    fit = fit_emgs(_means(points, block), _means(net, block), areas, apexes, sigmas)
    curves = [emg(points, *row) for row in fit.parameters]
    residuals = net - np.sum(curves, axis=0)
    floor_variance = max(group, key=lambda peak: peak.baseline.size)["baseline_variance"]
    peaks = []
    for peak, curve, influence in zip(group, curves, fit.influence, strict=True):
        noise, top = run.point_noise(peak), int(np.argmax(curve))
        misfit, scatter = _misfit(residuals, curve, peak["sigma"], noise)
        variance = max(noise, scatter) ** 2 / block * influence @ influence
        sd = np.sqrt(variance + floor_variance * influence.sum() ** 2)
        if not (peak.start < first + top < peak.end and sd < WORST_SD * curve.sum()):
            return UNDETERMINED
        if misfit > WORST_MISFIT:
            return f"a curve misses by {100 * misfit:.0f} % of its area"
        model = _modelled(run, peak, first, floor, curve).with_row(area_sd=sd)
        peaks.append(model.marked(f"{flags.FITTED}: {100 * misfit:.1f} % misfit"))
    return peaks


def _modelled(
    run: Remeasurer, peak: EditablePeak, first: int, floor: Array, curve: Array
) -> EditablePeak:
    """The peak with the figures of its curve. Its ratio to the signal's valley stays."""
    start, end = np.flatnonzero(curve > FOOT * curve.max())[[0, -1]]
    part, top = slice(max(start - 1, 0), end + 2), first + np.argmax(curve)
    model = peak.redrawn(first + part.start, floor[part], apex=top, bits=FUSED, skimmed=False)
    model = run.measured(replace(model, curve=curve[part]))
    has_valley = peak["bits"] & FUSED and peak["height"] > 0
    share = peak["valley"] / peak["height"] if has_valley else 0
    return model.with_row(valley=share * model["height"])


def _means(values: Array, block: int) -> Array:
    return np.asarray(values[: values.size // block * block].reshape(-1, block).mean(axis=1))


def _misfit(residuals: Array, curve: Array, sigma: float, noise: float) -> tuple[float, float]:
    """What the fit misses under one peak: as a share of its area, less the noise's part; and as
    the SD of white noise that would look the same."""
    reach = int(sigma / 2)
    missed = np.abs(smoothed(residuals, reach))[curve >= 0.05 * curve.max()]
    averaged = np.sqrt(2 * reach + 1)
    share = (missed - 2 * noise / averaged).clip(0).sum() / max(curve.sum(), noise)
    return float(share), float(averaged * np.sqrt(np.mean(missed**2)))
