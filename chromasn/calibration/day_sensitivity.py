"""Standards of several days at one sensitivity.

A sample is read from its own day's curve, so a change of sensitivity between days is no part of
its scatter. Left in, it would pass for a large RSD and hide the scatter near zero.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.low_end import USUAL_RSD, fit_low_end
from chromasn.calibration.regression import Levels, f_test, fit_line
from chromasn.calibration.scatter import Likelihood

DIFFER_P = 0.01
LEAST_DF = 2  # must be left for the scatter
PASSES = 2  # the gains need the weights, and the weights the gains


def at_one_sensitivity(whole: Likelihood, amount: Array, response: Array, day: Array) -> Levels:
    """The levels of `whole`, which stay as they are unless the days clearly differ."""
    used = np.isfinite(response) & np.isin(amount, whole.levels.amount)
    x, y = amount[used], response[used]
    days = np.unique(np.nan_to_num(day[used], nan=-1), return_inverse=True)[1]
    levels, spent = whole.levels, int(days.max())
    if not spent or whole.df - spent < LEAST_DF:
        return levels
    for _ in range(PASSES):
        model = fit_low_end(replace(whole, levels=levels), None)
        line, knee = model.line, model.floor / model.line.slope / min(model.rsd, USUAL_RSD)
        weight, net = x / (knee**2 + x**2), y - line.intercept
        gains = np.bincount(days, weight * net) / np.bincount(days, weight * line.slope * x)
        if not (gains > 0).all():
            return whole.levels
        levels = Levels.of(x, line.intercept + net / gains[days] * gains.mean())
        levels = replace(levels, spent=whole.levels.spent + spent)
    before, after = (
        fit_line(one, knee**2 + levels.amount**2, whole.through_zero)
        for one in (whole.levels, levels)
    )
    p = f_test(before.squares - after.squares, spent, after.squares, after.df)[1]
    return levels if p < DIFFER_P else whole.levels
