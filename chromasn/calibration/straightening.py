"""The standards as they would be on a straight line that does not drift.

Every estimator then serves every model: a limit is k σ over the curve's slope at the low end.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import NotApplicable, require
from chromasn.calibration.curve import PARAMETERS, Curve
from chromasn.calibration.curves import fit_curves
from chromasn.calibration.model import FIXED_WEIGHTS, STEEP, Calibration
from chromasn.calibration.regression import EVEN, Shape

NO_KNEE = 1e-4  # of the lowest standard: the same RSD throughout, and no infinite weight at zero


def straightened(data: Calibration) -> Calibration:
    if data.model == "line":
        with suppress(NotApplicable):
            if data.drift != "none":
                return replace(data, response=data.curves.corrected, spent=_spent(data))
        return data
    lowest = float(data.standards.amount[0])
    pilot = fit_curves(data, (1.0, 0.0, lowest**-2))
    knee = pilot.scatters.likely_knee if pilot.scatters else lowest
    data = replace(data, known_shape=_weights(data, pilot.pooled.curve, knee))
    curve = data.curves.pooled.curve
    require(curve.coefficients[1] > 0, f"The {data.model} curve does not rise from zero.")
    if not curve.is_log:
        return _along(data, curve.coefficients[1], knee)
    # A power law has no slope at zero. Take its chord to the LOD, but never one that is steeper
    # than that to the lowest standard for lying below it: every detector is linear in the end.
    reach = lowest
    with suppress(NotApplicable):
        floor = _along(data, curve.response_at(lowest).item() / lowest, knee).low_end.floor
        lod = curve.amount_at(data.options.k_lod * floor).item()
        reach = lod if curve.coefficients[1] > 1 else max(lod, lowest)
    return _along(data, curve.response_at(reach).item() / reach, knee)


def _weights(data: Calibration, curve: Curve, knee: float) -> Shape:
    """Where weights gain little, keep to the fit that a spreadsheet gives."""
    if data.options.weights in FIXED_WEIGHTS:
        return FIXED_WEIGHTS[data.options.weights]
    ends = curve.size(data.standards.amount[[0, -1]])
    sds = np.hypot(knee, ends) / (ends if curve.is_log else 1)
    if sds.max() > STEEP * sds.min() or data.options.weights == "model":
        return 1.0, 0.0, knee**-2
    return (1.0, 0.0, (NO_KNEE * curve.lowest) ** -2) if curve.is_log else EVEN


def _along(data: Calibration, slope: float, knee: float) -> Calibration:
    """Each standard keeps its miss, scaled so that both the noise and the RSD stay as they are."""
    curves, x = data.curves, data.amount
    curve = curves.pooled.curve
    fitted, straight = curve.response_at(x), slope * x
    scale = np.ones(x.size)
    if curve.is_log:
        floor = curve.response_at(curve.lowest) * knee / curve.lowest
        scale = np.hypot(floor, straight) / np.hypot(floor, fitted)
    response = curve.background + straight + scale * (curves.corrected - fitted)
    return replace(data, response=response, spent=_spent(data))


def _spent(data: Calibration) -> int:
    has_trend = any(np.ptp(day.trend) for day in data.curves.days.values())
    return PARAMETERS[data.model] - 2 + has_trend
