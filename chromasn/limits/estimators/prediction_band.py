"""Limits from the prediction band of the line: DIN 32645, ISO 11843-2 and Hubaux-Vos."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.distributions import limit_factors, noncentrality, t_quantile
from chromasn.calibration.inverse_prediction import Band
from chromasn.calibration.model import Calibration
from chromasn.calibration.options import Options
from chromasn.calibration.regression import EVEN, Line, Shape, evaluate, fit_line
from chromasn.limits.estimators.outcome import CHI_SQUARE, Bounds, Outcome, with_slope
from chromasn.limits.estimators.regression_sd import even, scattered

DIN_K = 3  # at the LOQ, the interval of a result is a third of the result
ISO_UPDATES = 3
SD_OF_RESULT = "s(x) is the SD of a result read off the line at amount x"
NO_CROSSING = "The prediction band is too wide ever to reach this limit."


Rule = Callable[[Band, Options], Outcome]


def din(band: Band, options: Options) -> Outcome:
    critical = band.critical(options.alpha)
    return Outcome(
        formula=f"LOD = (t(1-α) + t(1-β)) s(0); LOQ solves x = 3 t(1-α/2) s(x); {SD_OF_RESULT}",
        lod=critical + band.critical(options.beta),
        loq=band.crossing(0, DIN_K * t_quantile(1 - options.alpha / 2, band.df)),
        critical=critical,
    )


def iso(band: Band, options: Options) -> Outcome:
    return Outcome(
        formula=f"LOD = δ(df, α, β) s(0), with δ from the non-central t; {SD_OF_RESULT}",
        lod=noncentrality(band.df, options.alpha, options.beta) * band.sd_at(0),
        critical=band.critical(options.alpha),
    )


def hubaux_vos(band: Band, options: Options) -> Outcome:
    critical = band.critical(options.alpha)
    return Outcome(
        formula=f"LOD solves x = t(1-α) s(0) + t(1-β) s(x); {SD_OF_RESULT}",
        lod=band.crossing(critical, t_quantile(1 - options.beta, band.df)),
        critical=critical,
    )


def ordinary(rule: Rule, data: Calibration) -> Outcome:
    line = scattered(data.ols)
    band = Band.around(line, EVEN, data.options.sample_replicates)

    def bounds() -> Bounds:
        a, b, c = (term * with_slope(limit_factors(line.df), line) ** 2 for term in band.variance)
        ends = rule(Band((a, b, c), line.df), data.options)
        return Bounds(CHI_SQUARE, ends.lod, ends.loq)

    outcome = _described(rule(band, data.options), line, data, {"sigma": line.residual_sd})
    return replace(outcome, bounds=bounds if even(data) else None)


def weighted(rule: Rule, data: Calibration) -> Outcome:
    line, shape, inputs = _weighted_line(data)
    outcome = rule(Band.around(line, shape, data.options.sample_replicates), data.options)
    formula = f"{outcome.formula}, weighted by SD = c + d x"
    return _described(replace(outcome, formula=formula), line, data, inputs)


def iso_weighted(data: Calibration) -> Outcome:
    """The standard takes c + d x as the true SD, and keeps the line's variance as it is at zero."""
    (line, shape, inputs), options = _weighted_line(data), data.options
    a, b, c = (term / options.sample_replicates / line.slope**2 for term in shape)
    band = Band((a + (line.intercept_sd / line.slope) ** 2, b, c), line.df)
    delta = noncentrality(line.df, options.alpha, options.beta)
    lod = delta * band.sd_at(0)
    for _ in range(ISO_UPDATES):
        lod = delta * band.sd_at(lod)
    outcome = Outcome(
        formula="LOD = (δ / b) √((c + d LOD)²/m + variance of the intercept), updated three times",
        lod=np.where(delta**2 * c < 1, lod, np.nan),  # else the updates run away
        critical=band.critical(options.alpha),
    )
    return _described(outcome, line, data, {**inputs, "delta": delta})


def _weighted_line(data: Calibration) -> tuple[Line, Shape, dict[str, Array | float]]:
    c, d = data.linear_sd
    shape = (c**2, 2 * c * d, d**2)
    line = fit_line(data.points, evaluate(shape, data.points.amount), data.options.through_zero)
    return line, shape, {"c": c, "d": d}


def _described(
    outcome: Outcome, line: Line, data: Calibration, inputs: dict[str, Array | float]
) -> Outcome:
    options = data.options
    risks = {"alpha": options.alpha, "beta": options.beta, "m": options.sample_replicates}
    inputs = {**inputs, "slope": line.slope, "intercept": line.intercept, **risks}
    return replace(outcome, inputs=inputs, df=line.df, failure=NO_CROSSING)
