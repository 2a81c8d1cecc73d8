"""The scatter near zero, which sets the limits: one model of standards, blanks and noise.

The variance is floor² + (RSD × response)². Few injections hardly place either part, so no single
fit is trusted and no test picks one: every pair on a grid is weighed by how well it explains the
data. The result moves smoothly with them, and its interval comes from the same weights.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array, require, total
from chromasn.calibration.distributions import TAILS
from chromasn.calibration.noise_sd import NoiseSd
from chromasn.calibration.regression import Levels, Line, fit_line, mandel_test
from chromasn.calibration.scatter import Likelihood

# Standards further up say nothing of the floor, and any bend among them would pass for scatter.
RANGE, LEAST_LEVELS, SURE_SLOPE = 100, 5, 0.1  # times the lowest; the slope's relative SD
BEND_P = 0.05  # lenient, as a top level that is left out in vain costs little
# The RSD far above the limit is logistic in its logarithm: 95 % lie from 0.2 to 32 %.
USUAL_RSD, RSD_SPREAD = 0.025, 0.7
# Blanks may scatter more than the noise, and standards more than blanks. Each does so with this
# chance, and then by a factor whose logarithm is exponential with this mean.
CHANCE_OF_MORE, USUAL_MORE = 0.1, 1.5
SPEAKING = 2.1  # so many standards near the noise begin to speak for themselves
HIDDEN = 3  # a knee this far below the lowest standard leaves the floor a tenth of its variance
# From these chances that the floor is so hidden, its interval reaches zero and it is only a bound.
MAY_BE_HIDDEN, OFTEN_HIDDEN = 0.05, 0.35
# A floor that is seen is the median. As it vanishes, it moves up to a bound that will hold.
QUANTILE_BY_HIDDEN = (0.2, 0.7), (0.5, 0.95)
FLOORS, KNEES = 256, 128
BELOW, ABOVE = 100, 30  # how far the floors reach beyond the SDs that the data show
RSDS = 1e-3, 0.5  # the knees allow at least these with every floor


@dataclass(frozen=True)
class LowEnd:
    """SDs are those of the response."""

    floor: float
    interval: Array  # 95 %
    at_most: bool  # the floor may be hidden under the growing part, so only a bound can be had
    twice_off: float  # the chance that the true floor is over twice this, or that it is under half
    rsd: float  # far above the limit, as a fraction
    knee: float  # for weights; it goes with the likeliest floor, not with a bound
    line: Line  # through the low standards
    df: int

    def sd_at(self, amount: Array | float) -> Array:
        return np.asarray(np.hypot(self.floor, self.rsd * self.line.slope * amount))


def low_levels(levels: Levels) -> Levels:
    """The lowest levels: as many as lie on a line, and at least enough for a sure slope."""
    amounts = levels.amount[levels.amount > 0]
    chosen = None
    for top in amounts[LEAST_LEVELS - 1 :]:
        low = levels[levels.amount <= top]
        if chosen is None:
            line = fit_line(low)
            chosen = low if line.slope_sd < SURE_SLOPE * line.slope else None
        elif top > RANGE * amounts[0] * (1 + 1e-6):
            break
        elif not mandel_test(fit_line(low, amounts[1] ** 2 + low.amount**2))[1] < BEND_P:
            chosen = low
    return chosen or levels


def fit_low_end(likelihood: Likelihood, noise: NoiseSd | None) -> LowEnd:
    """`likelihood` holds the low levels and the blanks of one study."""
    levels, blanks = likelihood.levels, likelihood.blanks
    even = fit_line(levels, through_zero=likelihood.through_zero)
    require(likelihood.df > 0, "Needs more injections than the line has parameters.")
    require(
        not even.df or even.scatters, "The points lie exactly on a line, so they show no scatter."
    )
    require(even.slope > 0, "The response does not rise with the amount.")
    log_floors, log_knees = _grid(likelihood, noise, even)
    chances = weigh(likelihood, noise, log_floors, log_knees)
    cautious, hidden = chances, 0.0
    if not (blanks or noise or levels[levels.amount == 0].scatters.any()):
        lowest = levels.amount[levels.amount > 0][0]
        # No scatter was measured at zero, so ever lower floors may explain the data as well. They
        # count for the interval's low end, but must not pull the limit down.
        cautious = chances / (1 + (lowest / np.exp(log_knees)) ** 2)
        hidden = float(np.sum(chances * (np.exp(log_knees) < lowest / HIDDEN)))
    any_floor, seen_floor = chances.sum(axis=0), cautious.sum(axis=0)
    floor = quantile(log_floors, seen_floor, float(np.interp(hidden, *QUANTILE_BY_HIDDEN)))
    low, high = (
        quantile(log_floors, any_floor, TAILS[0]),
        quantile(log_floors, seen_floor, TAILS[1]),
    )
    near = np.interp(floor + np.log([0.5, 2]), log_floors, np.cumsum(any_floor) - any_floor / 2)
    knee, growth = (
        float(np.exp(np.sum(cautious * log) / cautious.sum()))
        for log in (log_knees, log_floors - log_knees)
    )
    line = fit_line(levels, 1 + (levels.amount / knee) ** 2, likelihood.through_zero)
    require(line.slope > 0, "The response does not rise with the amount.")
    return LowEnd(
        floor=float(np.exp(floor.item())),
        interval=np.exp([low.item(), high.item()]) * [hidden < MAY_BE_HIDDEN, 1],
        at_most=hidden > OFTEN_HIDDEN,
        twice_off=float(max(near[0], 1 - near[1])),
        rsd=growth / line.slope.item(),
        knee=knee,
        line=line,
        df=likelihood.df,
    )


def _grid(likelihood: Likelihood, noise: NoiseSd | None, even: Line) -> tuple[Array, Array]:
    levels, blanks = likelihood.levels, likelihood.blanks
    lowest = levels.amount[levels.amount > 0][0]
    steep = fit_line(levels, np.maximum(levels.amount / lowest, 1) ** 2, even.through_zero)
    sds = [even.residual_sd, steep.residual_sd / np.sqrt(steep.scale)] if even.df else []
    sds += [*([blanks.sd] if blanks else []), *([np.array([noise.sd])] if noise else [])]
    low, high = np.min(sds) / BELOW, np.max(sds) * ABOVE
    slope = even.slope.item()
    knees = low / slope / RSDS[1], max(high / slope / RSDS[0], ABOVE * levels.amount[-1])
    floors = np.geomspace(low, high, FLOORS)
    return np.log(floors), np.log(np.geomspace(*knees, KNEES))[:, None]


def weigh(
    likelihood: Likelihood, noise: NoiseSd | None, log_floors: Array, log_knees: Array
) -> Array:
    """The chance of each knee (first axis) and floor (last axis), for one study or a stack."""
    levels = likelihood.levels
    growth = 1 + (levels.amount / np.exp(log_knees)) ** 2
    line = fit_line(levels, growth, likelihood.through_zero)
    # The restricted likelihood, which allows for the parameters of the line.
    spread = total(levels.count * np.log(growth)) + np.log(line.leverage)
    spread = spread - line.parameters * np.log(line.scale)
    log = _normal(line.squares / line.scale, line.df, log_floors) - spread / 2
    slope = abs(fit_line(levels, through_zero=likelihood.through_zero).slope)
    unusual = abs(log_floors - log_knees - np.log(slope * USUAL_RSD)) / RSD_SPREAD
    log = log - unusual + _known_at_zero(likelihood, noise, slope, log_floors)
    chances = np.exp(log - log.max(axis=(0, -1), keepdims=True)) / (1 + np.exp(-unusual)) ** 2
    return np.asarray(chances / chances.sum(axis=(0, -1), keepdims=True))


def _normal(squares: Array, df: int, log_sd: Array) -> Array:
    """ln likelihood of an SD, given a sum of squares."""
    return np.asarray(-df * log_sd - squares / 2 * np.exp(-2 * log_sd))


def _known_at_zero(
    likelihood: Likelihood, noise: NoiseSd | None, slope: Array, log_floors: Array
) -> Array:
    """ln chance of each floor by the noise and the blanks, before the standards are seen."""
    levels, blanks = likelihood.levels, likelihood.blanks
    log, same = np.zeros(log_floors.size), np.array([1 - CHANCE_OF_MORE])
    if noise:
        log = _or_more(noise.log_chance(log_floors), log_floors, same)
        # Noise holds no error of preparation. Where standards are low enough to show that error,
        # the noise is only their lower bound; where none is, it is the best guess there is.
        near = total(levels.count / (1 + (USUAL_RSD * slope * levels.amount / noise.sd) ** 2))
        same = same * np.exp(-((near / SPEAKING) ** 2))
    if blanks:
        log = log + _normal(blanks.squares, blanks.size - 1, log_floors)
    return _or_more(log, log_floors, same) if noise or blanks else log


def _or_more(log: Array, log_sd: Array, same: Array) -> Array:
    """From the chances of one SD to those of the next, which is the same or greater."""
    rise = log_sd / USUAL_MORE
    more = (
        np.logaddexp.accumulate(log + rise, axis=-1) - rise + np.log(-np.expm1(rise[0] - rise[1]))
    )
    return np.asarray(np.logaddexp(log + np.log(same), more + np.log1p(-same)))


def quantile(grid: Array, weights: Array, share: float) -> Array:
    """Of weights along the last axis, each spread evenly over its cell of an even grid."""
    wanted, upto = share * total(weights), np.cumsum(weights, axis=-1)
    cells = np.clip((wanted - upto + weights) / np.maximum(weights, 1e-300), 0, 1)
    return np.asarray(grid[0] + (total(cells) - 0.5) * (grid[1] - grid[0]))
