"""What every estimator returns, and the k σ / b rule that many of them share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.distributions import TAILS, limit_factors, t_quantile, z_quantile
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Line

CHI_SQUARE = "chi-square for σ, widened by an SD's low bias and the slope's uncertainty"
DELTA_METHOD = "delta method on ln amount"


@dataclass(frozen=True)
class Bounds:
    """95 % intervals from a formula: the low and the high end of each limit."""

    method: str
    lod: Array
    loq: Array | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """An estimator's figures for one study or a stack. None marks one that it does not define."""

    formula: str
    lod: Array
    loq: Array | None = None
    critical: Array | None = None
    inputs: Mapping[str, Array | float] = field(default_factory=dict)
    df: float | None = None
    bounds: Callable[[], Bounds] | None = None  # without a formula, intervals are simulated
    failure: str = "The formula gives no positive amount on these data."  # why a limit is NaN
    caution: str = ""
    at_most: bool = False  # the data give only an upper bound


def with_slope(factors: Array, line: Line) -> Array:
    """Widen the factors of σ's interval to those of σ / slope: log half-widths add in squares."""
    slope = np.nan_to_num(t_quantile(TAILS[1], line.df) * line.slope_sd / line.slope)
    return np.asarray(np.exp(np.array([-1, 1]) * np.hypot(np.log(factors), slope)))


def k_sigma(
    data: Calibration,
    line: Line,
    sigma: Array,
    meaning: str,
    df: float,
    *,
    chi_square: bool,
    caution: str = "",
) -> Outcome:
    """k σ / b, or (k σ - a) / b as Vial and Jardy read it off the line."""
    options = data.options
    ich = options.convention == "ich"
    offset = 0 if ich else line.intercept
    lod, loq, critical = (
        (k * sigma - offset) / line.slope
        for k in (options.k_lod, options.k_loq, z_quantile(1 - options.alpha))
    )

    def bounds() -> Bounds:
        factors = with_slope(limit_factors(df), line)
        return Bounds(CHI_SQUARE, lod * factors, loq * factors)

    rule = "{:g} σ / b" if ich else "({:g} σ - a) / b"
    return Outcome(
        formula=f"LOD = {rule.format(options.k_lod)}; LOQ = {rule.format(options.k_loq)}; "
        f"σ is {meaning}",
        lod=lod,
        loq=loq,
        critical=critical,
        inputs={"sigma": sigma, "slope": line.slope, "intercept": line.intercept},
        df=df,
        bounds=bounds if chi_square and ich else None,
        failure="The intercept is above k σ, so (k σ - a) / b is negative. Use convention 'ich'.",
        caution=caution,
    )
