"""Which estimator to believe: the model of the low end, unless the data call for another."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Interval, NotApplicable
from chromasn.calibration.diagnostics import blank_excess
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import regression_test
from chromasn.limits.provisional import ENOUGH_DF, FAR, imprecision, other_doubts
from chromasn.limits.result import Estimate, Recommendation

Estimates = Mapping[str, Estimate]

FULL_DESIGN = 5  # levels, and replicates of each, for weights and RSDs taken level by level
AGREEMENT = 1.6  # a weighted residual SD further than this from the low end's is not about it
WIDE_RANGE = 50  # Vial and Jardy span 100; on a narrow range, weights by level only add noise
SLOPE_P = 0.05


@dataclass(frozen=True)
class Choice:
    lod: str | None
    loq: str | None
    reason: str


MODEL = "two-component"


def recommend(data: Calibration, estimates: Estimates) -> Recommendation:
    choice = choose(data, estimates)
    if choice.lod is None or choice.loq is None:
        return Recommendation(reason=choice.reason)
    for_lod, for_loq = estimates[choice.lod], estimates[choice.loq]
    lod_interval, loq_interval = for_lod.lod_interval, for_loq.loq_interval
    if choice.lod == "wls-residual":
        # It settles above the SD at zero where the scatter grows, and its own interval with it.
        lod_interval = _covering(lod_interval, estimates[MODEL].lod_interval)
    imprecise, doubts = imprecision(data, for_lod), other_doubts(data, for_lod, for_loq)
    return Recommendation(
        reason=" ".join([choice.reason, *imprecise, *doubts]),
        lod=for_lod.lod,
        loq=for_loq.loq,
        lod_interval=lod_interval,
        loq_interval=loq_interval,
        lod_estimator=choice.lod,
        loq_estimator=choice.loq if for_loq.loq else None,
        provisional=bool(imprecise or doubts),
        lod_at_most=for_lod.at_most,
        loq_at_most=for_loq.at_most,
        doubt_beyond_intervals=bool(doubts),
        doubts=(*imprecise, *doubts),
    )


def _covering(one: Interval | None, other: Interval | None) -> Interval | None:
    return (min(one[0], other[0]), max(one[1], other[1])) if one and other else one


def choose(data: Calibration, estimates: Estimates) -> Choice:
    for rule in (_no_slope, _raised_blanks, _vial_and_jardy, _far_above_noise, _model):
        with suppress(NotApplicable):
            if choice := rule(data, estimates):
                return choice
    return _last_resort(estimates)


def _no_slope(data: Calibration, estimates: Estimates) -> Choice | None:
    if data.one_level or data.line.df < ENOUGH_DF:
        return None
    if regression_test(data.line)[1] > SLOPE_P:
        reason = "The response does not rise clearly with the amount, so no limit can be believed."
        return Choice(None, None, f"{reason} Check the amounts, or add higher standards.")
    return None


def _raised_blanks(data: Calibration, estimates: Estimates) -> Choice | None:
    of_blanks, of_standards = estimates["blank-mean"].lod, estimates["two-component"].lod
    if of_blanks and of_standards and of_blanks > of_standards and blank_excess(data):
        reason = "The blanks give a response of their own, and a result must stand out from it."
        return Choice("blank-mean", "blank-mean", reason)
    return None


def _vial_and_jardy(data: Calibration, estimates: Estimates) -> Choice | None:
    x, count = data.standards.amount, data.standards.count
    full = min(x.size, *count) >= FULL_DESIGN and x[-1] >= WIDE_RANGE * x[0]
    if not (full and data.weights == "replicates" and data.scatter.grows):
        return None
    lod, loq = estimates["wls-residual"].lod, estimates["rsd-profile"].loq
    model = estimates[MODEL]
    if not (lod and loq and model.lod) or lod >= loq or imprecision(data, model):
        return None
    if abs(np.log(lod / model.lod)) >= np.log(AGREEMENT):
        return None
    return Choice(
        "wls-residual",
        "rsd-profile",
        "The scatter grows with the amount and every level is well replicated. For such data Vial "
        "and Jardy found the weighted residual SD the steadiest LOD, and took the LOQ where the "
        "RSD falls to its target.",
    )


def _far_above_noise(data: Calibration, estimates: Estimates) -> Choice | None:
    """A table's S/N is its only sight of the noise, where it has no blanks that scatter."""
    by_ratio, lowest = estimates["signal-to-noise"].lod, data.standards[:1]
    if data.noise or data.blanks_scatter or not by_ratio or lowest.amount <= FAR * by_ratio:
        return None
    if 100 * lowest.sd > data.options.target_rsd * lowest.mean:
        return None  # poor precision, once measured, outweighs a quiet baseline
    reason = "The standards lie far above the noise, where scatter comes from preparation"
    return Choice("signal-to-noise", "signal-to-noise", f"{reason}, so the limits come from S/N.")


def _model(data: Calibration, estimates: Estimates) -> Choice | None:
    if not estimates[MODEL].lod:
        return None
    also = " and ".join(["the blanks"] * data.blanks_scatter + ["the noise"] * bool(data.noise))
    sources = f"the low standards{' with ' * bool(also)}{also}"
    reason = f"One model of {sources} gives the scatter near zero, apart from the part that grows."
    return Choice(MODEL, MODEL, reason)


def _last_resort(estimates: Estimates) -> Choice:
    of_blanks = sorted(("blank-sd", "blank-mean"), key=lambda name: -(estimates[name].lod or 0))
    for name in ("baseline-noise", "signal-to-noise", "detection-rate", *of_blanks):
        if estimates[name].lod:
            return Choice(name, name, "The standards' responses show no scatter to work from.")
    return Choice(
        None,
        None,
        f"No estimator applies. {estimates['ols-residual'].reason} Replicate standards near the "
        "limit, replicate blanks or an S/N would each give one.",
    )
