"""Which estimator to believe. The first rule that fits the data decides."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array, NotApplicable
from chromasn.calibration.diagnostics import blank_excess
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import regression_test
from chromasn.limits.intervals import rerun
from chromasn.limits.provisional import ENOUGH_DF, FAR, why_provisional
from chromasn.limits.result import Estimate, Recommendation

Estimates = Mapping[str, Estimate]

ENOUGH_BLANKS = 6
FULL_DESIGN = 5  # levels, and replicates of each, for weights and RSDs taken level by level
AGREEMENT = 1.6  # a weighted residual SD further than this from the low end's is not about it
WIDE_RANGE = 50  # Vial and Jardy span 100; on a narrow range, weights by level only add noise
SLOPE_P = 0.05


@dataclass(frozen=True)
class Choice:
    lod: str | None
    loq: str | None
    reason: str


BY_SCATTER = (
    Choice(
        "wls-residual",
        "rsd-profile",
        "The scatter grows with the amount and every level is well replicated. For such data Vial "
        "and Jardy found the weighted residual SD the steadiest LOD, and took the LOQ where the "
        "RSD falls to its target.",
    ),
    Choice(
        "ols-residual",
        "ols-residual",
        "The scatter shows no growth with the amount, so the residual SD of the ordinary line is "
        "the best-founded measure of it.",
    ),
    Choice(
        "two-component",
        "two-component",
        "The scatter grows with the amount, which inflates the ordinary residual SD. One model of "
        "all the injections gives the SD at the low end, more steadily than these levels could "
        "one by one.",
    ),
)


def recommend(data: Calibration, estimates: Estimates) -> Recommendation:
    choice = choose(data, estimates)
    if choice.lod is None or choice.loq is None:
        return Recommendation(reason=choice.reason)
    for_lod, for_loq = estimates[choice.lod], estimates[choice.loq]
    doubts = why_provisional(data, for_lod, for_loq)
    return Recommendation(
        reason=" ".join([choice.reason, *doubts]),
        lod=for_lod.lod,
        loq=for_loq.loq,
        lod_interval=for_lod.lod_interval,
        loq_interval=for_loq.loq_interval,
        lod_estimator=choice.lod,
        loq_estimator=choice.loq if for_loq.loq else None,
        provisional=bool(doubts),
    )


def choose(data: Calibration, estimates: Estimates) -> Choice:
    for rule in (_no_slope, _raised_blanks, _far_above_noise, _from_scatter):
        with suppress(NotApplicable):
            if choice := rule(data, estimates):
                return choice
    return _last_resort(estimates)


def _no_slope(data: Calibration, estimates: Estimates) -> Choice | None:
    if len(data.standards) < 2 or data.line.df < ENOUGH_DF:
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


def _noise_estimator(data: Calibration, estimates: Estimates) -> tuple[str, str] | None:
    """The best evidence on the noise at zero, and what to call it."""
    blanks = data.blanks_scatter and data.blanks.size >= ENOUGH_BLANKS
    sources = {
        "blank-sd": "the scatter of the blanks" if blanks else "",
        "baseline-noise": "the baseline noise",
        "signal-to-noise": "S/N",
    }
    return next(
        ((name, text) for name, text in sources.items() if text and estimates[name].lod), None
    )


def _far_above_noise(data: Calibration, estimates: Estimates) -> Choice | None:
    if (noise := _noise_estimator(data, estimates)) is None:
        return None
    (name, source), lowest = noise, data.standards[:1]
    if (estimates["two-component"].degrees_of_freedom or 0) < ENOUGH_DF:
        reason = "The standards are too few to show their scatter"
    elif lowest.amount > FAR * (estimates[name].lod or 0):
        if 100 * lowest.sd > data.options.target_rsd * lowest.mean:
            return None  # poor precision, once measured, outweighs a quiet baseline
        reason = "The standards lie far above the noise, where scatter comes from preparation"
    else:
        return None
    return Choice(name, name, f"{reason}, so the limits come from {source}.")


def _from_scatter(data: Calibration, estimates: Estimates) -> Choice | None:
    if len(data.standards) == 1 and estimates["two-component"].lod:
        reason = "There is one level, so the limits come from the scatter of the replicates."
        return Choice("two-component", "two-component", reason)
    choice = BY_SCATTER[kind_of_scatter(data).item()]
    return choice if estimates[choice.lod or ""].lod else None


def kind_of_scatter(data: Calibration) -> Array:
    """Each study's index into `BY_SCATTER`."""
    return np.select([_like_vial_and_jardy(data), ~data.scatter.grows], [0, 1], 2)


def _like_vial_and_jardy(data: Calibration) -> Array:
    x, count = data.standards.amount, data.standards.count
    full = min(x.size, *count) >= FULL_DESIGN and x[-1] >= WIDE_RANGE * x[0]
    if not full or data.weights != "replicates":
        return np.array([False])
    lod, loq = rerun("wls-residual", data)[0], rerun("rsd-profile", data)[1]
    agrees = abs(np.log(lod / rerun("two-component", data)[0])) < np.log(AGREEMENT)
    return np.asarray(data.scatter.grows & agrees & (lod < loq))


def _last_resort(estimates: Estimates) -> Choice:
    of_blanks = sorted(("blank-sd", "blank-mean"), key=lambda name: -(estimates[name].lod or 0))
    for name in ("signal-to-noise", "detection-rate", *of_blanks):
        if estimates[name].lod:
            return Choice(name, name, "The standards' responses show no scatter to work from.")
    return Choice(
        None,
        None,
        f"No estimator applies. {estimates['ols-residual'].reason} Replicate standards near the "
        "limit, replicate blanks or an S/N would each give one.",
    )
