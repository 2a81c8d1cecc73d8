"""Whether the standards' curve misfits, and which model would fit them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, get_args

import numpy as np

from chromasn.calibration.arrays import NotApplicable
from chromasn.calibration.curves import Curves, fit_curves
from chromasn.calibration.diagnostics import ALARM, LEAST_BEND
from chromasn.calibration.distributions import f_tail
from chromasn.calibration.model import Calibration
from chromasn.calibration.options import Model
from chromasn.calibration.regression import Levels, evaluate, f_test, mandel_test

HINT = 0.1  # with no more sign of a bend than this p-value, no curve is tried
FAR_LESS = 9  # in the sum of squares: a third of the misses


class Rival(NamedTuple):
    model: Model
    p: float  # of its gain over the model in use
    fits: bool  # else it only misses by far less


@lru_cache(2)  # several findings ask
def fitting_model(data: Calibration) -> Rival | None:
    """Another model that does clearly better than the one in use."""
    data = data.by_preparation
    if data.one_level or (data.model == "line" and not mandel_test(data.line)[1] < HINT):
        return None
    own, rivals = _squares(data.curves, data)[0], []
    for model in get_args(Model)[1:]:
        with suppress(NotApplicable):
            curves = fit_curves(replace(data, model=model), data.shape)
            curve, top = curves.pooled.curve, data.amount[-1]
            if model != data.model and curve.coefficients[1] > 0 and curve.turn > top:
                rivals.append((*_squares(curves, data), model, curves))
    if not rivals:
        return None
    squares, df, model, curves = min(rivals, key=lambda one: one[0] / max(one[1], 1))
    p = float(f_tail((own - squares) / squares * df, 1, df)) if df > 0 and own > squares else 1
    fits = _fits(curves, data)
    return Rival(model, p, fits) if p < ALARM and (fits or FAR_LESS * squares < own) else None


def largest_miss(curves: Curves, data: Calibration) -> float:
    """The share by which a level reads back wrongly, beyond what its replicates leave open."""
    levels = _as_read(curves, data)
    unsure = np.nan_to_num(2 * levels.sd / np.sqrt(levels.count))
    return float(np.max((abs(levels.mean - levels.amount) - unsure) / levels.amount))


def _as_read(curves: Curves, data: Calibration) -> Levels:
    amounts, found = [], []
    for day in curves.days.values():
        points = day.standards[day.standards.amount > 0]
        amounts += points.amount.tolist()
        found += day.curve.amount_at(points.response / day.gain_at(points.order)).tolist()
    rows = np.argsort(amounts)
    return Levels.of(np.array(amounts)[rows], np.array(found)[rows])


def _squares(curves: Curves, data: Calibration) -> tuple[np.float64, int]:
    """Under the weights in use, so that the models can be compared."""
    days = curves.days.values()
    squares = [day.misses**2 / evaluate(data.shape, day.standards.amount) for day in days]
    return np.concatenate(squares).sum(), sum(day.df for day in days)


def _fits(curves: Curves, data: Calibration) -> bool:
    """Unless the levels miss it both by more than chance and by enough to matter."""
    levels = _as_read(curves, data)
    weight = 1 / evaluate(data.shape, levels.amount)
    misfit = np.sum(weight * levels.count * (levels.mean - levels.amount) ** 2)
    spare, pure = len(levels) - curves.pooled.free.shape[1], np.sum(weight * levels.squares)
    p = f_test(np.asarray(misfit), spare, np.asarray(pure), levels.size - len(levels))[1]
    return not p < ALARM or largest_miss(curves, data) < LEAST_BEND
