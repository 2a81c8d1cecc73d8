"""k σ / b with σ from the calibration line, as ICH Q2 allows, or from baseline noise."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import NotApplicable, require
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels, Line, count_levels, fit_line
from chromasn.limits.estimators.outcome import Bounds, Outcome, k_sigma, with_slope

STEADY_REPLICATES = 5  # with fewer, one lucky level takes most of the weight
INTERCEPT_CAUTION = (
    "The SD of an intercept shrinks with every injection added, though the method gets no better."
)
NOISE_CAUTION = (
    "Predicted from baseline noise alone: it leaves out preparation and injection error."
)


def scattered(line: Line) -> Line:
    """The line, provided that it has a residual SD."""
    is_spread = line.through_zero or count_levels(line.levels.amount) > 1
    require(is_spread, "Needs standards at two levels or more.")
    require(line.df > 0, "Needs at least three injections of standards.")
    require(line.scatters, "The points lie exactly on a line, so they show no scatter.")
    return line


def even(data: Calibration) -> bool:
    """Whether the scatter is constant, which makes the ordinary residual variance a chi-square."""
    return data.response.ndim == 1 and not data.scatter.grows.item()


def ols_residual(data: Calibration) -> Outcome:
    line = scattered(data.ols)
    meaning = "the residual SD of the ordinary line"
    return k_sigma(data, line, line.residual_sd, meaning, line.df, chi_square=even(data))


def ols_intercept(data: Calibration) -> Outcome:
    return _intercept(data, scattered(data.ols), "ordinary line", even(data))


def wls_residual(data: Calibration) -> Outcome:
    line = scattered(data.wls)
    meaning = f"the residual SD of the line weighted by {data.weights}"
    few = data.weights == "replicates" and line.levels.count.min() < STEADY_REPLICATES
    caution = "Weights from so few replicates are erratic, and make this limit read low." * int(few)
    return k_sigma(
        data, line, line.residual_sd, meaning, line.df, chi_square=False, caution=caution
    )


def wls_intercept(data: Calibration) -> Outcome:
    return _intercept(data, scattered(data.wls), f"line weighted by {data.weights}", False)


def _intercept(data: Calibration, line: Line, name: str, chi_square: bool) -> Outcome:
    require(not line.through_zero, "A line through zero has no intercept.")
    meaning = f"the SD of the intercept of the {name}"
    outcome = k_sigma(data, line, line.intercept_sd, meaning, line.df, chi_square=chi_square)
    return replace(outcome, caution=INTERCEPT_CAUTION)


def curve_intercepts(data: Calibration) -> Outcome:
    in_line = np.isin(data.amount, data.points.amount)
    names = np.unique(data.curve[np.isfinite(data.curve) & in_line])
    rows = [in_line & (data.curve == name) for name in names]
    curves = [Levels.of(data.amount[own], data.response[..., own]) for own in rows]
    lines = [fit_line(curve) for curve in curves if len(curve) >= 2]
    require(len(lines) >= 2, "Needs several calibration curves, named in a 'curve' column.")
    intercepts = np.array([line.intercept for line in lines])
    sigma = intercepts.std(axis=0, ddof=1)
    require(scattered(data.ols).residual_sd < 1e6 * sigma, "The curves have the same intercept.")
    slope = np.mean([line.slope for line in lines], axis=0)
    mean = replace(data.ols, slope=slope, intercept=intercepts.mean(axis=0))
    meaning = f"the SD of the intercepts of {len(lines)} curves, b their mean slope"
    return k_sigma(data, mean, sigma, meaning, len(lines) - 1, chi_square=True)


def baseline_noise(data: Calibration) -> Outcome:
    if (noise := data.noise) is None:
        raise NotApplicable("Needs the chromatograms of a blank and a standard: use 'validate'.")
    ich = replace(data, options=replace(data.options, convention="ich"))
    meaning = "the SD of the area that the baseline noise predicts"
    df = noise.degrees_of_freedom
    outcome = k_sigma(ich, data.line, np.array([noise.sd]), meaning, df or 0, chi_square=False)

    def bounds() -> Bounds:
        lod = outcome.lod * with_slope(noise.factors, data.line)
        method = "that of the predicted SD, widened by the uncertainty of the slope"
        return Bounds(method, lod, lod * data.options.k_loq / data.options.k_lod)

    return replace(outcome, df=df, bounds=bounds, caution=NOISE_CAUTION)
