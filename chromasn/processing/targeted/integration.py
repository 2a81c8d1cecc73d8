"""One run's area at a known place."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from chromasn.processing.result import Result
from chromasn.processing.targeted.area_noise import AreaNoise, fitting_near
from chromasn.processing.targeted.baseline_windows import (
    AFTER,
    BEFORE,
    LEAST_FLANK,
    SLICES,
    Flanks,
    Place,
    Windows,
    cut,
)
from chromasn.trace import Array

# Two baselines disagree beyond so many SDs plus this share of the area, by which they may differ
# in how they meet the analyte's own tail.
DISAGREEMENT = (5, 0.03)


@dataclass(frozen=True, eq=False)
class Integral:
    area: float
    baseline: tuple[Array, Array]  # time and level
    to_valley: bool = False  # a side had no free baseline
    shortened: bool = False  # the flanks that were asked for did not fit


def integrate_at(
    result: Result, place: Place, apex: float, flanks: Flanks | None, noise: AreaNoise | None
) -> Integral:
    """Above a baseline through `flanks`, or with none above the baseline of the whole run."""
    time = apex + np.linspace(place.start, place.end, 2 * SLICES + 1)
    window = cut(result, place, apex, drawn=flanks is None)
    if flanks is None:
        level = np.interp(time, result.trace.time, result.baseline)
        return Integral(float(window.fit(None).area[0]), (time, level))
    fit = window.fit(flanks)
    to_valley, shortened = bool(np.isnan(fit.area[0])), False
    if to_valley:
        fit = _through_valleys(window).fit(Flanks(LEAST_FLANK, 1))
    elif noise:
        # The flanks were chosen on the standards. A sample's matrix may bend the baseline more.
        near = fitting_near([window])[0]
        check = window.fit(near)
        allowed = DISAGREEMENT[0] * noise.from_near[near] + DISAGREEMENT[1] * abs(check.area[0])
        if abs(fit.area[0] - check.area[0]) > allowed:
            fit, shortened = check, True
    level = np.asarray(np.polyval(fit.coefficients[0, ::-1], np.linspace(-0.5, 0.5, time.size)))
    return Integral(float(fit.area[0]), (time, level), to_valley, shortened)


def _through_valleys(window: Windows) -> Windows:
    """On a side that is all peaks, the lowest slices stand for the baseline."""
    free = window.free.copy()
    for side in BEFORE, AFTER:
        if free[0, side].sum() < LEAST_FLANK:
            free[0, side][np.argsort(window.means[0, side])[:LEAST_FLANK]] = True
    return replace(window, free=free)
