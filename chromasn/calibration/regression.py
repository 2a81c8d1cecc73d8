"""Weighted straight lines through replicated levels, and the tests on them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chromasn.calibration.arrays import Array, total
from chromasn.calibration.distributions import f_tail

ROUNDING = 1e-11  # scatter below this share of the response is the arithmetic's, not the data's
ONE_LEVEL = 1.2  # amounts within this factor, as weighings of one standard, place no line

# A variance as a function of the amount x: the coefficients of 1, x and x².
Shape = tuple[Array | float, Array | float, Array | float]
EVEN: Shape = (1.0, 0.0, 0.0)


def evaluate(shape: Shape, amount: Array | float) -> Array:
    return np.asarray(shape[0] + amount * (shape[1] + amount * shape[2]))


def level_numbers(amount: Array, within: float = ONE_LEVEL) -> Array:
    """Each amount's level, from 0 up. A level reaches this factor above its lowest amount."""
    starts: list[float] = []
    for one in np.unique(amount).tolist():
        if not starts or one > within * starts[-1]:
            starts.append(one)
    return np.asarray(np.searchsorted(starts, amount, side="right") - 1)


def count_levels(amount: Array) -> int:
    """Close amounts count one by one, if together they span more than one level."""
    amounts = set(amount.tolist())
    return len(amounts) if amounts and max(amounts) > ONE_LEVEL * min(amounts) else 1


@dataclass(frozen=True)
class Levels:
    """Injections grouped by amount, in rising order. Nothing that a regression needs is lost."""

    amount: Array
    count: Array
    mean: Array
    squares: Array  # the sum of squares about each mean
    spent: int = 0  # degrees of freedom that went into straightening the means

    @classmethod
    def of(cls, amount: Array, values: Array) -> Levels:
        """Group the values that are numbers. `amount` is sorted."""
        known = np.isfinite(values).reshape(-1, amount.size)[0]
        if not known.all():
            amount, values = amount[known], values[..., known]
        edges = np.flatnonzero(np.diff(amount, prepend=-np.inf, append=np.inf))
        first, count = edges[:-1], edges[1:] - edges[:-1]
        amounts = amount[first]
        mean = np.add.reduceat(values, first, axis=-1) / count
        deviation = values - np.repeat(mean, count, axis=-1)
        deviation[abs(deviation) <= ROUNDING * abs(values)] = 0
        return cls(amounts, count, mean, np.add.reduceat(deviation**2, first, axis=-1))

    def __len__(self) -> int:
        return self.amount.size

    def __getitem__(self, which: Array | slice) -> Levels:
        mean, squares = self.mean[..., which], self.squares[..., which]
        return Levels(self.amount[which], self.count[which], mean, squares, self.spent)

    @cached_property
    def size(self) -> int:
        return int(self.count.sum())

    @property
    def sd(self) -> Array:
        return np.asarray(np.sqrt(self.squares / (self.count - 1)))

    @property
    def scatters(self) -> Array:
        """Which levels have replicates that differ."""
        return np.asarray(np.any(self.squares > 0, axis=tuple(range(self.squares.ndim - 1))))


@dataclass(frozen=True)
class Line:
    """y = intercept + slope x. Through zero, the centre and its variance are zero."""

    levels: Levels
    weight: Array  # of one injection at each level; all injections' sum to their number
    scale: Array  # weight = scale / the variance that was given
    through_zero: bool
    slope: Array
    intercept: Array
    centre: Array
    leverage: Array  # Σ w (x - centre)²
    misfit: Array  # weighted sum of squares of the level means about the line
    pure_error: Array  # and of the replicates about their means

    @property
    def parameters(self) -> int:
        return 1 if self.through_zero else 2

    @property
    def df(self) -> int:
        return max(self.levels.size - self.parameters - self.levels.spent, 0)

    @property
    def squares(self) -> Array:
        return np.asarray(self.misfit + self.pure_error)

    @property
    def residual_sd(self) -> Array:
        return np.asarray(np.sqrt(self.squares / (self.df or np.nan)))

    @property
    def slope_sd(self) -> Array:
        return np.asarray(self.residual_sd / np.sqrt(self.leverage))

    @property
    def intercept_sd(self) -> Array:
        return self.sd_at(0)

    @property
    def scatters(self) -> Array:
        return np.asarray(self.residual_sd > ROUNDING * abs(self.slope) * self.levels.amount[-1])

    @property
    def uncertainty(self) -> Shape:
        """The variance of the fitted response, in units of the residual variance."""
        at_centre = 0 if self.through_zero else 1 / self.levels.size
        square = 1 / self.leverage
        return at_centre + self.centre**2 * square, -2 * self.centre * square, square

    def sd_at(self, amount: Array | float) -> Array:
        """The SD of the fitted response."""
        return np.asarray(self.residual_sd * np.sqrt(evaluate(self.uncertainty, amount)))

    def response_at(self, amount: Array | float) -> Array:
        return np.asarray(self.intercept + self.slope * amount)

    def amount_at(self, response: Array | float) -> Array:
        return np.asarray((response - self.intercept) / self.slope)


def fit_line(levels: Levels, variance: Array | float = 1.0, through_zero: bool = False) -> Line:
    """Least squares on the single injections, given each level's relative variance."""
    x, y = levels.amount, levels.mean
    scale = levels.size / total(levels.count / variance)
    weight = scale / variance * np.ones(len(levels))
    mass = weight * levels.count
    share = 0 if through_zero else 1 / levels.size
    centre, height = share * total(mass * x), share * total(mass * y)
    dx, dy = x - centre, y - height
    leverage = total(mass * dx**2)
    slope = total(mass * dx * dy) / leverage
    misfit, pure = total(mass * (dy - slope * dx) ** 2), total(weight * levels.squares)
    intercept = height - slope * centre
    return Line(
        levels, weight, scale, through_zero, slope, intercept, centre, leverage, misfit, pure
    )


def f_test(gain: Array, df_gain: int, error: Array, df_error: int) -> tuple[Array, Array]:
    """F and its p-value; NaN where there is nothing to test with."""
    usable = (error > 0) & (df_gain > 0) & (df_error > 0)
    f = np.where(usable, gain * df_error / (error * df_gain), np.nan)
    return f, f_tail(f, df_gain, df_error)


def regression_test(line: Line) -> tuple[Array, Array]:
    return f_test(line.slope**2 * line.leverage, 1, line.squares * line.scatters, line.df)


def lack_of_fit_test(line: Line) -> tuple[Array, Array]:
    """Whether the level means miss the line by more than the replicates explain."""
    levels = line.levels
    spare = len(levels) - line.parameters - levels.spent
    return f_test(line.misfit, spare, line.pure_error, levels.size - len(levels))


def mandel_test(line: Line) -> tuple[Array, Array]:
    """Whether a parabola fits better: what x² adds once the line has been taken out of it."""
    levels, x = line.levels, line.levels.amount
    squared = Levels(x, levels.count, (x - line.centre) ** 2, np.zeros(x.size))
    bend = squared.mean - fit_line(squared, 1 / line.weight, line.through_zero).response_at(x)
    mass = line.weight * levels.count
    gain = total(mass * bend * (levels.mean - line.response_at(x))) ** 2 / total(mass * bend**2)
    df_gain = int(len(levels) > line.parameters)
    return f_test(gain, df_gain, (line.squares - gain) * line.scatters, line.df - 1)
