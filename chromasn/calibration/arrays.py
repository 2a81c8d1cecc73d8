"""Array conventions.

The same code serves one study and a stack of simulated ones. The last axis runs over injections
or levels, any axis before it over studies, and a figure of a whole study keeps a last axis of
length one. Inside the package a figure that cannot be had is NaN; `number` turns it into None.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Interval = tuple[float, float]

GRID_POINTS = 17
REFINEMENTS = 3  # each gains about two digits; simulated studies need only one


class NotApplicable(Exception):
    """The data do not allow a calculation. The message says what it needs."""


def require(condition: ArrayLike, need: str) -> None:
    if not (condition.any() if isinstance(condition, np.ndarray) else condition):
        raise NotApplicable(need)


def total(values: Array) -> Array:
    """The sum over the last axis, which is kept. A product is fastest on so short an axis."""
    return np.asarray(values @ _ones(values.shape[-1]))


@cache
def _ones(count: int) -> Array:
    return np.ones((count, 1))


def number(value: ArrayLike) -> float | None:
    """One study's figure as a float, or None if it is not finite."""
    figure = float(np.asarray(value).item())
    return figure if math.isfinite(figure) else None


def positive(values: ArrayLike) -> Array:
    """A limit is finite and above zero; anything else becomes NaN."""
    values = np.asarray(values, dtype=float)
    return np.where((values > 0) & np.isfinite(values), values, np.nan)


def minimise(cost: Callable[[Array], Array], low: float, high: float, ndim: int) -> Array:
    """Where each study's cost is least: a grid finds the basin and parabolas its bottom.

    `cost` gets its trial points on a new first axis, before the `ndim` axes of the data.
    """
    across = (-1, *[1] * ndim)
    grid, step = np.linspace(low, high, GRID_POINTS, retstep=True)
    best = grid[np.argmin(cost(grid.reshape(across)), axis=0)]
    reach = step / 2
    for _ in range(REFINEMENTS if ndim == 1 else 1):
        left, middle, right = cost(best + np.reshape([-reach, 0, reach], across))
        bend = left - 2 * middle + right
        move = np.where(bend > 0, reach * (left - right) / (2 * bend), 0)
        best = np.clip(best + np.clip(move, -step, step), low, high)
        reach /= 6
    return np.asarray(best)
