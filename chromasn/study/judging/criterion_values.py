"""The figures of the limits and standards that acceptance criteria judge. They need no trace."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from chromasn.calibration.curve import PARAMETERS
from chromasn.calibration.distributions import sd_factors
from chromasn.display import figure
from chromasn.errors import InputError
from chromasn.limits import Limits, Standardisation, standardise
from chromasn.limits.confirmation import LEAST_REPLICATES
from chromasn.method.acceptance import Acceptance
from chromasn.study.judging.confirming import SAME_LEVEL
from chromasn.study.judging.solutions import KNOWN, Solution
from chromasn.study.judging.verdict import CriterionValue


@dataclass(frozen=True)
class Evidence:
    """One analyte's, from files or from a table."""

    wanted: Acceptance
    solutions: Sequence[Solution]
    limits: Limits
    unit: str


def limit(which: str, evidence: Evidence) -> CriterionValue:
    reported = evidence.limits.reported
    one = reported.pair[which == "loq"]
    if one.value is None:
        return CriterionValue(f"There is no {one.name}. {reported.reason}")
    kind = {"protocol": "reported"}.get(one.basis, one.basis)
    basis = f"The {kind} {one.name}{', an upper bound' * one.at_most}, {one.origin}."
    if not one.provisional:
        return CriterionValue(basis, one.value, one.interval)
    target = getattr(evidence.wanted, f"target_{which}")
    if one.interval and one.interval[1] <= target and not reported.doubt_beyond_intervals:
        return CriterionValue(f"{basis} Its whole interval meets the target.", one.value)
    doubt = "It is provisional, so it has not been shown to meet a target."
    return CriterionValue(f"{basis} {doubt}", one.value, in_doubt=True)


def at_loq(evidence: Evidence) -> tuple[list[Solution], str]:
    """The highest level within the target LOQ, else the lowest that reaches the reported one.

    Injections that confirm the LOQ go before standards.
    """
    limits = evidence.limits
    target, loq = evidence.wanted.target_loq, limits.reported.loq
    confirmed = [one.amount for one in limits.confirmations if one.limit == "loq"]
    standards = [level.amount for level in limits.levels if level.amount]
    if not target:
        standards = [amount for amount in standards if SAME_LEVEL * amount >= (loq or np.inf)]
    for roles, amounts in [(KNOWN[::-1], confirmed), (KNOWN, standards)]:
        if target:
            amounts = [amount for amount in reversed(amounts) if amount <= SAME_LEVEL * target]
        if amounts:
            return replicates(evidence, amounts[0], roles)
    if target:
        return [], f"There is no standard at or below the target LOQ of {target:g}"
    return [], f"There is no standard at or above the LOQ of {figure(loq)}"


def replicates(
    evidence: Evidence, amount: float, roles: Sequence[str]
) -> tuple[list[Solution], str]:
    """The injections of one level, in the first of these roles that has any; and their name."""
    level = [one for one in evidence.solutions if np.isclose(one.amount or 0, amount, atol=0)]
    role = next((role for role in roles if any(one.role == role for one in level)), roles[0])
    found = [one for one in level if one.role == role]
    where = f"{amount:g} {evidence.unit}".strip()
    return found, f"{len(found)} {role} injection{'s' * (len(found) > 1)} at {where}"


def rsd(injections: list[Solution], basis: str) -> CriterionValue:
    responses = np.array([one.response for one in injections], dtype=float)
    if responses.size < LEAST_REPLICATES or not responses.mean() > 0 or not np.ptp(responses):
        need = ": an RSD needs three or more, each with a response of its own" * bool(injections)
        return CriterionValue(f"{basis}{need}.")
    value = float(100 * responses.std(ddof=1) / responses.mean())
    low, high = (value * sd_factors(responses.size - 1)).tolist()
    return CriterionValue(f"{basis}.", value, (low, high))


def signal_to_noise(injections: list[Solution], basis: str) -> CriterionValue:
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


def r_squared(evidence: Evidence) -> CriterionValue:
    limits = evidence.limits
    fit = limits.plain_fit
    if not fit or len([level for level in limits.levels if level.amount]) <= PARAMETERS[fit.model]:
        return CriterionValue("r² needs standards at three amounts or more, and a parabola's four.")
    kind = "ordinary line" if fit.model == "line" else f"{fit.model} curve"
    whose = "all the" if fit in limits.fits.values() else "the worst day's"
    return CriterionValue(f"The {kind} through {whose} standards.", fit.r_squared)


def standardisation(evidence: Evidence) -> Standardisation | None:
    """Only if the method asks. Levels below the LOQ are not expected to agree within a few %."""
    if tolerance := evidence.wanted.standardisation:
        least = evidence.limits.reported.loq or 0
        with suppress(InputError):
            return standardised(
                [x for x in evidence.solutions if (x.amount or -1) >= least], tolerance
            )
    return None


def standardised(solutions: Sequence[Solution], tolerance: float) -> Standardisation:
    standards = [one for one in solutions if one.role == "standard"]
    amount, response, time = (
        [getattr(one, name) for one in standards]
        for name in ("amount", "response", "retention_time")
    )
    return standardise(amount, response, time, tolerance)


def response_factors(evidence: Evidence) -> CriterionValue:
    if (found := standardisation(evidence)) is None:
        return CriterionValue("Needs two levels or more at or above the LOQ.")
    basis = "Response factors and retention times of the levels at or above the LOQ."
    return CriterionValue(basis, max(found.largest_deviation, found.retention_deviation or 0))
