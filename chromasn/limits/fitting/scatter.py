"""How the scatter of the response grows with the amount."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.limits.arrays import Array, minimise, require, total
from chromasn.limits.distributions import z_tail
from chromasn.limits.fitting.regression import Levels, Line, Shape, evaluate, fit_line

LEAST_DF = 2  # one for the floor and one for the growth
GROWTH_P = 0.1  # lenient, because ignoring real growth does more harm than weighting in vain
KNEE_REACH = 20  # a knee this far outside the levels is as good as none
KNEE_REACH_TO_BLANKS = 1e4  # blanks show the floor, however far below the standards it lies
ISO_PASSES = 3


@dataclass(frozen=True)
class Scatter:
    """Rocke and Lorenzato's two components: variance = floor² (1 + (amount / knee)²).

    Below the knee the SD is constant, and above it the RSD.
    """

    floor: Array
    knee: Array
    line: Line  # weighted by this model
    df: int
    p_even: Array  # the chance of so much growth if there were none

    @property
    def shape(self) -> Shape:
        return 1.0, 0.0, self.knee**-2.0

    @property
    def grows(self) -> Array:
        return np.asarray(self.p_even < GROWTH_P)

    def sd_at(self, amount: Array | float) -> Array:
        return np.asarray(self.floor * np.sqrt(evaluate(self.shape, amount)))


def fit_scatter(
    levels: Levels, blanks: Levels | None = None, through_zero: bool = False, *, reml: bool = True
) -> Scatter:
    """Fit the line and both components by restricted maximum likelihood. Needs no replicates.

    Blanks add their scatter about their own mean, and so do not pull on the line.
    """
    blank_df, blank_squares = (blanks.size - 1, blanks.squares) if blanks else (0, 0.0)
    even = fit_line(levels, 1.0, through_zero)
    require(even.df > 0, "Needs more injections than the line has parameters.")
    require(even.scatters, "The points lie exactly on a line, so they show no scatter.")
    df = blank_df + (even.df if reml else levels.size)

    def fit(log_knee: Array) -> tuple[Line, Array]:
        line = fit_line(levels, 1 + (levels.amount / np.exp(log_knee)) ** 2, through_zero)
        return line, (line.squares / line.scale + blank_squares) / df

    def deviance(log_knee: Array) -> Array:
        line, floor_variance = fit(log_knee)
        spread = total(levels.count * np.log(line.scale / line.weight))
        information = np.log(line.leverage) - line.parameters * np.log(line.scale)
        return np.asarray(df * np.log(floor_variance) + spread + reml * information)

    none = np.array([np.inf])
    amounts = levels.amount[levels.amount > 0]
    reach = KNEE_REACH_TO_BLANKS if blanks or amounts.size < len(levels) else KNEE_REACH
    best = minimise(deviance, np.log(amounts[0] / reach), np.log(amounts[-1] * KNEE_REACH))
    gain = (deviance(none) - deviance(best)) * (df >= LEAST_DF)
    best = np.where(gain > 1e-9, best, none)
    line, floor_variance = fit(best)
    # Growth cannot be negative, so the likelihood-ratio test is one-sided.
    p_even = z_tail(np.sqrt(np.maximum(gain, 0)))
    return Scatter(np.sqrt(floor_variance), np.exp(best), line, df, p_even)


def fit_linear_sd(levels: Levels) -> tuple[Array, Array]:
    """c and d of ISO 11843-2's SD = c + d × amount, each pass weighted by the one before."""
    levels = levels[levels.scatters]
    require(len(levels) >= 3, "Needs three levels with replicates that differ.")
    sds = Levels(levels.amount, np.ones(len(levels)), levels.sd, np.zeros(len(levels)))
    expected = sds.mean
    for _ in range(ISO_PASSES):
        line = fit_line(sds, expected**2)
        expected = line.response_at(sds.amount)
    sound = (line.intercept > 0) & (expected[..., -1:] > 0)
    require(sound, "The line through the levels' SDs reaches zero. Needs blanks or lower levels.")
    return np.where(sound, line.intercept, np.nan), line.slope
