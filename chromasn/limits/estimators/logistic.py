"""Little's S-shaped curves on the logarithm of the amount. These fit one study at a time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from chromasn.limits.arrays import Array, require
from chromasn.limits.distributions import TAILS, t_quantile, z_quantile
from chromasn.limits.estimators.outcome import Bounds, Outcome
from chromasn.limits.fitting.calibration import Calibration
from chromasn.limits.fitting.regression import Levels

STEPS = 60
CONVERGED = 1e-9
LEAST_LEVELS = 5  # one more than the parameters
REACH = 10  # a curve is not read further than this factor outside its levels
DELTA_METHOD = "delta method on ln amount"


def detection_rate(data: Calibration) -> Outcome:
    options = data.options
    rates = Levels.of(data.amount, data.detected)
    rates = rates[rates.amount > 0]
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


@dataclass(frozen=True)
class FourParameters:
    """y = bottom + gain u / (1 + bend u), with u = (amount / top)^power.

    This is the four-parameter logistic, written so that it survives data that never level off:
    the bend is then zero, where the usual form's upper plateau would be infinite.
    """

    top: float
    values: Array  # bottom, gain, power, bend

    def ratio_at(self, amount: Array) -> Array:
        return np.asarray(self.values[0] + self.values[1] * self.gradient(amount)[:, 1])

    def gradient(self, amount: Array) -> Array:
        _, gain, power, bend = self.values
        u = (amount / self.top) ** power
        rise = u / (1 + bend * u)
        by_power = gain * rise / (1 + bend * u) * np.log(amount / self.top)
        return np.column_stack([np.ones(u.size), rise, by_power, -gain * rise**2])

    def amount_at(self, ratio: float) -> Array:
        bottom, gain, power, bend = self.values
        u = np.array([(ratio - bottom) / (gain - bend * (ratio - bottom))])
        return np.asarray(self.top * np.where(u > 0, u, np.nan) ** (1 / power))


def fit_four_parameters(ratios: Levels) -> FourParameters:
    """Unweighted least squares by Gauss-Newton steps, halved until they help."""
    require(len(ratios) >= LEAST_LEVELS, "Needs S/N at five levels or more.")
    x, root = ratios.amount, np.sqrt(ratios.count)
    curve = FourParameters(x[-1], np.array([0, 2 * ratios.mean[-1], 1, 1]))

    def misfit(curve: FourParameters) -> Array:
        return np.asarray(root * (ratios.mean - curve.ratio_at(x)))

    for _ in range(STEPS):
        design, before = root[:, None] * curve.gradient(x), misfit(curve)
        size = np.linalg.norm(design, axis=0)
        require(np.all(np.isfinite(size) & (size > 0)), "The S/N follows no S-shaped curve.")
        step = np.linalg.lstsq(design / size, before, rcond=None)[0] / size
        if curve.values[3] + step[3] < 0:  # stop at no bend, and let the others make up for it
            step[3] = -curve.values[3]
            left = before - design[:, 3] * step[3]
            step[:3] = np.linalg.lstsq(design[:, :3], left, rcond=None)[0]
        trials = (FourParameters(x[-1], curve.values + step / 2**half) for half in range(20))
        enough = (1 - CONVERGED**1.5) * (before @ before)
        better = next((one for one in trials if np.sum(misfit(one) ** 2) < enough), None)
        if better is None:
            break
        curve = better
    require(min(curve.values[1:3]) > 0, "The S/N does not rise with the amount.")
    return curve


def four_parameter(data: Calibration) -> Outcome:
    ratios, options = data.ratios, data.options
    curve = fit_four_parameters(ratios)
    x, df = ratios.amount, ratios.size - 4
    rungs = (options.sn_lod_4pl, options.sn_loq_4pl)
    lod, loq = (
        np.where((x[0] / REACH < amount) & (amount < x[-1] * REACH), amount, np.nan)
        for amount in map(curve.amount_at, rungs)
    )

    def ends(amount: Array) -> Array:
        # Each level brings its own scatter, because that of S/N grows with the amount.
        root = np.sqrt(ratios.count)
        pull = curve.gradient(amount) @ np.linalg.pinv(root[:, None] * curve.gradient(x))
        squares = ratios.squares + ratios.count * (ratios.mean - curve.ratio_at(x)) ** 2
        error = np.sqrt(pull**2 @ (squares / ratios.count) * ratios.size / df)
        rise = (curve.ratio_at(amount * 1.001) - curve.ratio_at(amount)) / np.log(1.001)
        return np.asarray(amount * np.exp(t_quantile(TAILS, df) * error / rise))

    return Outcome(
        formula=f"The amounts at S/N {rungs[0]:g} and {rungs[1]:g} on a four-parameter logistic, "
        "S/N = bottom + gain u / (1 + bend u) with u = (x / top level)^power",
        lod=lod,
        loq=loq,
        inputs=dict(zip(("bottom", "gain", "power", "bend"), curve.values, strict=True)),
        df=df,
        bounds=lambda: Bounds(DELTA_METHOD, ends(lod), ends(loq)),
        failure="The fitted curve does not pass this S/N near the levels. Needs lower standards.",
        caution="Its thresholds are an assay's, far below the pharmacopoeias' S/N of 3 and 10.",
    )
