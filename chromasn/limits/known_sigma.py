"""The limits from a σ and a slope that were found elsewhere."""

from __future__ import annotations

from chromasn.calibration.arrays import Interval
from chromasn.calibration.distributions import sd_factors
from chromasn.calibration.options import Options, check_number
from chromasn.limits.estimators import ICH
from chromasn.limits.result import Estimate


def worksheet(
    sigma: float,
    slope: float,
    degrees_of_freedom: float | None = None,
    k_lod: float = Options.k_lod,
    k_loq: float = Options.k_loq,
) -> Estimate:
    """k σ / b, where b is the slope. With σ's degrees of freedom, the limits have intervals."""
    check_number("sigma", sigma)
    check_number("slope", slope)
    Options(k_lod=k_lod, k_loq=k_loq)
    if degrees_of_freedom is not None:
        check_number("degrees of freedom", degrees_of_freedom)

    def interval(k: float) -> Interval | None:
        if degrees_of_freedom is None:
            return None
        low, high = (k * sigma / slope * sd_factors(degrees_of_freedom)).tolist()
        return low, high

    return Estimate(
        id="worksheet",
        formula=f"LOD = {k_lod:g} σ / b; LOQ = {k_loq:g} σ / b",
        source=ICH,
        lod=k_lod * sigma / slope,
        loq=k_loq * sigma / slope,
        lod_interval=interval(k_lod),
        loq_interval=interval(k_loq),
        interval_method="chi-square for σ"
        if degrees_of_freedom
        else "needs σ's degrees of freedom",
        inputs={"sigma": sigma, "slope": slope},
        degrees_of_freedom=degrees_of_freedom,
    )
