"""The figures that acceptance criteria judge."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.calibration.curve import PARAMETERS
from chromasn.calibration.distributions import sd_factors
from chromasn.display import figure
from chromasn.limits import Limits
from chromasn.processing.result import Peak
from chromasn.processing.targeted.detected_peaks import is_clear, width_of
from chromasn.study.judging.confirming import SAME_LEVEL
from chromasn.study.judging.samples import standardisation
from chromasn.study.judging.verdict import CriterionValue
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection

LEAST_REPLICATES = 3


def limit(which: str, measured: Measured, limits: Limits) -> CriterionValue:
    reported = limits.reported
    one = reported.pair[which == "loq"]
    if one.value is None:
        return CriterionValue(f"There is no {one.name}. {reported.reason}")
    kind = {"protocol": "reported"}.get(one.basis, one.basis)
    basis = f"The {kind} {one.name}{', an upper bound' * one.at_most}, {one.origin}."
    if not one.provisional:
        return CriterionValue(basis, one.value, one.interval)
    target = getattr(measured.acceptance, f"target_{which}")
    if one.interval and one.interval[1] <= target and not reported.doubt_beyond_intervals:
        return CriterionValue(f"{basis} Its whole interval meets the target.", one.value)
    doubt = "It is provisional, so it has not been shown to meet a target."
    return CriterionValue(f"{basis} {doubt}", one.value, in_doubt=True)


def at_loq(measured: Measured, limits: Limits) -> tuple[list[Injection], str]:
    """The highest level within the target LOQ, else the lowest that reaches the reported one.

    Injections that confirm the LOQ go before standards.
    """
    target, loq = measured.acceptance.target_loq, limits.reported.loq
    confirmed = [one.amount for one in limits.confirmations if one.limit == "loq"]
    standards = [level.amount for level in limits.levels if level.amount]
    if not target:
        standards = [amount for amount in standards if SAME_LEVEL * amount >= (loq or np.inf)]
    for role, amounts in [("confirmation", confirmed), ("standard", standards)]:
        if target:
            amounts = [amount for amount in reversed(amounts) if amount <= SAME_LEVEL * target]
        if amounts:
            return replicates(measured, role, amounts[0])
    if target:
        return [], f"There is no standard at or below the target LOQ of {target:g}"
    return [], f"There is no standard at or above the LOQ of {figure(loq)}"


def replicates(measured: Measured, role: str, amount: float) -> tuple[list[Injection], str]:
    """The injections of one level, and what to call them."""
    found = [one for one in measured.used(role) if np.isclose(one.amount or 0, amount, atol=0)]
    where = f"{amount:g} {measured.target.unit}".strip()
    return found, f"{len(found)} {role} injection{'s' * (len(found) > 1)} at {where}"


def rsd(injections: list[Injection], basis: str) -> CriterionValue:
    responses = np.array([one.response for one in injections], dtype=float)
    if responses.size < LEAST_REPLICATES or not responses.mean() > 0 or not np.ptp(responses):
        need = ": an RSD needs three or more, each with a response of its own" * bool(injections)
        return CriterionValue(f"{basis}{need}.")
    value = float(100 * responses.std(ddof=1) / responses.mean())
    low, high = (value * sd_factors(responses.size - 1)).tolist()
    return CriterionValue(f"{basis}.", value, (low, high))


def signal_to_noise(injections: list[Injection], basis: str) -> CriterionValue:
    ratios = np.array([one.signal_to_noise for one in injections], dtype=float)
    if not injections or np.isnan(ratios).any():
        return CriterionValue(f"{basis}{': S/N could not be measured' * bool(injections)}.")
    mean, interval = float(ratios.mean()), None
    if ends := [one.signal_to_noise_interval for one in injections if one.signal_to_noise_interval]:
        # Injections that share a blank share its error.
        readings = len({one.noise_run for one in injections})
        low, high = (mean + (np.mean(ends, axis=0) - mean) / np.sqrt(readings)).tolist()
        interval = low, high
    return CriterionValue(f"{'The mean of ' * (ratios.size > 1)}{basis}.", mean, interval)


def r_squared(_: Measured, limits: Limits) -> CriterionValue:
    fit = limits.plain_fit
    if not fit or len([level for level in limits.levels if level.amount]) <= PARAMETERS[fit.model]:
        return CriterionValue("r² needs standards at three amounts or more, and a parabola's four.")
    kind = "ordinary line" if fit.model == "line" else f"{fit.model} curve"
    whose = "all the" if fit in limits.fits.values() else "the worst day's"
    return CriterionValue(f"The {kind} through {whose} standards.", fit.r_squared)


def suitability(name: str, measured: Measured, _: Limits) -> CriterionValue:
    values = [getattr(one.peak, name, None) for one in measured.top]
    if None in values:
        return CriterionValue("A neighbour hides the peak's side in a standard of the top level.")
    worst = (max if name == "tailing" else min)(filter(None, values))
    return CriterionValue("The worst of the top level.", worst)


def resolution(measured: Measured, _: Limits) -> CriterionValue:
    values = []
    for entry, one in measured.injections.items():
        if one.peak and any(one is top for top in measured.top):
            values += _resolutions(one.peak, entry.peaks)
    if not values:
        return CriterionValue("The top level has no other peak to be resolved from.")
    return CriterionValue(
        "The worst of the top level, from the nearest clear peak on each side.", min(values)
    )


def _resolutions(peak: Peak, peaks: Sequence[Peak]) -> list[float]:
    return [
        1.18 * abs(other.retention_time - peak.retention_time) / (width_of(peak) + width_of(other))
        for other in peaks
        if other is not peak and is_clear(other)
    ]


def response_factors(measured: Measured, limits: Limits) -> CriterionValue:
    if (found := standardisation(measured, limits)) is None:
        return CriterionValue("Needs two levels or more at or above the LOQ.")
    basis = "Response factors and retention times of the levels at or above the LOQ."
    return CriterionValue(basis, max(found.largest_deviation, found.retention_deviation or 0))
