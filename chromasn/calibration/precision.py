"""Accuracy, repeatability and intermediate precision, by one-way ANOVA over days (ISO 5725)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Interval
from chromasn.calibration.distributions import TAILS, t_quantile


@dataclass(frozen=True, kw_only=True)
class Precision:
    """The results at one level. The SDs are in the unit of the mean, and None if too few."""

    nominal: float
    count: int
    days: int
    mean: float
    interval: Interval | None = None  # 95 %, of the mean
    within: float | None = None  # the mean squares within days, and between them
    between: float | None = None
    repeatability: float | None = None
    repeatability_df: int = 0
    intermediate: float | None = None
    intermediate_df: float = 0  # Satterthwaite's

    def rsd(self, which: str) -> float | None:
        """Of "repeatability" or "intermediate", in per cent."""
        sd: float | None = getattr(self, which)
        return None if sd is None or self.mean <= 0 else 100 * sd / self.mean


def precision(nominal: float, days: Sequence[Sequence[float]]) -> Precision:
    """`days` holds each day's results, which need not be equally many."""
    counts, means = np.array([[len(day), np.mean(day)] for day in days]).T
    count, mean = int(counts.sum()), float(np.average(means, weights=counts))
    df_within, df_between = count - len(days), len(days) - 1
    squares = sum(float(np.var(day)) * len(day) for day in days)
    within = squares / df_within if df_within else None
    between = float(counts @ (means - mean) ** 2) / df_between if df_between else None
    intermediate, df = None, 0.0
    of_mean, df_of_mean = (within or 0) / count, df_within
    if between is not None:
        per_day = float(count - counts @ counts / count) / df_between
        intermediate, df = within, df_within
        if within is None or between > within:
            parts = between / per_day, (within or 0) * (1 - 1 / per_day)
            spread = parts[0] ** 2 / df_between + parts[1] ** 2 / max(df_within, 1)
            intermediate, df = sum(parts), sum(parts) ** 2 / spread if spread else df_between
            of_days = (between - (within or 0)) / per_day * float(counts @ counts) / count**2
            of_mean, df_of_mean = of_mean + of_days, df_between
    low, high = (mean + t_quantile(TAILS, df_of_mean) * math.sqrt(of_mean)).tolist()
    return Precision(
        nominal=nominal,
        count=count,
        days=len(days),
        mean=mean,
        interval=(low, high) if of_mean else None,
        within=within,
        between=between,
        repeatability=within and math.sqrt(within),
        repeatability_df=df_within,
        intermediate=intermediate and math.sqrt(intermediate),
        intermediate_df=df,
    )
