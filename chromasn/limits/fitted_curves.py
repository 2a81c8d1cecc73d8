"""The fitted curves as points, for drawing. Each raises `NotApplicable` if the data give none."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from chromasn.calibration.arrays import Array
from chromasn.calibration.distributions import TAILS, t_quantile, z_quantile
from chromasn.calibration.model import Calibration
from chromasn.limits.estimators.detection_rate import rates_by_level
from chromasn.limits.estimators.logistic import fit_four_parameters
from chromasn.limits.estimators.precision import fit_profile
from chromasn.limits.estimators.signal_to_noise import ratio_line
from chromasn.limits.intervals import estimate_one
from chromasn.limits.result import Estimate, Limits


@dataclass(frozen=True)
class Bands:
    """The curve that samples are read from, and the half-widths of its 95 % bands."""

    response: Array
    confidence: Array
    prediction: Array  # for one injection


@np.errstate(all="ignore")
def calibration_bands(data: Calibration, amount: Array) -> Bands:
    """With several days, the injections lie about curves that scatter in their turn."""
    curves = data.curves
    fitted, scatters = curves.pooled.curve.response_at(amount), curves.scatters
    if scatters is None:
        return Bands(fitted, amount * np.nan, amount * np.nan)
    first, days = next(iter(curves.days)), [day.curve for day in curves.days.values()]
    own = np.array([curves.half_width(x, first, np.nan) for x in amount.tolist()])
    of_days = z_quantile(TAILS[1]) * np.std([day.response_at(amount) for day in days], axis=0)
    of_curve = np.full(amount.size, np.nan)
    if len(curves.days) == 1:
        gradients = curves.of(None).gradient(amount, amount * np.nan)
        variance = [scatters.curve_variance(0, gradient)[0] for gradient in gradients]
        of_curve = t_quantile(TAILS[1], scatters.df) * np.sqrt(variance)
    return Bands(fitted, of_curve, np.hypot(own, of_days))


def day_curves(data: Calibration, amount: Array) -> dict[str, Array]:
    """The responses on each day's own curve; none unless there are several."""
    return {name: day.curve.response_at(amount) for name, day in data.curves.days.items() if name}


@np.errstate(all="ignore")
def rsd_curve(data: Calibration, amount: Array) -> tuple[Array, Array, Array]:
    """The levels, their RSDs as the profile took them, and the fitted RSD; in per cent."""
    profile = fit_profile(data)
    return profile.levels.amount, 100 * profile.rsd, 100 * profile.rsd_at(amount)


@np.errstate(all="ignore")
def ratio_on_line(data: Calibration, amount: Array) -> Array:
    return ratio_line(data).response_at(amount)


@np.errstate(all="ignore")
def ratio_on_logistic(data: Calibration, amount: Array) -> Array:
    return fit_four_parameters(data.ratios).ratio_at(amount)


def detection_curve(limits: Limits, amount: Array) -> tuple[Array, Array, Array]:
    """The levels, how often each was found, and the fitted rate; in per cent."""
    rates, fit = rates_by_level(limits.calibration), limits["detection-rate"].inputs
    link = special.ndtr if limits.options.detection_link == "probit" else special.expit
    fitted = link(fit["intercept"] + fit["slope"] * np.log(amount))
    return rates.amount, 100 * rates.mean, 100 * fitted


def blank_amounts(data: Calibration) -> Array:
    blanks = data.response[data.amount == 0]
    return data.line.amount_at(blanks[np.isfinite(blanks)])


@np.errstate(all="ignore")
def each_curve(data: Calibration) -> dict[str, Estimate]:
    """The residual SD's limits of each named calibration curve alone, as the SOP lists them."""
    curves = {name: data.curve == number for number, name in enumerate(data.curve_names)}
    return {
        name: estimate_one("ols-residual", data.only(rows))
        for name, rows in curves.items()
        if rows.any()
    }
