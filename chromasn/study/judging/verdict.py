"""A figure against its limit. One that cannot be had fails."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from chromasn.calibration.arrays import Interval
from chromasn.study.judging.results import Criterion

Relation = Literal["at most", "at least"]


@dataclass(frozen=True)
class CriterionValue:
    basis: str
    value: float | None = None
    interval: Interval | None = None
    in_doubt: bool = False  # it then meets no criterion, whatever its value


def verdict(
    key: str, label: str, relation: Relation, limit: float, found: CriterionValue
) -> Criterion:
    value, (low, high) = found.value, found.interval or (math.inf, math.inf)
    met = value is not None and (value <= limit if relation == "at most" else value >= limit)
    passed = met and not found.in_doubt
    return Criterion(key, label, relation, limit, value, passed, low <= limit <= high, found.basis)


def within(key: str, label: str, allowed: Interval, found: CriterionValue) -> Criterion:
    """A recovery, against the end of the range on its side of 100 %."""
    label = f"{label} ({allowed[0]:g} to {allowed[1]:g} %)"
    if (found.value or 0) < 100:
        return verdict(key, label, "at least", allowed[0], found)
    return verdict(key, label, "at most", allowed[1], found)
