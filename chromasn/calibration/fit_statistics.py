"""Lines and levels as the plain, frozen figures that users see."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from chromasn.calibration.arrays import NotApplicable, number, positive
from chromasn.calibration.model import FIXED_WEIGHTS, Calibration
from chromasn.calibration.regression import (
    Levels,
    Line,
    lack_of_fit_test,
    mandel_test,
    regression_test,
)
from chromasn.display import ABSENT, figure


@dataclass(frozen=True, kw_only=True)
class Point:
    """One injection against one line."""

    amount: float
    response: float
    residual: float  # observed - fitted
    response_error: float | None  # Dolan's: 100 (fitted - observed) / observed
    back_calculated: float
    amount_error: float | None  # 100 (back-calculated - amount) / amount


@dataclass(frozen=True, kw_only=True)
class Fit:
    """A straight line. Weights sum to the number of points. A test needs spare points or levels."""

    weights: str
    slope: float
    intercept: float
    slope_sd: float | None
    intercept_sd: float | None
    residual_sd: float | None
    degrees_of_freedom: int
    r_squared: float | None
    f_regression: float | None
    p_regression: float | None
    f_lack_of_fit: float | None
    p_lack_of_fit: float | None
    f_mandel: float | None
    p_mandel: float | None
    may_force_zero: bool | None  # Dolan's test: the intercept is smaller than its SD
    points: tuple[Point, ...] = field(repr=False)

    @property
    def equation(self) -> str:
        offset = f" {'-' if self.intercept < 0 else '+'} {figure(abs(self.intercept), 4)}"
        return f"y = {figure(self.slope, 5)} x{offset if self.intercept else ''}"

    @property
    def total_error(self) -> float:
        """Dolan's measure of a fit: the sum of the absolute % errors of the standards."""
        return sum(abs(point.response_error or 0) for point in self.points if point.amount)

    @property
    def r_squared_text(self) -> str:
        """Rounded down, so that it never seems to reach a threshold that it misses."""
        return ABSENT if self.r_squared is None else f"{int(self.r_squared * 1e5) / 1e5:.5f}"


@dataclass(frozen=True, kw_only=True)
class Level:
    """The replicates of one amount."""

    amount: float
    count: int
    mean: float
    sd: float | None
    rsd: float | None  # per cent
    signal_to_noise: float | None  # the mean
    signal_to_noise_rsd: float | None = None


def summarise_fits(data: Calibration, whole: Calibration) -> dict[str, Fit]:
    """The ordinary and the weighted line, and that which reads samples. One level has none.

    Every standard of `whole` is set against each line, even a top that `data` leaves out.
    """
    fits = {}
    with suppress(NotApplicable):
        fits["ols"] = _fit(whole, data.ols, "none")
        fits["wls"] = _fit(whole, data.wls, data.weights)
        fits["calibration"] = _fit(whole, data.line, _weights_of_line(data))
    return fits


def _weights_of_line(data: Calibration) -> str:
    if data.options.weights in FIXED_WEIGHTS:
        return data.options.weights
    return "model" if np.any(data.shape[2]) else "none"


def _fit(data: Calibration, line: Line, weights: str) -> Fit:
    explained = line.slope**2 * line.leverage
    regression, misfit, mandel = regression_test(line), lack_of_fit_test(line), mandel_test(line)
    intercept = line.intercept.item()
    intercept_sd = None if line.through_zero else number(line.intercept_sd)
    return Fit(
        weights=weights,
        slope=line.slope.item(),
        intercept=intercept,
        slope_sd=number(line.slope_sd),
        intercept_sd=intercept_sd,
        residual_sd=number(line.residual_sd),
        degrees_of_freedom=line.df,
        r_squared=number(explained / (explained + line.squares)),
        f_regression=number(regression[0]),
        p_regression=number(regression[1]),
        f_lack_of_fit=number(misfit[0]),
        p_lack_of_fit=number(misfit[1]),
        f_mandel=number(mandel[0]),
        p_mandel=number(mandel[1]),
        may_force_zero=None if intercept_sd is None else abs(intercept) < intercept_sd,
        points=_points(data, line),
    )


def _points(data: Calibration, line: Line) -> tuple[Point, ...]:
    rows = (data.amount >= line.levels.amount[0]) & np.isfinite(data.response)
    amounts, responses = data.amount[rows], data.response[rows]
    columns = [amounts, responses, responses - line.response_at(amounts), line.amount_at(responses)]
    return tuple(
        Point(
            amount=amount,
            response=response,
            residual=residual,
            response_error=-100 * residual / response if response else None,
            back_calculated=read,
            amount_error=100 * (read / amount - 1) if amount else None,
        )
        for amount, response, residual, read in np.transpose(columns).tolist()
    )


def summarise_levels(data: Calibration) -> tuple[Level, ...]:
    levels, ratios = data.levels, Levels.of(data.amount, data.signal_to_noise)
    ratio_at = dict(zip(ratios.amount.tolist(), ratios.mean.tolist(), strict=True))
    ratio_rsd_at = dict(zip(ratio_at, 100 * ratios.sd / positive(ratios.mean), strict=True))
    columns = np.transpose([levels.amount, levels.count, levels.mean, levels.sd])
    return tuple(
        Level(
            amount=amount,
            count=int(count),
            mean=mean,
            sd=number(sd),
            rsd=number(100 * sd / positive(mean)) if amount else None,
            signal_to_noise=ratio_at.get(amount),
            signal_to_noise_rsd=number(ratio_rsd_at.get(amount, np.nan)) if amount else None,
        )
        for amount, count, mean, sd in columns.tolist()
    )
