"""The one gate from a file's numbers to a Trace: each fault is repaired and told, or refused."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.interleaved import zigzags
from chromasn.formats.size_limits import MOST_POINTS, within
from chromasn.formats.units import PER_MINUTE
from chromasn.trace import LEAST_POINTS, Array, Trace, relabelled

MOST_REPAIRED = 0.1  # of the points; with more faults than this, the rest cannot be trusted
GAP = 1.6  # usual steps: between one step and the two that a lost point leaves
USUAL = 0.95  # this quantile of the steps is still usual, as rounded times take two sizes
WANDERING = 0.2  # of the steps go back in a signal, and far fewer where runs follow each other
ALTERNATING = (
    "The points are high and low in turn, as when a SIM and a scan run share a column."
    " If so, read the native file, or export each on its own."
)


def make_trace(
    time: Array,
    signal: Array,
    time_unit: str = "min",
    unit: str = "",
    channel: str = "",
    metadata: Mapping[str, Any] | None = None,
    warnings: Sequence[str] = (),
    lines: Sequence[int] | None = None,
) -> Trace:
    """A trace from numbers as read, with NaN for missing ones. `lines` are their places."""
    within(time.size, MOST_POINTS, "points")
    notes, metadata = list(warnings), dict(metadata or {})
    if time_unit in PER_MINUTE:
        time, time_unit = time / PER_MINUTE[time_unit], "min"
    else:
        metadata["x_unit"] = time_unit
        notes.append(
            f"The x axis is in {time_unit}, not minutes: positions and widths are in {time_unit},"
            f" and areas are signal × {time_unit} × 60."
        )
    try:
        trace = Trace(time, signal, unit, channel, metadata)
    except InputError:
        time, signal = _repaired(time, signal, lines, notes, may_pause=time_unit != "min")
        trace = Trace(time, signal, unit, channel, metadata)
    return warned(trace, *notes, *_uneven(time, signal, time_unit))


def warned(trace: Trace, *warnings: str) -> Trace:
    """With more warnings, and the same arrays."""
    copy = relabelled(trace, trace.channel)
    vars(copy)["warnings"] += warnings
    return copy


def _repaired(
    time: Array, signal: Array, lines: Sequence[int] | None, notes: list[str], may_pause: bool
) -> tuple[Array, Array]:
    """A volume, unlike a time, `may_pause` for long: whenever the pump stops."""

    def place(index: Any) -> str:
        return f"point {index + 1}" if lines is None else f"line {lines[index]}"

    def tell(faults: Any, fault: str, repair: str, share: float = MOST_REPAIRED) -> None:
        if faults.size > max(1, share * size):
            cause = f"{faults.size} of {size} points {fault}"
            raise InputError(cause, "Export the run again, in full", place=place(faults[0]))
        if faults.size:
            notes.append(
                f"{faults.size} of {size} points {fault} (first at {place(faults[0])}): {repair}."
            )

    size, present = time.size, np.isfinite(time) & np.isfinite(signal)
    tell(np.flatnonzero(~present), "have a missing value", "they were left out")
    kept = np.flatnonzero(present)
    if kept.size < LEAST_POINTS:
        return time[kept], signal[kept]
    if time[kept[0]] > time[kept[-1]] and (np.diff(time[kept]) <= 0).all():
        kept = kept[::-1]
        notes.append("The rows run from the last time to the first: they were reversed.")
    time, signal = time[kept], signal[kept]
    steps = np.diff(time)
    if (steps < 0).sum() > max(2, WANDERING * np.count_nonzero(steps)):
        raise InputError(
            "The column that was taken for the time goes up and down",
            "Put the times in the first column, under the heading 'Time', with the rows in order",
            place=place(kept[1 + np.argmax(steps < 0)]),
        )
    if (steps < 0).any():
        raise InputError(
            "The time runs backwards",
            "Sort the rows by time, or put each run in its own file",
            place=place(kept[1 + np.argmax(steps < 0)]),
        )
    if steps.all():
        return time, signal
    if (even := _unrounded(time, signal)) is not None:
        notes.append("The times are rounded so coarsely that they repeat: they were spaced evenly.")
        return even, signal
    share = 1 if may_pause else MOST_REPAIRED
    tell(kept[1:][steps == 0], "repeat the time before", "their signals were averaged", share)
    time, group, counts = np.unique(time, return_inverse=True, return_counts=True)
    return time, np.bincount(group, signal) / counts


def _unrounded(time: Array, signal: Array) -> Array | None:
    """The even grid that rounds to these times, if there is one."""
    steps = np.diff(time)
    repeats = steps == 0
    if repeats.sum() < 3 or (~repeats).sum() < 10 or not np.diff(signal)[repeats].any():
        return None  # a few repeats, or rows written twice, are not rounding
    index = np.arange(time.size) - (time.size - 1) / 2
    even: Array = time.mean() + index * (index @ time) / (index @ index)
    last_digit = steps[~repeats].min()
    return even if np.abs(even - time).max() <= 0.6 * last_digit else None


def _uneven(time: Array, signal: Array, unit: str) -> list[str]:
    steps = time[1:] - time[:-1]
    if steps.max() <= GAP * steps.min():
        return []
    if zigzags(signal):
        return [ALTERNATING]
    usual = np.sort(steps)[int(USUAL * (steps.size - 1))]
    if not (count := int((steps > GAP * usual).sum())):
        return []
    at = int(steps.argmax())
    which = "a gap" if count == 1 else f"{count} gaps, the longest"
    return [f"The trace has {which} from {time[at]:.4f} to {time[at + 1]:.4f} {unit}."]
