"""How far each estimator can be trusted on this design and this scatter."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from chromasn.calibration.arrays import Array, Interval, NotApplicable, number
from chromasn.calibration.diagnostics import blank_excess
from chromasn.calibration.distributions import TAILS, z_quantile, z_tail
from chromasn.calibration.model import Calibration
from chromasn.calibration.simulation import REPEATS, simulate, spread
from chromasn.limits.estimators import ESTIMATORS
from chromasn.limits.intervals import estimate_all, rerun
from chromasn.limits.result import Estimate, Limits

NORMAL_SCORES = z_quantile((np.arange(REPEATS) + 0.5) / REPEATS)


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """Rates and RSDs are in per cent. A figure is None where there is no scatter to simulate."""

    lod_spread: Interval | None  # 95 % of repeated studies, if this limit is their median
    loq_spread: Interval | None
    lod_rsd: float | None  # of the limit over those repeats
    loq_rsd: float | None
    lod_without_top: float | None
    loq_without_top: float | None
    # If the critical value, or else half the LOD, decided. `Limits.decision` has the rule in use.
    false_positives: float | None = None  # blanks above it
    misses: float | None = None  # samples at the LOD that fall below it
    rsd_at_loq: float | None = None  # of one result


def assess_reliability(limits: Limits) -> dict[str, Reliability]:
    """Vial and Jardy's comparison, for every estimator that applies."""
    data = limits.calibration
    with np.errstate(all="ignore"):
        repeats = simulate(data)
        lower = data.only(data.amount < data.amount[-1])
        dropped = estimate_all(lower, intervals=False) if lower.amount.any() else {}
        # A bend is no part of the scatter that a sample at the limit meets.
        truth = limits.straight.calibration
        applying = [one for one in limits.estimates.values() if one.applies]
        rates = _rates(applying, truth)
        return {
            one.id: replace(_repeated(one, repeats, dropped.get(one.id)), **rates.get(one.id, {}))
            for one in applying
        }


def _repeated(estimate: Estimate, repeats: Calibration, dropped: Estimate | None) -> Reliability:
    if ESTIMATORS[estimate.id].stacks:
        lod, loq = rerun(estimate.id, repeats)
    else:
        lod = _implied(estimate.lod, estimate.lod_interval)
        loq = _implied(estimate.loq, estimate.loq_interval)
    lod_spread, lod_rsd = _summary(estimate.lod, lod)
    loq_spread, loq_rsd = _summary(estimate.loq, loq)
    return Reliability(
        lod_spread=lod_spread,
        loq_spread=loq_spread,
        lod_rsd=lod_rsd,
        loq_rsd=loq_rsd,
        lod_without_top=dropped.lod if dropped else None,
        loq_without_top=dropped.loq if dropped else None,
    )


def _implied(limit: float | None, interval: Interval | None) -> Array:
    """The log-normal repeats that an interval stands for, where refitting would take seconds."""
    if limit is None or interval is None:
        return np.array([np.nan])
    low = interval[0] or limit**2 / interval[1]  # one that reaches zero is mirrored
    sd = np.log(interval[1] / low) / np.ptp(z_quantile(TAILS))
    return np.asarray(limit * np.exp(sd * NORMAL_SCORES))


def _summary(limit: float | None, repeats: Array) -> tuple[Interval | None, float | None]:
    low, high = spread(repeats).tolist()
    if limit is None or np.isnan(low):
        return None, None
    found = repeats[np.isfinite(repeats)]
    return (limit * low, limit * high), number(100 * found.std() / found.mean())


def _rates(estimates: list[Estimate], data: Calibration) -> dict[str, dict[str, Any]]:
    """What single injections would do at the claimed limits, under the fitted scatter."""
    with suppress(NotApplicable):
        figures = [(one.lod, one.loq, one.critical) for one in estimates]
        lod, loq, critical = np.array(figures, float).reshape(-1, 3).T
        threshold = np.where(critical > 0, critical, lod / 2)
        at_zero, at_lod, at_loq = data.sd_at(np.array([0 * threshold, lod, loq])) / data.line.slope
        rates = {
            "false_positives": z_tail((threshold - (blank_excess(data) or 0)) / at_zero),
            "misses": z_tail((lod - threshold) / at_lod),
            "rsd_at_loq": at_loq / loq,
        }
        return {
            one.id: {name: number(100 * rate[row]) for name, rate in rates.items()}
            for row, one in enumerate(estimates)
        }
    return {}
