"""Statistical tests for faults that change which data, or which estimator, to believe."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from chromasn.calibration.arrays import Array, NotApplicable, require, total
from chromasn.calibration.distributions import f_tail, t_tails
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import EVEN, Line, Shape, evaluate, lack_of_fit_test

ALARM = 0.01  # the chance that one test speaks up on sound data
LEAST_STRAIGHT_LEVELS = 4  # what must remain to judge the top by; one fewer if replicated
MOST_BENT_LEVELS = 3
LEAST_BEND = 0.02  # a smaller miss is within what preparing a standard costs
PLAUSIBLE = 1  # of deviance, which is one standard error of the knee
LEAST_DF_FOR_SUSPECT = 4
LEAST_BLANKS_FOR_SUSPECT = 3  # of two, either could be the odd one


@dataclass(frozen=True)
class Departure:
    """How far a level or an injection lies from what the others predict."""

    amount: float
    observed: float
    expected: float
    p: float

    @property
    def percent(self) -> float:
        return 100 * (self.observed / self.expected - 1) if self.expected else np.inf


def bent_top(data: Calibration) -> list[Departure]:
    """The top levels that all miss, on one side, the line through the levels below them."""
    with suppress(NotApplicable):
        require(not data.one_level, "")
        standards = data.standards
        least = LEAST_STRAIGHT_LEVELS - int(standards.count.min() > 1)
        bent: list[Departure] = []
        # Two bent levels hide each other, so go on even if the top alone looks sound.
        for count in range(1, min(MOST_BENT_LEVELS, len(standards) - least) + 1):
            if count > 1 and len(standards) - count < LEAST_STRAIGHT_LEVELS:
                break
            top = _departures_of_top(data, count)
            clear = all(one.p < ALARM / 2 and abs(one.percent) > 100 * LEAST_BEND for one in top)
            if clear and len({one.percent > 0 for one in top}) == 1:
                bent = top
        return bent
    return []


def _departures_of_top(data: Calibration, count: int) -> list[Departure]:
    top = data.standards[-count:]
    rest = data.only(data.amount < top.amount[0])
    (line, shape), highest = _steepest_weighting(rest), rest.standards.amount[-1]
    if not line.slope > 0:
        return []
    unit, df = _variance_of_means(line)
    # Whatever the lower levels show, the SD may grow in proportion from here on.
    of_one = unit * evaluate(shape, highest) / line.scale * (top.amount / highest) ** 2
    of_line = unit * evaluate(line.uncertainty, top.amount)
    expected = line.response_at(top.amount)
    error = np.sqrt(np.fmax(of_one, top.sd**2) / top.count + of_line)
    p = t_tails((top.mean - expected) / error, df)
    return [Departure(*row) for row in np.transpose([top.amount, top.mean, expected, p]).tolist()]


def _steepest_weighting(data: Calibration) -> tuple[Line, Shape]:
    """The line under the strongest growth of scatter that is still plausible.

    Two high points that agree by luck make the scatter look even, and the next one look bent.
    """
    if not data.ols.scatters:
        return data.ols, EVEN
    likelihood = data.likelihood
    rivals = likelihood.rivals()
    knee = rivals.knee[rivals.deviance <= rivals.deviance.min() + PLAUSIBLE][:1]
    steepest = likelihood.at(np.log(knee))
    return steepest.line, steepest.shape


def _variance_of_means(line: Line) -> tuple[Array, int]:
    """The residual variance, unless the level means show an error that replicates share."""
    if lack_of_fit_test(line)[1] < 5 * ALARM:
        df = len(line.levels) - line.parameters
        return line.misfit / df, df
    return line.residual_sd**2, line.df


def suspect_point(data: Calibration) -> tuple[int, Departure] | None:
    """The row that fits worst, if it is beyond chance on a line and model fitted without it."""
    scatter, x = data.scatter, data.amount
    if scatter.line.df < LEAST_DF_FOR_SUSPECT or len(data.standards) < LEAST_STRAIGHT_LEVELS:
        return None
    judged = (x > 0) | (data.blanks_scatter and data.blanks.size >= LEAST_BLANKS_FOR_SUSPECT)
    expected, uncertainty = _expected(data, x)
    own = scatter.sd_at(x) ** 2
    misses = (data.response - expected) ** 2 / np.maximum(own - uncertainty**2, own / 100)
    row = int(np.nanargmax(np.where(judged, misses, np.nan)))
    others = data.only(np.arange(x.size) != row)
    expected, uncertainty = _expected(others, x[row : row + 1])
    error = np.hypot(others.scatter.sd_at(x[row]), uncertainty)
    # The worst of N is judged, and half of the degrees of freedom go to the SD's shape.
    p = judged.sum() * t_tails((data.response[row] - expected) / error, others.scatter.df / 2)
    found = Departure(x[row].item(), data.response[row].item(), expected.item(), p.item())
    return (row, found) if p < ALARM else None


def _expected(data: Calibration, amount: Array) -> tuple[Array, Array]:
    """The response and the SD of that guess: the line's for a standard, the blanks' for a blank."""
    line, blanks = data.scatter.line, data.blanks
    response, sd = line.response_at(amount), line.sd_at(amount)
    if not blanks:
        return response, sd
    of_blanks = data.scatter.floor / np.sqrt(blanks.size)
    return np.where(amount > 0, response, blanks.mean), np.where(amount > 0, sd, of_blanks)


def intercept_p(data: Calibration) -> float:
    """The chance of such an intercept if the line ran through zero.

    Each of the two lines gets the weights that suit it best. A t-test would take the fitted
    weights for true, and cry wolf ten times too often on single injections.
    """
    free, forced = (
        replace(data.likelihood, through_zero=zero, restricted=False).best()
        for zero in (False, True)
    )
    df = free.df - 2 - int(free.grows.item())
    gain = np.maximum(forced.deviance - free.deviance, 0)
    return float(f_tail(df * np.expm1(gain / free.df), 1, df).item()) if df > 0 else 1.0


def blank_excess(data: Calibration) -> float | None:
    """The amount that the blanks read as, if they lie clearly above both zero and the line."""
    with suppress(NotApplicable):
        if data.blanks:
            line, scatter = data.line, data.scatter
            excess = data.blanks.mean - np.maximum(line.intercept, 0)
            sd = np.fmax(scatter.floor, data.blanks.sd)
            error = np.sqrt(total(sd**2 / data.blanks.count) + line.intercept_sd**2)
            if excess > 0 and t_tails(excess / error, scatter.df / 2) < ALARM:
                return float(line.amount_at(data.blanks.mean).item())
    return None
