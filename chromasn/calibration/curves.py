"""The curves that amounts are read from: that of all the standards, and each day's own."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from chromasn.calibration.arrays import Array, Interval, require
from chromasn.calibration.curve import PARAMETERS, Curve
from chromasn.calibration.day_curve import DayCurve, Standards, fit_day
from chromasn.calibration.distributions import TAILS, t_quantile
from chromasn.calibration.prediction import Scatters, weigh_scatters
from chromasn.calibration.regression import Shape, count_levels

if TYPE_CHECKING:
    from chromasn.calibration.model import Calibration

ONE_LEVEL_RANGE = (0.8, 1.2)  # what a response factor vouches for, as in an assay
ALIKE = 0.02  # an RSD of the days' sensitivities


@dataclass(frozen=True)
class Reading:
    amount: float
    sd: float | None
    interval: Interval | None  # 95 %


@dataclass(frozen=True)
class Curves:
    """Without days, `days` holds one curve, under the name None."""

    pooled: DayCurve  # of the responses as they are once drift is corrected
    days: dict[str | None, DayCurve]
    ranges: dict[str | None, Interval]  # the pooled curve's is under None
    corrected: Array  # the calibration's responses, less the trend of any drift that is corrected
    shape: Shape
    named_vials: bool

    @cached_property
    def scatters(self) -> Scatters | None:
        return weigh_scatters(list(self.days.values()), self.shape, self.named_vials)

    @property
    def days_differ(self) -> bool:
        at_top = [day.curve.response_at(self.ranges[None][1]) for day in self.days.values()]
        return len(at_top) > 1 and bool(np.std(at_top, ddof=1) > ALIKE * np.mean(at_top))

    def own(self, name: str | None) -> str | None:
        """The day of this name, in whatever letter case, if it has standards."""
        alike = (day for day in self.days if day and name and day.casefold() == name.casefold())
        return name if name in self.days else next(alike, None)

    def of(self, name: str | None) -> DayCurve:
        return self.days.get(self.own(name), self.pooled)

    def amount_at(self, response: Array, name: str | None, order: float | None) -> Array:
        day = self.of(name)
        return day.curve.amount_at(response / day.gain_at(np.array([order], float)))

    def read(
        self, response: float, name: str | None, order: float | None, replicates: float
    ) -> Reading:
        """The interval is that of the response, taken back through the curve.

        A response that a parabola never reaches reads as its turn, with no interval.
        """
        amount = self.amount_at(np.array([response]), name, order).item()
        turn = self.of(name).curve.turn
        if self.scatters is None or amount > turn:
            return Reading(min(amount, turn), None, None)
        half = self.half_width(max(amount, 0), name, order, replicates)
        low, high = self.amount_at(response + half * np.array([-1, 1]), name, order).tolist()
        t = t_quantile(TAILS[1], self.scatters.df).item()
        return Reading(amount, (high - low) / (2 * t), (low, high))

    def half_width(
        self, amount: float, name: str | None, order: float | None, replicates: float = 1
    ) -> float:
        """Of a new response. One of no known day may be of any, or of yet another."""
        if (scatters := self.scatters) is None:
            return np.nan
        own, x, when = self.of(name), np.array([amount]), np.array([order], float)
        widths, fitted, errors = [], [], []
        for number, day in enumerate(self.days.values()):
            if own is day or self.own(name) is None:
                gradient = day.gradient(x, when if own is day else when * np.nan)[0]
                size = day.curve.size(x).item()
                widths.append(scatters.half_width(number, gradient, size, replicates))
                fitted.append(day.curve.response_at(amount))
                errors.append(scatters.curve_variance(number, gradient)[0])
        if (count := len(widths)) == 1:
            return widths[0]
        between = max(np.var(fitted, ddof=1) - np.mean(errors), 0) * (1 + 1 / count)
        return float(np.hypot(np.mean(widths), t_quantile(TAILS[1], count - 1) * np.sqrt(between)))


def fit_curves(data: Calibration, shape: Shape) -> Curves:
    used = np.isfinite(data.observed) & (data.amount > 0)
    require(used, "Needs the responses of standards.")
    if data.model == "log-log":
        used &= data.observed > 0
    elif data.options.include_blanks and not data.one_level:
        used = np.isfinite(data.observed)
    every = Standards(data.amount, data.observed, data.order, data.vial)
    levels, least = count_levels(data.amount[used]), PARAMETERS[data.model]
    need = f"A {data.model} curve needs standards with a response at {least} amounts or more."
    require(levels >= least or data.model == "line", need)
    start = _first_guess(data, every[used], levels)
    named = {name: used & (data.curve == n) for n, name in enumerate(data.curve_names)}
    rows: dict[str | None, Array] = {n: own for n, own in named.items() if data.amount[own].any()}
    rows = rows if len(rows) > 1 else {None: used}
    # A day with too few levels for a shape of its own scales that of the days that have one.
    enough = min(levels, least + 1)
    full = [name for name, own in rows.items() if count_levels(data.amount[own]) >= enough]
    model = np.any([rows[name] for name in full] or [used], axis=0)
    start = fit_day(replace(start, standards=every[model]), shape)
    scaling = np.eye(3)[0] if start.curve.is_log else start.curve.coefficients
    days, corrected = {}, data.observed.copy()
    for name, own in rows.items():
        day = replace(start, standards=every[own])
        day = day if name in full else replace(day, free=scaling[:, None])
        is_done = len(rows) == 1 and data.drift == "none"
        days[name] = start if is_done else fit_day(day, shape, _brackets(data, own))
        corrected[own] /= days[name].trend
    pooled = start
    if data.drift != "none" or (model != used).any():
        pooled = fit_day(replace(start, standards=replace(every, response=corrected)[used]), shape)
    ranges = {name: _range(day if name in full else pooled) for name, day in days.items()}
    named_vials = bool(np.isfinite(data.preparation[used]).any())
    return Curves(pooled, days, {None: _range(pooled)} | ranges, corrected, shape, named_vials)


def _first_guess(data: Calibration, points: Standards, levels: int) -> DayCurve:
    """One level gives a response factor, above what the blanks give."""
    coefficients, free = np.zeros(3), np.eye(3)[:, : PARAMETERS[data.model]]
    if data.model == "log-log":
        coefficients[1::-1] = np.polyfit(np.log(points.amount), np.log(points.response), 1)
    elif levels == 1 or data.options.through_zero:
        coefficients[:1] = data.background * (not data.options.through_zero)
        free = free[:, 1:]
    lowest = float(points.amount[points.amount > 0][0])
    return DayCurve(Curve(data.model, coefficients, lowest), free, points)


def _brackets(data: Calibration, rows: Array) -> Array | None:
    """Standards are of one bracket until an injection that is neither theirs nor a blank's."""
    if data.drift == "none" or np.isnan(data.order).any():
        return None
    return np.asarray(data.order[rows] - np.searchsorted(np.sort(data.order), data.order[rows]))


def _range(day: DayCurve) -> Interval:
    amounts = day.standards.amount[day.standards.amount > 0]
    low, high = float(amounts[0]), min(float(amounts[-1]), day.curve.turn)
    if count_levels(amounts) == 1:
        return low * ONE_LEVEL_RANGE[0], high * ONE_LEVEL_RANGE[1]
    return low, high
