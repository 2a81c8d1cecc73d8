"""The three shapes of a calibration curve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.options import Model
from chromasn.display import figure

PARAMETERS = {"line": 2, "quadratic": 3, "log-log": 2}


def equation(model: Model, a: float, b: float, c: float) -> str:
    x, y = ("ln x", "ln y") if model == "log-log" else ("x", "y")
    terms = [(c, 5, " x²"), (b, 5, f" {x}"), (a, 4, "")]
    text = " + ".join(figure(value, digits) + name for value, digits, name in terms if value)
    return f"{y} = {text.replace('+ -', '- ')}"


@dataclass(frozen=True)
class Curve:
    """y = a + b x + c x², or for "log-log" ln y = a + b ln x, which is mirrored below zero."""

    model: Model
    coefficients: Array  # a, b and c
    lowest: float  # the lowest standard's amount

    @property
    def is_log(self) -> bool:
        return self.model == "log-log"

    @property
    def background(self) -> float:
        """The response to nothing."""
        return 0.0 if self.is_log else float(self.coefficients[0])

    @property
    def turn(self) -> float:
        """The amount beyond which the response falls."""
        _, b, c = self.coefficients.tolist()
        return float(-b / (2 * c)) if c < 0 else np.inf

    def response_at(self, amount: Array | float) -> Array:
        a, b, c = self.coefficients
        if self.is_log:
            return np.asarray(np.sign(amount) * np.exp(a) * np.abs(amount) ** b)
        return np.asarray(a + amount * (b + c * amount))

    def amount_at(self, response: Array | float) -> Array:
        """On the rising branch. A response that a parabola never reaches lies beyond its turn."""
        a, b, c = self.coefficients
        if self.is_log:
            return np.asarray(np.sign(response) * (np.abs(response) / np.exp(a)) ** (1 / b))
        net = response - a
        return np.asarray(2 * net / (b + np.sqrt(np.maximum(b**2 + 4 * c * net, 0))))

    def gradient(self, amount: Array) -> Array:
        """How the response changes with each coefficient, along a new last axis."""
        if self.is_log:
            logs = np.log(np.where(amount > 0, amount, 1))
            return np.asarray(self.response_at(amount)[:, None] * logs[:, None] ** [0, 1, 2])
        return np.asarray(amount[:, None] ** [0, 1, 2])

    def size(self, amount: Array) -> Array:
        """What the scatter grows with, as an amount: a power law's response outruns its amount."""
        if self.is_log:
            return np.asarray(self.lowest * (amount / self.lowest) ** self.coefficients[1])
        return amount

    def miss(self, amount: Array, response: Array) -> Array:
        """The residuals as they are fitted, in units of the response."""
        fitted = self.response_at(amount)
        return np.asarray(fitted * np.log(response / fitted) if self.is_log else response - fitted)
