"""How the scatter of the response grows with the amount."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from chromasn.calibration.arrays import Array, minimise, require, total
from chromasn.calibration.distributions import z_tail
from chromasn.calibration.regression import Levels, Line, Shape, evaluate, fit_line

LEAST_DF = 2  # one for the floor and one for the growth
GROWTH_P = 0.1  # lenient, because ignoring real growth does more harm than weighting in vain
KNEE_REACH = 20  # a knee this far outside the levels is as good as none
KNEE_REACH_TO_BLANKS = 1e4  # blanks show the floor, however far below the standards it lies
RIVALS = 300  # knees tried to see which the data leave likely
ISO_PASSES = 3


@dataclass(frozen=True)
class Scatter:
    """Rocke and Lorenzato's two components: variance = floor² (1 + (amount / knee)²).

    Below the knee the SD is constant, and above it the RSD.
    """

    floor: Array
    knee: Array
    line: Line  # weighted by this model
    likelihood: Likelihood
    deviance: Array  # -2 ln likelihood, less a constant
    p_even: Array | float = 1.0  # the chance of so much growth if there were none

    @property
    def df(self) -> int:
        return self.likelihood.df

    @property
    def shape(self) -> Shape:
        return 1.0, 0.0, self.knee**-2.0

    @property
    def grows(self) -> Array:
        return np.asarray(self.p_even < GROWTH_P)

    @property
    def plateau(self) -> Array:
        """The RSD far above the knee, as a fraction."""
        return np.asarray(self.floor / self.knee / self.line.slope)

    def sd_at(self, amount: Array | float) -> Array:
        return np.asarray(self.floor * np.sqrt(evaluate(self.shape, amount)))


@dataclass(frozen=True)
class Likelihood:
    """Blanks add their scatter about their own mean, and so do not pull on the line."""

    levels: Levels
    blanks: Levels | None
    through_zero: bool
    restricted: bool = True  # REML, which allows for the parameters of the line

    @property
    def df(self) -> int:
        of_blanks = self.blanks.size - 1 if self.blanks else 0
        fitted = (1 if self.through_zero else 2) + self.levels.spent
        return of_blanks + self.levels.size - self.restricted * fitted

    @property
    def log_knees(self) -> tuple[float, float]:
        """The range worth searching."""
        amounts = self.levels.amount[self.levels.amount > 0]
        has_blanks = self.blanks or amounts.size < len(self.levels)
        reach = KNEE_REACH_TO_BLANKS if has_blanks else KNEE_REACH
        return np.log(amounts[0] / reach), np.log(amounts[-1] * KNEE_REACH)

    def at(self, log_knee: Array) -> Scatter:
        """The likeliest model with this knee."""
        knee = np.exp(log_knee)
        growth = 1 + (self.levels.amount / knee) ** 2
        line = fit_line(self.levels, growth, self.through_zero)
        squares = line.squares / line.scale + (self.blanks.squares if self.blanks else 0)
        deviance = self.df * np.log(squares) + total(self.levels.count * np.log(growth))
        if self.restricted:
            deviance += np.log(line.leverage) - line.parameters * np.log(line.scale)
        return Scatter(np.sqrt(squares / self.df), knee, line, self, deviance)

    def rivals(self) -> Scatter:
        """One study's models as a stack, from the lowest knee to the highest."""
        return self.at(np.linspace(*self.log_knees, RIVALS)[:, None])

    def best(self) -> Scatter:
        none = np.array([np.inf])
        even = self.at(none)
        require(even.line.df > 0, "Needs more injections than the line has parameters.")
        require(even.line.scatters, "The points lie exactly on a line, so they show no scatter.")
        log_knee = minimise(lambda x: self.at(x).deviance, *self.log_knees, self.levels.mean.ndim)
        gain = (even.deviance - self.at(log_knee).deviance) * (self.df >= LEAST_DF)
        # Growth cannot be negative, so the likelihood-ratio test is one-sided.
        p_even = z_tail(np.sqrt(np.maximum(gain, 0)))
        return replace(self.at(np.where(gain > 1e-9, log_knee, none)), p_even=p_even)


def fit_scatter(
    levels: Levels, blanks: Levels | None = None, through_zero: bool = False
) -> Scatter:
    """Fit the line and both components together. Needs no replicates."""
    return Likelihood(levels, blanks, through_zero).best()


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
