"""Run every estimator, and give each limit its interval."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from chromasn.calibration.arrays import Array, Interval, NotApplicable, number, positive
from chromasn.calibration.model import Calibration
from chromasn.calibration.simulation import REPEATS, simulate, spread
from chromasn.limits.estimators import ESTIMATORS
from chromasn.limits.estimators.outcome import Bounds, Outcome
from chromasn.limits.result import NO_LOQ, Estimate

CURVED = "; b is the curve's slope at the low end, and residuals are about the curve"
WORTH_A_MENTION = 0.025  # more failures than a tail holds leave an interval too narrow
TELLING = 50  # an end further than this factor from its limit says nothing but 'unknown'


def estimate_all(data: Calibration, intervals: bool = True) -> dict[str, Estimate]:
    return {name: estimate_one(name, data, intervals) for name in ESTIMATORS}


def estimate_one(name: str, data: Calibration, intervals: bool = False) -> Estimate:
    source = ESTIMATORS[name].source
    try:
        outcome = ESTIMATORS[name].run(data)
    except NotApplicable as need:
        return Estimate(id=name, formula="", source=source, reason=str(need))
    lod, loq = _limit(outcome.lod), _limit(outcome.loq)
    failed = lod is None or (loq is None and outcome.loq is not None)
    inputs = {key: number(value) for key, value in outcome.inputs.items()}
    estimate = Estimate(
        id=name,
        formula=outcome.formula + CURVED * (data.model != "line" and "slope" in inputs),
        source=source,
        lod=lod,
        loq=loq,
        critical=_limit(outcome.critical),
        inputs={key: value for key, value in inputs.items() if value is not None},
        degrees_of_freedom=None if outcome.df is None else float(outcome.df),
        reason=outcome.failure if failed else NO_LOQ * (loq is None),
        caution=outcome.caution,
        at_most=outcome.at_most,
    )
    if not intervals or not estimate.applies:
        return estimate
    bounds = (
        outcome.bounds() if outcome.bounds else _simulated_bounds(name, outcome, simulate(data))
    )
    lod_interval, loq_interval = telling(lod, bounds.lod), telling(loq, bounds.loq)
    is_open = (lod and not lod_interval) or (loq and not loq_interval)
    method = bounds.method + "; the data are too few to bound the limit" * bool(is_open)
    return replace(
        estimate, lod_interval=lod_interval, loq_interval=loq_interval, interval_method=method
    )


@lru_cache(2 * len(ESTIMATORS))
def rerun(name: str, repeats: Calibration) -> tuple[Array, Array]:
    """An estimator's LOD and LOQ in each simulated study; NaN where it gives none."""
    try:
        outcome = ESTIMATORS[name].run(repeats)
    except NotApplicable:
        return np.array([np.nan]), np.array([np.nan])
    return positive(outcome.lod), positive(np.nan if outcome.loq is None else outcome.loq)


def _simulated_bounds(name: str, outcome: Outcome, repeats: Calibration) -> Bounds:
    """If repeats read up to f times their median, the median may be as low as this limit / f."""
    lod, loq = rerun(name, repeats)
    method = f"{REPEATS} simulated repeats of this design and scatter"
    if (failures := np.isnan(lod if outcome.loq is None else lod + loq).mean()) > WORTH_A_MENTION:
        method += f", of which {100 * failures:.0f} % gave no limit"
    count = repeats.amount.size
    loq_ends = None if outcome.loq is None else outcome.loq / spread(loq, count)[::-1]
    return Bounds(method, outcome.lod / spread(lod, count)[::-1], loq_ends)


def _limit(value: Array | None) -> float | None:
    return None if value is None else number(positive(value))


def telling(limit: float | None, ends: Array | None) -> Interval | None:
    """The interval as it is worth stating: none if it has no top, from zero if it has no bottom."""
    if limit is None or ends is None or not (ends[0] >= 0 and 0 < ends[1] <= TELLING * limit):
        return None
    return float(ends[0] * (ends[0] >= limit / TELLING)), float(ends[1])
