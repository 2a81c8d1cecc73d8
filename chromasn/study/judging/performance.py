"""What the standards and check standards show of a run: accuracy, drift and carry-over."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import TypeVar

import numpy as np

from chromasn.calibration.curves import Curves
from chromasn.calibration.drift import Trend, find_trend
from chromasn.calibration.precision import Precision, precision
from chromasn.calibration.regression import ONE_LEVEL, evaluate, level_numbers
from chromasn.study.judging.contents import factor_of
from chromasn.study.judging.results import ReadBack, Sample
from chromasn.study.judging.solutions import Solution

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

WEIGHINGS = 1.08  # solutions that were each weighed for one level; 100 and 110 % are two


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def by_level(items: Sequence[Item], amount: Callable[[Item], float | None]) -> list[list[Item]]:
    """From the lowest level up."""
    numbers = level_numbers(np.array([amount(one) for one in items], float), WEIGHINGS).tolist()
    levels = grouped(zip(numbers, items, strict=True), lambda pair: pair[0])
    return [[item for _, item in levels[number]] for number in sorted(levels)]


def accuracy(samples: Sequence[Sample]) -> Iterator[Precision]:
    """Of the recoveries. The injections of one preparation give one result."""
    checks = [one for one in samples if one.recovery is not None]
    for level in by_level(checks, lambda one: one.nominal):
        days = [
            grouped(day, lambda one: one.preparation or id(one)).values()
            for day in grouped(level, lambda one: one.curve).values()
        ]
        results = [[fmean(one.recovery or 0 for one in vial) for vial in day] for day in days]
        yield precision(fmean(one.nominal or 0 for one in level), results)


def read_back(solutions: Sequence[Solution], curves: Curves) -> Iterator[ReadBack]:
    for one in solutions:
        if one.role == "standard" and one.amount:
            found = error = None
            if one.response is not None:
                found = curves.amount_at(np.array([one.response]), one.curve, one.order).item()
                error = 100 * (found / one.amount - 1)
            yield ReadBack(one.label, one.curve, one.amount, found, error)


def drift(solutions: Sequence[Solution], curves: Curves) -> Iterator[Trend]:
    """Check standards may be of another stock, so they are compared only with each other."""
    known = [
        one
        for one in solutions
        if one.response is not None
        and (one.amount if one.role == "standard" else one.nominal and not one.row.unreadable)
    ]
    for name, day in grouped(known, lambda one: one.curve).items():
        rows = [(x.order, x.response, x.amount or (x.nominal or 0) / factor_of(x)) for x in day]
        order, response, amount = np.array(rows, float).T
        is_check = np.array([one.role == "sample" for one in day])
        curve, level = curves.of(name).curve, level_numbers(amount, WEIGHINGS)
        net = curve.response_at(amount) - curve.background
        weight = net**2 / evaluate(curves.shape, curve.size(amount))
        ratio, level = (response - curve.background) / net, np.where(is_check, -1 - level, level)
        if trend := find_trend(name, order, ratio, weight, level, amount):
            yield trend


def carry_over(solutions: Sequence[Solution]) -> float | None:
    """The largest of the blanks that follow the top level, or anything as strong."""
    standards = [one for one in solutions if one.role == "standard" and one.response]
    if not (levels := by_level(standards, lambda one: one.amount)):
        return None
    lowest, top = (fmean(one.response or 0 for one in levels[end]) for end in (0, -1))
    after = [
        max(blank.response or 0, 0)
        for before, blank in pairwise(sorted(solutions, key=lambda one: one.order))
        if blank.role == "blank"
        and blank.order > before.order
        and (before in levels[-1] or (before.response or 0) > top / ONE_LEVEL)
    ]
    return 100 * max(after) / lowest if after and lowest > 0 else None
