"""One day's curve, and how its sensitivity moves between the brackets of standards."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.curve import Curve
from chromasn.calibration.regression import Shape, evaluate

STEPS = 20  # at most; a polynomial with no drift needs one
SETTLED = 1e-10  # of the response


@dataclass(frozen=True)
class Standards:
    """The points of a fit. Those with the same `vial` may share an error of preparation."""

    amount: Array
    response: Array
    order: Array  # of injection
    vial: Array

    def __getitem__(self, rows: Array) -> Standards:
        return Standards(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True)
class DayCurve:
    """response = gain(order) × curve(amount). The gain is 1 on average, or throughout."""

    curve: Curve
    free: Array  # each column is a way in which the fit may move the coefficients
    standards: Standards
    brackets: Array = field(default_factory=lambda: np.zeros(0))  # their orders of injection
    gains: Array = field(default_factory=lambda: np.zeros(0))  # the later ones', less the first's

    @property
    def df(self) -> int:
        return int(self.standards.amount.size - self.free.shape[1] - self.gains.size)

    def is_bracketed(self, order: float) -> bool:
        orders = self.standards.order
        return bool(self.gains.size and orders.min() <= order <= orders.max())

    def gain_at(self, order: Array) -> Array:
        return np.asarray(1 + self._shares(order) @ self.gains)

    @property
    def trend(self) -> Array:
        """The standards' gains on one straight line. A bracket's own would hide its scatter."""
        order = self.standards.order
        if not (self.gains.size and self.df):
            return np.ones(order.size)
        return np.asarray(np.polyval(np.polyfit(order, self.gain_at(order), 1), order))

    def gradient(self, amount: Array, order: Array) -> Array:
        """How the response changes with each figure that was fitted."""
        of_curve = self.gain_at(order)[:, None] * self.curve.gradient(amount) @ self.free
        return np.hstack([of_curve, self.curve.response_at(amount)[:, None] * self._shares(order)])

    @property
    def misses(self) -> Array:
        gain = self.gain_at(self.standards.order)
        misses = self.curve.miss(self.standards.amount, self.standards.response / gain)
        return np.asarray(gain * misses)

    def _shares(self, order: Array) -> Array:
        """Of each bracket in the gain. Beyond the outer standards the gain stays as it was."""
        if not self.gains.size:
            return np.zeros((order.size, 0))
        own, at = self.standards.order, self.brackets
        times = np.clip(np.concatenate([order, own]), own.min(), own.max())
        after = np.clip(np.searchsorted(at, times), 1, at.size - 1)
        part = ((times - at[after - 1]) / (at[after] - at[after - 1]))[:, None]
        shares = np.eye(at.size)[after] * part + np.eye(at.size)[after - 1] * (1 - part)
        centred: Array = np.nan_to_num(shares[: order.size] - shares[order.size :].mean(axis=0))
        return centred[:, 1:]


def fit_day(start: DayCurve, shape: Shape, bracket: Array | None = None) -> DayCurve:
    """Weighted least squares. `bracket` numbers each standard's group, to follow drift by.

    Groups that are too thin for a gain of their own give one straight trend, or else none.
    """
    day = _settled(start, shape) or start
    if bracket is not None and np.ptp(bracket):
        points = day.standards
        weight = day.curve.response_at(points.amount) ** 2 / _variance(day, shape)
        groups = np.unique(bracket, return_inverse=True)[1]
        centres = np.bincount(groups, weight * points.order) / np.bincount(groups, weight)
        for at in centres, centres[[0, -1]]:
            if drifting := _settled(replace(day, brackets=at, gains=np.zeros(at.size - 1)), shape):
                return drifting
    return day


def _variance(day: DayCurve, shape: Shape) -> Array:
    return evaluate(shape, day.curve.size(day.standards.amount))


def _settled(day: DayCurve, shape: Shape) -> DayCurve | None:
    """By Gauss and Newton. None if the standards do not determine every figure."""
    points, count = day.standards, day.free.shape[1]
    for _ in range(STEPS):
        root = _variance(day, shape) ** -0.5
        design = day.gradient(points.amount, points.order) * root[:, None]
        scale, misses = np.linalg.norm(design, axis=0), day.misses * root
        if not (np.isfinite(design / scale).all() and np.isfinite(misses).all()):
            return None
        step, _, rank, _ = np.linalg.lstsq(design / scale, misses, rcond=1e-9)
        if rank < scale.size:
            return None
        moved = day.curve.coefficients + day.free @ (step / scale)[:count]
        curve, gains = replace(day.curve, coefficients=moved), day.gains + (step / scale)[count:]
        day = replace(day, curve=curve, gains=gains)
        is_linear = not (curve.is_log or gains.size)
        if is_linear or abs(step).max() < SETTLED * np.linalg.norm(points.response * root):
            break
    return day
