"""The amounts that are found often enough, by regression of yes and no on ln amount."""

from __future__ import annotations

import numpy as np
from scipy import special

from chromasn.calibration.arrays import Array, require
from chromasn.calibration.distributions import TAILS, z_quantile
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels
from chromasn.limits.estimators.outcome import DELTA_METHOD, Bounds, Outcome

STEPS = 60
CONVERGED = 1e-9


def rates_by_level(data: Calibration) -> Levels:
    rates = Levels.of(data.amount, data.detected)
    return rates[rates.amount > 0]


def detection_rate(data: Calibration) -> Outcome:
    options, rates = data.options, rates_by_level(data)
    require(len(rates), "Needs a yes or no for each injection, in a 'detected' column.")
    missed, found = rates.amount[rates.mean < 1], rates.amount[rates.mean > 0]
    require(
        missed.max(initial=0) > found.min(initial=np.inf),
        "Needs at least two levels at which the peak is found only some of the time.",
    )
    require(found.max() > missed.min(), "The peak is not found more often at higher amounts.")
    probit = options.detection_link == "probit"
    centre = np.log(rates.amount).mean()
    (offset, slope), covariance = _fit_rates(np.log(rates.amount) - centre, rates, probit)
    require(slope > 0, "The peak is not found more often at higher amounts.")

    def ends(percent: float, quantiles: Array) -> Array:
        position = ((special.ndtri if probit else special.logit)(percent / 100) - offset) / slope
        gradient = np.array([1, position]) / slope
        amount = np.exp(centre + position + quantiles * np.sqrt(gradient @ covariance @ gradient))
        return np.asarray(amount)

    rungs, middle = (options.detection_lod, options.detection_loq), np.zeros(1)
    return Outcome(
        formula=f"The amounts found {rungs[0]:g} % and {rungs[1]:g} % of the time, by "
        f"{options.detection_link} regression on ln amount",
        lod=ends(rungs[0], middle),
        loq=ends(rungs[1], middle),
        inputs={"intercept": offset - slope * centre, "slope": slope},
        df=len(rates) - 2,
        bounds=lambda: Bounds(DELTA_METHOD, *(ends(rung, z_quantile(TAILS)) for rung in rungs)),
    )


def _fit_rates(x: Array, rates: Levels, probit: bool) -> tuple[Array, Array]:
    """Binomial maximum likelihood by Fisher scoring: the coefficients and their covariance."""
    design, coefficients = np.column_stack([np.ones(x.size), x]), np.zeros(2)
    for _ in range(STEPS):
        score = design @ coefficients
        rate = np.clip((special.ndtr if probit else special.expit)(score), 1e-15, 1 - 1e-15)
        rise = np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi) if probit else rate * (1 - rate)
        weight = rates.count * rise / (rate * (1 - rate))
        covariance = np.linalg.pinv(design.T * (weight * rise) @ design)
        step = covariance @ design.T @ (weight * (rates.mean - rate))
        coefficients = coefficients + step
        if abs(step).max() < CONVERGED:
            break
    require(abs(step).max() < 1e-4, "The detection rates follow no S-shaped curve.")
    return coefficients, covariance
