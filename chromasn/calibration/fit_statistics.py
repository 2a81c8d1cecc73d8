"""Lines and levels as the plain, frozen figures that users see."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from chromasn.calibration.arrays import NotApplicable, number, positive
from chromasn.calibration.curve import PARAMETERS, Curve, equation
from chromasn.calibration.model import FIXED_WEIGHTS, Calibration
from chromasn.calibration.options import Model
from chromasn.calibration.regression import (
    Levels,
    Line,
    count_levels,
    evaluate,
    f_test,
    lack_of_fit_test,
    mandel_test,
    regression_test,
)
from chromasn.display import ABSENT

EVEN_WEIGHTS = 1e-6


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
    """A line or a curve. Weights sum to the number of points. A test needs spare points or levels.

    A parabola's slope is that at zero. A log-log curve's figures are those of ln y on ln x.
    """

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
    model: Model = "line"
    square: float | None = None  # the coefficient of x²
    square_sd: float | None = None

    @property
    def equation(self) -> str:
        return equation(self.model, self.intercept, self.slope, self.square or 0)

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
    fits, plain = {}, data.as_measured
    with suppress(NotApplicable):
        fits["ols"] = _fit(whole.as_measured, plain.ols, "none")
        fits["wls"] = _fit(whole.as_measured, plain.wls, plain.weights)
    with suppress(NotApplicable):
        if data.model != "line":
            fits["calibration"] = _curved(data)
        elif fits:
            fits["calibration"] = _fit(whole, data.line, _weights_of_line(data))
    return fits


@np.errstate(all="ignore")
def quoted_fit(data: Calibration, fits: Mapping[str, Fit]) -> Fit | None:
    """The ordinary line, or the curve where one was chosen."""
    if not fits or data.one_level:
        return None
    kind, own = "ols" if data.model == "line" else "calibration", []
    if data.curves.days_differ:
        least = PARAMETERS[data.model]
        days = [data.only(data.curve == number) for number in range(len(data.curve_names))]
        full = (day for day in days if count_levels(day.amount[day.amount > 0]) > least)
        own = [fit for day in full if (fit := summarise_fits(day, day).get(kind))]
    return min(own or [fits[kind]], key=lambda fit: fit.r_squared or 0)


def _curved(data: Calibration) -> Fit:
    """The tests of fit are those of the straightened standards."""
    day = data.curves.pooled
    curve, x, y = day.curve, day.standards.amount, day.standards.response
    per_response = curve.response_at(x) if curve.is_log else 1.0
    weight = per_response**2 / evaluate(data.shape, curve.size(x))
    weight, scaled = weight / weight.mean(), np.log(y) if curve.is_log else y
    squares = np.sum(weight * (day.misses / per_response) ** 2)
    centre = 0 if day.free[0].sum() == 0 else np.average(scaled, weights=weight)
    sd = np.sqrt(squares / (day.df or np.nan))
    design = day.gradient(x, day.standards.order) * (np.sqrt(weight) / per_response)[:, None]
    scale = np.linalg.norm(design, axis=0)
    sds = day.free @ (sd * np.linalg.norm(np.linalg.pinv(design / scale), axis=1) / scale)
    (a, b, c), (sd_a, sd_b, sd_c) = curve.coefficients.tolist(), map(number, positive(sds))
    explained = np.sum(weight * (scaled - centre) ** 2) - squares
    f, p = f_test(explained, PARAMETERS[data.model] - 1, squares, day.df)
    is_even = np.ptp(weight) < EVEN_WEIGHTS
    return replace(
        _fit(data, data.line, "none" if is_even else _weights_of_line(data)),
        model=data.model,
        slope=b,
        intercept=a,
        square=None if curve.is_log else c,
        slope_sd=sd_b,
        intercept_sd=sd_a,
        square_sd=sd_c,
        residual_sd=number(sd),
        degrees_of_freedom=day.df,
        r_squared=number(explained / (explained + squares)),
        f_regression=number(f),
        p_regression=number(p),
        f_mandel=None,
        p_mandel=None,
        may_force_zero=None if curve.is_log or sd_a is None else abs(a) < sd_a,
        points=_points(data.as_measured, curve, x[0]),
    )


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
        points=_points(data, line, line.levels.amount[0]),
    )


def _points(data: Calibration, line: Line | Curve, lowest: float) -> tuple[Point, ...]:
    rows = (data.amount >= lowest) & np.isfinite(data.response)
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
    levels, ratios = data.as_measured.levels, Levels.of(data.amount, data.signal_to_noise)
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
