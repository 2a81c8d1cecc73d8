"""The two total ion currents of a SIM and scan run, which are exported in alternate rows."""

from __future__ import annotations

import numpy as np

from chromasn.errors import InputError
from chromasn.trace import Array, Trace

LEAST_POINTS = 50  # fewer may zigzag by chance
ALWAYS = 0.95  # of the points turn back; in white noise two thirds do
ROUNDING = 0.0015  # min: times of three decimals make equal steps differ by 0.001
LOOSE_ENDS = 3  # one of the two may start or stop a few points before the other


def zigzags(values: Array, least: float = 0.0) -> bool:
    """Whether the values go up and down in turn, each time by more than `least`."""
    changes = np.diff(values)
    turns = (changes[1:] * changes[:-1] < 0) & (np.abs(changes[1:]) > least)
    return values.size >= LEAST_POINTS and bool(turns.mean() > ALWAYS)


def separated(trace: Trace) -> list[Trace]:
    """The scan's trace and the SIM's, or the trace itself if it is only one."""
    steps = np.diff(trace.time)
    by_time = zigzags(steps, ROUNDING)
    if not (by_time or zigzags(trace.signal)):
        return [trace]
    one, other = np.median(steps[::2]), np.median(steps[1::2])
    skips = steps > max(one, other) + min(one, other) / 2  # a whole cycle, to the same kind again
    second = np.concatenate([[0], np.cumsum(~skips)]) % 2 == 1
    # If the two changed places anywhere, the zigzag would change its phase there.
    rises = np.diff(steps if by_time else trace.signal) > 0
    in_phase = np.mean(rises == second[: rises.size])
    if skips[LOOSE_ENDS:-LOOSE_ENDS].any() or 1 - ALWAYS < in_phase < ALWAYS:
        raise InputError(
            "The rows of a SIM and a scan run alternate here, and cannot be told apart for sure",
            "Give the run's .D folder, which holds the two apart",
        )
    parts = sorted((second, ~second), key=lambda rows: -np.median(trace.signal[rows]))
    note = "The rows of a SIM and scan run were separated; the higher was taken for the scan."
    about = trace.metadata, (note,)
    return [
        Trace(trace.time[rows], trace.signal[rows], trace.unit, f"{trace.channel} {kind}", *about)
        for rows, kind in zip(parts, ("scan", "SIM"), strict=True)
    ]
