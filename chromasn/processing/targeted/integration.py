"""One run's area at a known place."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from chromasn.processing.targeted.baseline_windows import (
    AFTER,
    BEFORE,
    LEAST_FLANK,
    SLICES,
    Flanks,
    Windows,
)
from chromasn.processing.targeted.division import Division
from chromasn.processing.targeted.neighbours import POSITION
from chromasn.trace import Array

KNOTS = np.linspace(-0.5, 0.5, 2 * SLICES + 1)  # of a baseline, in spans from its middle
_POWERS = np.vander(KNOTS, 4, increasing=True).T

# The flanks' area stands while the division's is within so many SDs plus this share of it. A
# neighbour that the fit has found makes it far likelier that the flanks are wrong.
AGREE_ALONE, AGREE_BESIDE_NEIGHBOUR = (3, 0.02), (1.5, 0.005)
WIGGLY = 10  # times the noise. Larger areas come from a dip or a tail, and not from wiggles
VAGUE = 0.1  # of the area


@dataclass(frozen=True, eq=False)
class Integral:
    area: float
    baseline: Array  # at KNOTS
    gain: float  # the area's SD if each slice had independent noise of SD 1
    to_valley: bool = False  # a side had no free baseline


def above_flanks(window: Windows, flanks: Flanks) -> Integral:
    fit = window.fit(flanks)
    if to_valley := math.isnan(fit.area[0]):
        fit = _through_valleys(window).fit(Flanks(LEAST_FLANK, 1))
    baseline = fit.coefficients[0] @ _POWERS[: fit.coefficients.size]
    return Integral(float(fit.area[0]), baseline, float(fit.gain[0]), to_valley)


def above_neighbours(window: Windows, division: Division, kept: float) -> Integral:
    """The flanks stand on the analyte's own tail, and so keep only this share of its area."""
    lift = (1 - kept) * division.area / (60 * window.step * SLICES)
    baseline = np.interp(KNOTS * SLICES, POSITION, division.baseline) + lift
    return Integral(kept * division.area, baseline, division.gain)


def disagreement(flanked: Integral, division: Division, kept: float, wiggles: float) -> float:
    """From 0, where the flanks' baseline stands, to 1, where the division's replaces it.

    `wiggles` is the SD of the areas that mere baseline gives. A fit takes some for neighbours.
    """
    sds, share = AGREE_BESIDE_NEIGHBOUR if division.has_neighbour else AGREE_ALONE
    sd = min(max(wiggles, division.sd), WIGGLY * division.sd)
    allowed = sds * sd + share * abs(division.area) + division.shape_sd
    return float(min(max(abs(flanked.area - kept * division.area) / (allowed or np.inf) - 1, 0), 1))


def soundness(flanked: Integral, division: Division) -> float:
    """From 1 down to 0, where the division is vaguer than all that it changes."""
    changed = max(abs(flanked.area - division.area), VAGUE * abs(division.area))
    return float(np.clip(2 - division.doubt / (changed or np.inf), 0, 1))


def between(first: Integral, second: Integral, weight: float) -> Integral:
    """So much of the way to the second, so that a slightly other trace has a like area."""
    return Integral(
        first.area + weight * (second.area - first.area),
        first.baseline + weight * (second.baseline - first.baseline),
        first.gain + weight * max(second.gain - first.gain, 0),
        first.to_valley and weight < 1,
    )


def _through_valleys(window: Windows) -> Windows:
    """On a side that is all peaks, the lowest slices stand for the baseline."""
    free = window.free.copy()
    for side in BEFORE, AFTER:
        if free[0, side].sum() < LEAST_FLANK:
            free[0, side][np.argsort(window.means[0, side])[:LEAST_FLANK]] = True
    return replace(window, free=free)
