"""The peak-free baseline of a trace, and the noise in it for a peak at any time."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from chromasn.display import figure
from chromasn.kernels.compiler import Records
from chromasn.kernels.records import STEP
from chromasn.method.settings import NoiseRule
from chromasn.processing import flags
from chromasn.processing.grid import Grid, noise_windows
from chromasn.processing.noise import BENT, Noise, astm_noise
from chromasn.trace import Array, Trace

if TYPE_CHECKING:
    from chromasn.processing.result import Result, Stretches

    Window = tuple[Stretches, tuple[str, ...]]  # with its flags; empty if there is no noise

LEAST_WIDTHS = 5  # no pharmacopoeia accepts a shorter window


@dataclass(frozen=True, eq=False)
class PeakFree:
    trace: Trace
    gaps: Array  # rows of start and end
    spikes: Array
    floor: float  # noise below this is only rounding
    rows: Records  # what left the gaps, with its places in points
    axis: tuple[float, float]  # the time of the first point, and the minutes to the next
    is_blank: bool = False

    @classmethod
    def between(cls, rows: Records, trace: Trace, grid: Grid, noise: Array) -> PeakFree:
        """The baseline that these peaks and dips leave free."""
        return cls(
            trace,
            grid.gaps(rows, noise),
            grid.spikes,
            grid.resolution / 2,
            rows,
            (grid.zero, grid.step),
        )

    def dips_and_steps(self) -> list[tuple[float, float, bool]]:
        """The start and end of each, and whether it is a step."""
        zero, step = self.axis
        found = self.rows[["start", "end", "bits", "hidden"]].tolist()
        return [
            (zero + step * a, zero + step * b, bits == STEP)
            for a, b, bits, hidden in found
            if hidden
        ]

    def divisors(
        self, times: Array, widths: Array, rule: NoiseRule, measure: str
    ) -> list[tuple[float | None, Window]]:
        """This measure of noise, and its window, for a peak at each time and width."""
        rows, windows = self.measured(times, widths, rule)
        values: list[float | None]
        if measure == "astm":
            values = [astm_noise(self.trace, rows, i) for i in range(rows.size)]
        else:
            values = (6 * rows["rms"] if measure == "six_sigma" else rows[measure]).tolist()
        return [(value if w[0] else None, w) for value, w in zip(values, windows, strict=True)]

    def measured(
        self, times: Array, widths: Array, rule: NoiseRule
    ) -> tuple[Records, list[Window]]:
        gaps, centres, spans = self.gaps, times, rule.widths * widths
        if rule.start is not None and rule.end is not None:
            gaps = gaps.clip(rule.start, rule.end)
            centres = np.full(times.size, (rule.start + rule.end) / 2)
            spans = np.full(times.size, rule.end - rule.start)
        rows = noise_windows(self.trace.time, self.trace.signal, gaps, centres, spans)
        fixed = centres is not times
        counts, spiky = rows["count"].tolist(), self.spikes.size > 0
        # The first fields as plain numbers, which Python takes over much faster than records.
        numbers = np.ndarray((rows.size, rows.itemsize // 8), buffer=rows)
        figures = numbers[:, : 3 + 2 * max([2, *counts])].tolist()
        windows: list[Window] = []
        for time, width, count, (span, band, curved, *ends) in zip(
            times.tolist(), widths.tolist(), counts, figures, strict=True
        ):
            if span < 0.999 * LEAST_WIDTHS * width and not (fixed and count):
                needed, there = figure(LEAST_WIDTHS * width), figure(span)
                lack = f"{flags.NO_WINDOW}: {needed} min are needed and {there} are there"
                windows.append(((), (lack,)))
                continue
            if band <= self.floor:
                windows.append(((), (flags.NO_NOISE,)))
                continue
            window: Stretches = (ends[0], ends[1]), (ends[2], ends[3])  # mostly one on each side
            if count != 2:
                window = tuple(zip(ends[: 2 * count : 2], ends[1::2], strict=False))
            marks: tuple[str, ...] = ()
            if span < 0.999 * (LEAST_WIDTHS if fixed else rule.widths) * width:
                marks += (f"{flags.SHORT_WINDOW}: {span / width:.1f} widths",)
            if curved > BENT:
                marks += (flags.CURVED,)
            if spiky and np.diff(np.searchsorted(self.spikes, window)).any():
                marks += (flags.SPIKE,)
            if (fixed or self.is_blank) and self._has_peak(time, width, rule):
                marks += (flags.PEAK_IN_BLANK if self.is_blank else flags.PEAK_IN_WINDOW,)
            windows.append((window, marks))
        return rows, windows

    def _has_peak(self, time: float, width: float, rule: NoiseRule) -> bool:
        start = time - rule.widths * width / 2 if rule.start is None else rule.start
        end = time + rule.widths * width / 2 if rule.end is None else rule.end
        start, end = max(start, self.trace.time[0]), min(end, self.trace.time[-1])
        return start < end and not ((self.gaps[:, 0] <= start) & (end <= self.gaps[:, 1])).any()


def noise_around(
    result: Result, time: float, width: float, rule: NoiseRule, blank: Result | None = None
) -> Noise | None:
    """The noise for a peak of this half-height width, from the blank if there is one."""
    peak_free = result._peak_free if blank is None else as_blank(blank)
    rows, ((window, marks),) = peak_free.measured(
        np.array([time], float), np.array([width], float), rule
    )
    return Noise._of(peak_free.trace, rows, window, marks) if window else None


def as_blank(result: Result) -> PeakFree:
    return replace(result._peak_free, is_blank=True)
