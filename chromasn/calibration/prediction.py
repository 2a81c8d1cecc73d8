"""How far a new response may lie from its curve.

The textbook interval takes its weights for true and every injection for a preparation of its own.
A few standards prove neither. So each way in which the scatter may grow, and each share of it that
a vial's injections may have in common, is weighed by how well it explains the standards.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.day_curve import DayCurve
from chromasn.calibration.distributions import TAILS, t_quantile, t_tails
from chromasn.calibration.regression import ROUNDING, Shape, evaluate

KNEES, BELOW, ABOVE = 16, 10, 2  # so many, from this far below the standards to this far above
CHANCE_OF_EVEN, EVEN_KNEE = 0.3, 100  # a further knee, so far above that the scatter does not grow
SHARED, SELDOM = (1, 2, 4, 8, 16), 8  # a vial's SD over an injection's; ever rarer above this
# The chance that a vial has an error of its own, where the sheet names vials and where it does not.
CHANCE_OF_SHARED = {True: 0.95, False: 0.5}
WORTH_IT = 1.05  # an interval that would be less than this much wider stays the textbook's
_LOG_T = np.linspace(-8, 8, 321)


@dataclass(frozen=True)
class Scatters:
    """Rival models, one a row. The first is the textbook's, with the weights of the fit."""

    own: Shape  # the relative variance of one injection
    shared: Shape  # and that which a vial's injections have in common
    knee: Array
    chance: Array
    unit: Array  # the variance that each takes for 1
    df: int
    inverse: Sequence[Array]  # for each day, the relative covariance of its figures
    shift: Sequence[Array]  # and how far each model would move them

    @property
    def likely_knee(self) -> float:
        return float(np.exp(self.chance @ np.log(self.knee)))

    def curve_variance(self, day: int, gradient: Array) -> Array:
        return np.asarray(self.unit * (self.inverse[day] @ gradient @ gradient))

    def half_width(self, day: int, gradient: Array, size: float, replicates: float) -> float:
        """Of the 95 % interval, for the mean of one preparation's injections."""
        new = (evaluate(self.own, size) / replicates + evaluate(self.shared, size))[:, 0]
        variance = self.unit * new + self.curve_variance(day, gradient)
        log_sd = np.log(variance + (self.shift[day] @ gradient) ** 2) / 2
        t, tails = _tails(self.df)
        likely = self.chance > 1e-4
        trials = np.linspace(log_sd[likely].max() + 0.01, log_sd[likely].min(), 24) + np.log(t)
        outside = np.interp(trials[:, None] - log_sd[likely], _LOG_T, tails) @ self.chance[likely]
        width = np.exp(np.interp(2 * TAILS[0], outside, trials))
        textbook = t * np.sqrt(variance[0])
        return float(width if width > WORTH_IT * textbook else textbook)


@cache
def _tails(df: int) -> tuple[float, Array]:
    return float(t_quantile(TAILS[1], df)), t_tails(np.exp(_LOG_T), df)


def weigh_scatters(days: Sequence[DayCurve], shape: Shape, named_vials: bool) -> Scatters | None:
    """By the restricted likelihood of all the days together. None if nothing scatters."""
    sizes = np.concatenate([day.curve.size(day.standards.amount) for day in days])
    df = sum(day.df for day in days)
    if df < 1 or all(abs(d.misses).max() <= ROUNDING * d.standards.response.max() for d in days):
        return None
    injections_again = sum(d.standards.vial.size - np.unique(d.standards.vial).size for d in days)
    chance = CHANCE_OF_SHARED[named_vials] * (0 < injections_again < df)
    own, shared, knee, prior = _rivals(sizes[sizes > 0], shape, chance)
    logs, squares, inverses, shifts = zip(*(_refit(day, own, shared) for day in days), strict=True)
    unit = np.sum(squares, axis=0) / df
    log = np.log(prior) - (np.sum(logs, axis=0) + df * np.log(unit)) / 2
    chances = np.nan_to_num(np.exp(log - np.nanmax(log)))
    return Scatters(own, shared, knee, chances / chances.sum(), unit, df, inverses, shifts)


def _rivals(sizes: Array, shape: Shape, chance: float) -> tuple[Shape, Shape, Array, Array]:
    """A vial's error is in proportion to the amount, or else to an injection's own error."""
    ratios = np.square(SHARED if chance else ())
    at_zero, growing = np.r_[0, 0 * ratios, ratios], np.r_[0, ratios, ratios]
    usual = 1 / (1 + growing[1:] / SELDOM**2)
    prior = np.r_[1 - chance, chance * usual / usual.sum()]
    knees = np.r_[
        np.geomspace(sizes.min() / BELOW, sizes.max() * ABOVE, KNEES), sizes.max() * EVEN_KNEE
    ]
    of_knees = np.r_[np.full(KNEES, (1 - CHANCE_OF_EVEN) / KNEES), CHANCE_OF_EVEN]
    knee = np.repeat(knees, prior.size)

    def column(first: Array | float, others: Array) -> Array:
        return np.asarray(np.r_[first, np.resize(others, knee.size)][:, None])

    zero = np.zeros(1)
    own = column(shape[0], zero + 1), column(shape[1], zero), column(shape[2], knee**-2)
    shared = column(0, at_zero), 0.0, column(0, np.tile(growing, knees.size) / knee**2)
    return own, shared, column(1, knee)[:, 0], np.r_[0, np.outer(of_knees, prior).ravel()]


def _refit(day: DayCurve, own: Shape, shared: Shape) -> tuple[Array, Array, Array, Array]:
    """Generalised least squares under each model, from the sums within and between vials."""
    points = day.standards
    rows = np.column_stack([day.gradient(points.amount, points.order), day.misses])
    _, first, vial, count = np.unique(points.vial, True, True, True)
    member = vial == np.arange(count.size)[:, None]
    means = member @ rows / count[:, None]
    about = rows - means[vial]
    size = day.curve.size(points.amount[first])
    within = evaluate(own, size)
    between = within / count + evaluate(shared, size)
    sums = np.tensordot(1 / within[:, vial], about[:, :, None] * about[:, None], 1)
    sums += np.tensordot(1 / between, means[:, :, None] * means[:, None], 1)
    normal, cross = sums[:, :-1, :-1], sums[:, :-1, -1]
    scale = np.sqrt(np.einsum("kii->ki", normal))
    scale = scale[:, :, None] * scale[:, None]
    inverse = np.linalg.inv(normal / scale) / scale
    shift = np.einsum("kij,kj->ki", inverse, cross)
    logs = np.log(within) @ (count - 1) + np.log(between).sum(axis=1) + np.linalg.slogdet(normal)[1]
    return logs, sums[:, -1, -1] - np.sum(shift * cross, axis=1), inverse, shift
