"""How sure an amount is that was read back from its response."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.distributions import t_quantile
from chromasn.calibration.regression import Line, Shape, evaluate


@dataclass(frozen=True)
class Band:
    """The variance of an amount read off a line, as a quadratic in that amount."""

    variance: Shape
    df: int

    @classmethod
    def around(cls, line: Line, shape: Shape, replicates: int) -> Band:
        """For the mean of so many replicates. `shape` is what the line was weighted by."""
        residual = line.residual_sd**2
        sample = residual / line.scale / replicates
        a, b, c = (
            (sample * own + residual * fitted) / line.slope**2
            for own, fitted in zip(shape, line.uncertainty, strict=True)
        )
        return cls((a, b, c), line.df)

    def sd_at(self, amount: Array | float) -> Array:
        return np.asarray(np.sqrt(evaluate(self.variance, amount)))

    def crossing(self, start: Array | float, multiple: Array) -> Array:
        """The smallest x with x = start + multiple × s(x), which squares to a quadratic."""
        _, linear, square = self.variance
        a = 1 - multiple**2 * square
        b = multiple**2 * (linear + 2 * start * square)
        c = (multiple * self.sd_at(start)) ** 2
        step = 2 * c / (np.sqrt(b**2 + 4 * a * c) - b)
        return np.where(step > 0, start + step, np.nan)

    def critical(self, alpha: float) -> Array:
        return np.asarray(t_quantile(1 - alpha, self.df) * self.sd_at(0))
