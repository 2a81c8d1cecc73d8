"""Lines and levels as the plain, frozen figures that users see."""

from __future__ import annotations

from dataclasses import dataclass, field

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
