"""The method's acceptance criteria. One that cannot be judged fails."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from chromasn.display import figure
from chromasn.limits import Limits
from chromasn.limits.distributions import sd_factors
from chromasn.processing.place.integration import width_of
from chromasn.processing.result import Peak
from chromasn.study.identifying.growth import is_clear
from chromasn.study.judging.samples import confirmations, standardisation
from chromasn.study.measuring.responses import Measured
from chromasn.study.results import Criterion, Injection, Interval

LEAST_REPLICATES = 3
SAME_LEVEL = 1.02  # a standard weighed this near to the target counts as being at it


@dataclass(frozen=True)
class Reading:
    basis: str
    value: float | None = None
    interval: Interval | None = None


def judge(measured: Measured, limits: Limits) -> tuple[Criterion, ...]:
    criteria = []
    for key, (label, relation, read) in CRITERIA.items():
        if (limit := getattr(measured.method.acceptance, key)) is None:
            continue
        reading = read(measured, limits)
        value, (low, high) = reading.value, reading.interval or (np.inf, np.inf)
        passed = value is not None and (value <= limit if relation == "at most" else value >= limit)
        chance = low <= limit <= high
        criteria.append(
            Criterion(key, label, relation, limit, value, passed, chance, reading.basis)
        )
    return tuple(criteria)


def _limit(which: str, _: Measured, limits: Limits) -> Reading:
    advised = limits.recommended
    if (value := getattr(advised, which)) is None:
        return Reading(f"There is no recommended {which.upper()}.")
    basis = f"The recommended {which.upper()}, by {getattr(advised, f'{which}_estimator')}."
    return Reading(basis, value, getattr(advised, f"{which}_interval"))


def _at_loq(measured: Measured, limits: Limits) -> tuple[list[Injection], str]:
    """The highest level within the target LOQ, else the lowest that reaches the recommended one.

    Injections that confirm the LOQ go before standards.
    """
    target, loq = measured.method.acceptance.target_loq, limits.recommended.loq
    confirmed = [one.amount for one in confirmations(measured, limits) if one.limit == "loq"]
    standards = [level.amount for level in limits.levels if level.amount]
    if not target:
        standards = [amount for amount in standards if SAME_LEVEL * amount >= (loq or np.inf)]
    for role, amounts in [("confirmation", confirmed), ("standard", standards)]:
        if target:
            amounts = [amount for amount in reversed(amounts) if amount <= SAME_LEVEL * target]
        if amounts:
            found = [
                one
                for one in measured.used(role)
                if np.isclose(one.amount or 0, amounts[0], atol=0)
            ]
            where = f"{amounts[0]:g} {measured.target.unit}".strip()
            return found, f"{len(found)} {role} injection{'s' * (len(found) > 1)} at {where}"
    if target:
        return [], f"There is no standard at or below the target LOQ of {target:g}"
    return [], f"There is no standard at or above the LOQ of {figure(loq)}"


def _rsd(measured: Measured, limits: Limits) -> Reading:
    injections, basis = _at_loq(measured, limits)
    responses = np.array([one.response for one in injections], dtype=float)
    if responses.size < LEAST_REPLICATES or not responses.mean() > 0:
        need = ": an RSD needs three or more, each with a response" * bool(injections)
        return Reading(f"{basis}{need}.")
    rsd = float(100 * responses.std(ddof=1) / responses.mean())
    low, high = (rsd * sd_factors(responses.size - 1)).tolist()
    return Reading(f"{basis}.", rsd, (low, high))


def _ratio(measured: Measured, limits: Limits) -> Reading:
    injections, basis = _at_loq(measured, limits)
    ratios = np.array([one.signal_to_noise for one in injections], dtype=float)
    if not injections or np.isnan(ratios).any():
        return Reading(f"{basis}{': S/N could not be measured' * bool(injections)}.")
    mean, interval = float(ratios.mean()), None
    if ends := [one.signal_to_noise_interval for one in injections if one.signal_to_noise_interval]:
        # Injections that share a blank share its error.
        readings = len({one.noise_run for one in injections})
        low, high = (mean + (np.mean(ends, axis=0) - mean) / np.sqrt(readings)).tolist()
        interval = low, high
    return Reading(f"{'The mean of ' * (ratios.size > 1)}{basis}.", mean, interval)


def _r_squared(_: Measured, limits: Limits) -> Reading:
    if "ols" not in limits.fits or len([level for level in limits.levels if level.amount]) < 3:
        return Reading("r² needs standards at three amounts or more.")
    return Reading("The ordinary line through all the standards.", limits.fits["ols"].r_squared)


def _suitability(name: str, measured: Measured, _: Limits) -> Reading:
    values = [getattr(one.peak, name, None) for one in measured.top]
    if None in values:
        return Reading("A neighbour hides the peak's side in a standard of the top level.")
    worst = (max if name == "tailing" else min)(filter(None, values))
    return Reading("The worst of the top level.", worst)


def _resolution(measured: Measured, _: Limits) -> Reading:
    values = []
    for entry, one in measured.injections.items():
        if one.peak and any(one is top for top in measured.top):
            values += _resolutions(one.peak, entry.result.peaks)
    if not values:
        return Reading("The top level has no other peak to be resolved from.")
    return Reading(
        "The worst of the top level, from the nearest clear peak on each side.", min(values)
    )


def _resolutions(peak: Peak, peaks: tuple[Peak, ...]) -> list[float]:
    return [
        1.18 * abs(other.retention_time - peak.retention_time) / (width_of(peak) + width_of(other))
        for other in peaks
        if other is not peak and is_clear(other)
    ]


def _standardisation(measured: Measured, limits: Limits) -> Reading:
    if (found := standardisation(measured, limits)) is None:
        return Reading("Needs two levels or more at or above the LOQ.")
    basis = "Response factors and retention times of the levels at or above the LOQ."
    return Reading(basis, max(found.largest_deviation, found.retention_deviation or 0))


Reader = Callable[[Measured, Limits], Reading]
CRITERIA: dict[str, tuple[str, Literal["at most", "at least"], Reader]] = {
    "target_lod": ("LOD", "at most", partial(_limit, "lod")),
    "target_loq": ("LOQ", "at most", partial(_limit, "loq")),
    "max_rsd": ("RSD at the LOQ (%)", "at most", _rsd),
    "least_signal_to_noise": ("S/N at the LOQ", "at least", _ratio),
    "least_r_squared": ("r²", "at least", _r_squared),
    "max_tailing": ("Tailing factor", "at most", partial(_suitability, "tailing")),
    "least_plates": ("Plates", "at least", partial(_suitability, "plates")),
    "least_resolution": ("Resolution", "at least", _resolution),
    "standardisation": ("Standardisation (%)", "at most", _standardisation),
}
