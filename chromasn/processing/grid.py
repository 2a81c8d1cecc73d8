"""A trace as the kernels take it."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from chromasn.kernels.cleaning import PADDING, SAME, clean, is_held, survey
from chromasn.kernels.compiler import Array, Records
from chromasn.kernels.gaps import free_gaps
from chromasn.kernels.noise_windows import fill_windows
from chromasn.kernels.records import NOISE
from chromasn.kernels.sums import accumulate

UNEVEN = 0.3  # steps by which times may stray from a grid, as when an export rounds them
ROUNDING = 1e-9  # of the range: below this, a calculated trace has only rounding errors
JUMP = 0.5  # share of the usual level that the first point after padding has at least
EDGE = 7  # points that give the level beside padding
SPARE = 1024  # numbers that the kernels' work space needs beyond the signal's length
LONGEST_KEPT = 500_000  # points, for which all that space takes 20 MB

NONE = np.empty(0)

_kept = threading.local()


@dataclass(eq=False, slots=True)
class Grid:
    """Evenly sampled, free of spikes, and starting from zero."""

    time: Array
    signal: Array
    origin: float  # what was taken off the signal
    zero: float  # the first time
    step: float  # minutes
    resolution: float  # the least change in the signal that means anything
    extent: float  # the signal's range
    spikes: Array  # their times
    live: tuple[int, int]  # the first and last point that is not padding

    def gaps(self, peaks: Records, noise: Array) -> Array:
        """The start and end times of the stretches that no peak reaches."""
        gaps = np.empty((peaks.size + 1, 2))
        start, end = self.time.item(self.live[0]), self.time.item(self.live[1])
        return gaps[: free_gaps(peaks, noise, self.zero, self.step, start, end, gaps)]


def prepare(time: Array, raw: Array, fleeting: bool = False) -> Grid:
    """A `fleeting` grid lasts only until this thread prepares another such."""
    time, raw = _read_only(time), _read_only(raw)
    if is_held(raw):
        time, raw = _readings(time, raw)
    origin, (unevenness, *live) = raw.item(0), survey(time, raw)
    if live[1] - live[0] < raw.size - 1 and _is_empty_baseline(raw, *live):
        live = [0, raw.size - 1]
    elif PADDING <= live[1] - live[0] < raw.size - 1:
        raw = _levelled(raw, *live)
        origin = raw.item(0)
    signal = work_space("signal", raw.size)[0, : raw.size] if fleeting else np.empty(raw.size)
    places = work_space("work", raw.size, 3)[0]
    count, least, extent = clean(raw, signal, places)
    if unevenness > UNEVEN:  # only now, as interpolation hides the converter's step
        size = round(min((time[-1] - time[0]) / np.median(np.diff(time)), 4 * time.size)) + 1
        uneven, time = time, _read_only(np.linspace(time[0], time[-1], size))
        live = np.searchsorted(time, uneven[live]).clip(max=size - 1).tolist()
        signal, places = np.empty(size), work_space("work", size, 3)[0]
        count = clean(_read_only(np.interp(time, uneven, raw)), signal, places)[0]
    zero = time.item(0)
    step = (time.item(-1) - zero) / (time.size - 1)
    resolution = max(0.7 * least, ROUNDING * extent, 1e-12 * abs(origin), 1e-290)
    spikes = zero + step * places[:count] if count else NONE
    return Grid(time, signal, origin, zero, step, resolution, extent, spikes, (live[0], live[1]))


def _readings(time: Array, raw: Array) -> tuple[Array, Array]:
    """One point for each reading of a detector whose readings are recorded several times."""
    changes = np.flatnonzero(abs(np.diff(raw)) > SAME * abs(raw[1:])) + 1
    lengths = np.diff(changes)
    hold = lengths[
        lengths <= np.quantile(lengths, 0.1) + 1
    ].mean()  # longer ones are equal readings
    edges = np.concatenate([[0], changes, [raw.size]])
    counts = np.maximum(np.round(np.diff(edges) / hold), 1).astype(int)
    ends = np.concatenate([[0], np.cumsum(counts)])
    middles = np.interp(np.arange(ends[-1]) + 0.5, ends, edges) - 0.5
    times = np.interp(middles, np.arange(time.size), time)
    return _read_only(times), _read_only(np.repeat(raw[edges[:-1]], counts))


def _is_empty_baseline(raw: Array, first: int, last: int) -> bool:
    """Whether constant ends are a baseline without counts, which the signal rises from and returns
    to. Padding is left by a jump to the level of a baseline."""
    inner, floor = raw[max(first - 1, 0) : last + 2], raw[0] if first else raw[-1]
    if inner.size < 3 or raw.min() < floor:
        return False
    usual, jump = np.median(inner) - floor, (inner[1] if first else inner[-2]) - floor
    returns = raw[0] == raw[-1] or np.any(inner[1:-1] == floor)
    return bool(usual == 0 or ((returns or 2 * inner.size < raw.size) and jump < JUMP * usual))


def _levelled(raw: Array, first: int, last: int) -> Array:
    """With the padding at the level of the baseline beside it, so that its edge is no step."""
    inner = raw[first : last + 1]
    ends = np.median(inner[:EDGE]), np.median(inner[-EDGE:])
    levels = np.minimum(ends, np.median(inner))  # an end may lie on a peak
    return _read_only(np.pad(inner, (first, raw.size - 1 - last), constant_values=tuple(levels)))


def work_space(use: str, size: int, rows: int = 1) -> Array:
    """At least so many rows, longer than `size`, to scribble in until the next call for this use.

    Each thread keeps its own, as memory fresh from the system is slow to touch.
    """
    space: Array | None = getattr(_kept, use, None)
    if space is None or len(space) < rows or space.shape[1] < size + SPARE:
        space = np.empty((rows, size + SPARE))
        setattr(_kept, use, space if size <= LONGEST_KEPT else None)
    return space


def blank_rows(kind: np.dtype[Any], count: int) -> Records:
    """As `np.zeros`, which is slow to look through so many fields."""
    return np.ndarray(count, kind, bytearray(count * kind.itemsize))


def running_sums(signal: Array) -> Array:
    sums = np.empty(signal.size + 1)
    accumulate(signal, sums)
    return sums


def noise_windows(time: Array, signal: Array, gaps: Array, centres: Array, spans: Array) -> Records:
    """The noise in a span of the `gaps` (rows of start and end) nearest to each centre."""
    rows = blank_rows(NOISE, centres.size)
    fill_windows(_read_only(time), _read_only(signal), gaps, centres, spans, rows)
    return rows


def _read_only(values: Array) -> Array:
    """A kernel would be compiled a second time for arrays that can be written."""
    if values.flags.writeable:
        values = values.view()
        values.flags.writeable = False
    return values
