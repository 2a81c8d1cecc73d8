"""Name each large excursion of a trace that is no peak: a dip, a step or a swell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median
from typing import TYPE_CHECKING, Literal

import numpy as np

from chromasn.trace import Array

if TYPE_CHECKING:
    from chromasn.processing.peak_free import PeakFree
    from chromasn.processing.result import Peak

BLOCKS = 128  # means that outline the baseline
NAMED = 0.02  # share of the signal's range from which a dip or a step is named, if peaks are larger
LARGE = 0.1  # and by which the baseline must rise and fall again, to be a swell
TOWERS, STEEP = 0.5, 0.1  # or only rise, within this share of the run from one of its ends
ROUGHNESS = 12  # times the usual change from block to block, which wander seldom adds up to


@dataclass(frozen=True)
class Excursion:
    """A stretch of a trace that leaves the baseline, and is not integrated. Times are minutes."""

    kind: Literal["dip", "step", "swell"]
    start: float
    end: float

    def __str__(self) -> str:
        if self.kind == "step":
            return f"step at {(self.start + self.end) / 2:.2f}"
        return f"{self.kind} at {self.start:.2f}-{self.end:.2f}"


def excursions(peak_free: PeakFree, peaks: Sequence[Peak]) -> tuple[Excursion, ...]:
    time, signal = peak_free.trace.time, peak_free.trace.signal
    extent, found = float(signal.max() - signal.min()), list[Excursion]()
    hidden = peak_free.dips_and_steps() if any(peak_free.rows["hidden"].tolist()) else []
    for start, end, is_step in hidden:
        least = min(NAMED * extent, median([abs(peak.height) for peak in peaks] or [extent]))
        part = signal[max(np.searchsorted(time, start) - 1, 0) : np.searchsorted(time, end) + 1]
        # The steep side of a clipped peak looks like a step, and a dip may be reported as a peak.
        middle = (start + end) / 2
        is_peak = any(p.start < middle < p.end and (is_step or p.area < 0) for p in peaks)
        if np.ptp(part) > least and not is_peak:
            found.append(Excursion("step" if is_step else "dip", start, end))
    steps = [one.start for one in found if one.kind == "step"]
    for one in _swells(*_outline(peak_free), extent):
        if not any(one.start < step < one.end for step in steps):
            found.append(one)
    return _joined([*found, *_cut_off(time, signal, peaks, extent)])


def _cut_off(
    time: Array, signal: Array, peaks: Sequence[Peak], extent: float
) -> Iterator[Excursion]:
    """A steep rise at an end of the run: the side of a peak whose top was not recorded."""
    reach = int(STEEP * time.size)
    for times, levels in (time, signal), (time[::-1], signal[::-1]):
        if levels[1] - levels[reach] > TOWERS * extent:
            foot = levels[reach] + LARGE * (levels[1] - levels[reach])
            start, end = sorted([times.item(0), times.item(1 + int(np.argmax(levels[1:] < foot)))])
            if not any(peak.start <= times[1] <= peak.end for peak in peaks):
                yield Excursion("swell", start, end)


def _outline(peak_free: PeakFree) -> tuple[Array, Array]:
    """The times and levels of the blocks that lie wholly in peak-free baseline."""
    time, signal, gaps = peak_free.trace.time, peak_free.trace.signal, peak_free.gaps
    length = -(-time.size // BLOCKS)
    size = time.size // length * length
    first, last = time[:size:length], time[length - 1 : size : length]
    free = ((gaps[:, :1] <= first) & (last <= gaps[:, 1:])).any(axis=0)
    sums = np.einsum("ij->i", signal[:size].reshape(-1, length))  # faster than `sum`
    return (first + last)[free] / 2, sums[free] / length


def _swells(times: Array, levels: Array, extent: float) -> Iterator[Excursion]:
    """Where the baseline rises and falls again; without any such, where it sinks and recovers."""
    if levels.size < 3 or levels.max() - levels.min() <= LARGE * extent:
        return
    least = max(LARGE * extent, ROUGHNESS * float(np.median(abs(np.diff(levels, 2)))))
    kind: Literal["swell", "dip"]
    for kind, heights in ("swell", levels), ("dip", -levels):
        tops = list(_tops(heights.tolist(), least))
        for front, top, rear in tops:
            foot = max(heights[front], heights[rear])
            above = front + np.flatnonzero(
                heights[front:rear] > foot + LARGE * (heights[top] - foot)
            )
            yield Excursion(kind, float(times[above[0] - 1]), float(times[above[-1] + 1]))
        if tops:
            return


def _tops(levels: list[float], least: float) -> Iterator[tuple[int, int, int]]:
    """Each top that stands `least` above the lowest places before and after it, with those."""
    turns, sign = [0], -1
    for i, level in enumerate(levels):
        change = sign * (level - levels[turns[-1]])
        if change > 0:
            turns[-1] = i
        elif change < -least:
            turns.append(i)
            sign = -sign
    return zip(turns[::2], turns[1::2], turns[2::2], strict=False)


def _joined(found: list[Excursion]) -> tuple[Excursion, ...]:
    """In time order, with those of one kind that touch as one."""
    joined: list[Excursion] = []
    for one in sorted(found, key=lambda one: one.start):
        if joined and joined[-1].kind == one.kind and one.start <= joined[-1].end:
            last = joined.pop()
            joined.append(Excursion(one.kind, last.start, max(last.end, one.end)))
        else:
            joined.append(one)
    return tuple(joined)
