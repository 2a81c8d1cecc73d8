"""Whether every level gives the same response factor and retention time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.inputs import Values, numbers
from chromasn.calibration.options import check_number
from chromasn.calibration.regression import Levels
from chromasn.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Standardisation:
    """Response factors f = response / amount. Deviations are in per cent."""

    amounts: tuple[float, ...]
    response_factors: tuple[float, ...]
    deviations: tuple[tuple[float, ...], ...]  # row i, column j: |f_i / f_j - 1|
    largest_deviation: float
    retention_deviation: float | None  # latest over earliest; None without retention times
    tolerance: float
    passed: bool

    def __str__(self) -> str:
        times = "not given"
        if self.retention_deviation is not None:
            times = f"by {self.retention_deviation:.2f} %"
        return (
            f"Standardisation {'passed' if self.passed else 'FAILED'}: response factors differ by "
            f"up to {self.largest_deviation:.2f} %, retention times {times} "
            f"(at most {self.tolerance:g} %)."
        )


def standardise(
    amount: Values, response: Values, retention_time: Values | None = None, tolerance: float = 5
) -> Standardisation:
    """Rahman and Rahman's check: every level gives the same response factor and retention time."""
    check_number("tolerance", tolerance)
    amounts = numbers("amount", amount)
    responses = numbers("response", response, amounts.size)
    times = numbers("retention_time", retention_time, amounts.size)
    rows = [row for row in np.argsort(amounts) if amounts[row] > 0]
    levels = Levels.of(amounts[rows], responses[rows]) if rows else None
    if levels is None or len(levels) < 2 or levels.mean.min() <= 0:
        raise InputError(
            "Standardisation needs two levels or more, each with a response above zero",
            "Leave out the levels that are too low to give a peak",
        )
    factors = levels.mean / levels.amount
    deviations = 100 * abs(factors[:, None] / factors - 1)
    times = times[rows][times[rows] > 0]
    drift = float(100 * (times.max() / times.min() - 1)) if times.size else None
    return Standardisation(
        amounts=tuple(levels.amount.tolist()),
        response_factors=tuple(factors.tolist()),
        deviations=tuple(map(tuple, deviations.tolist())),
        largest_deviation=float(deviations.max()),
        retention_deviation=drift,
        tolerance=tolerance,
        passed=bool(max(deviations.max(), drift or 0) <= tolerance * (1 + 1e-12)),
    )
