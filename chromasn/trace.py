"""One detector signal against time."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from chromasn.errors import InputError

Array = NDArray[np.float64]

LEAST_POINTS = 3


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Trace:
    """A chromatogram: `signal` against `time` in minutes. It keeps its own read-only copies."""

    time: Array
    signal: Array
    unit: str
    channel: str
    metadata: Mapping[str, Any]
    warnings: tuple[str, ...]  # what a reader assumed or repaired

    def __init__(
        self,
        time: ArrayLike,
        signal: ArrayLike,
        unit: str = "",
        channel: str = "",
        metadata: Mapping[str, Any] | None = None,
        warnings: tuple[str, ...] = (),
    ) -> None:
        time, signal = _column(time, "time"), _column(signal, "signal")
        _check(time, signal)
        vars(self).update(
            time=time,
            signal=signal,
            unit=unit,
            channel=channel,
            metadata=dict(metadata or {}),
            warnings=tuple(warnings),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, because unpickled arrays would be writable.
        return Trace, tuple(vars(self).values())

    def __repr__(self) -> str:
        labels = "".join(f", {label}" for label in (self.channel, self.unit) if label)
        span = f"{self.time[0]:g} to {self.time[-1]:g} {self.metadata.get('x_unit', 'min')}"
        return f"Trace({self.time.size} points, {span}{labels})"


def relabelled(trace: Trace, channel: str, **about: str) -> Trace:
    """A copy with another name and more metadata. It shares the arrays, which cannot change."""
    copy = object.__new__(Trace)
    vars(copy).update(vars(trace), channel=channel, metadata={**about, **trace.metadata})
    return copy


def _column(values: ArrayLike, name: str) -> Array:
    try:
        column = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} is not all numbers", "Pass one number per point") from error
    if column.ndim != 1:
        raise InputError(f"The {name} has shape {column.shape}", "Pass one column of numbers")
    column.setflags(write=False)
    return column


def _check(time: Array, signal: Array) -> None:
    if time.size != signal.size:
        raise InputError(
            f"There are {time.size} times but {signal.size} signal values", "Pass one of each"
        )
    if time.size < LEAST_POINTS:
        raise InputError(f"The trace has only {time.size} points", "Export the whole run")
    _check_finite(signal, "signal")
    rising = time[1:] > time[:-1]
    if not (rising[rising.argmin()] and math.isfinite(time[0]) and math.isfinite(time[-1])):
        _check_finite(time, "time")
        raise InputError(
            "The time repeats or runs backwards",
            "Give times that increase",
            place=f"point {np.argmin(rising) + 2}",
        )


def _check_finite(column: Array, name: str) -> None:
    first = np.isfinite(column).argmin()  # much quicker than `all`
    if not math.isfinite(column[first]):
        place = f"point {first + 1}"
        raise InputError(f"The {name} is missing or infinite", "Remove that point", place=place)
