"""The peak-free baseline of a trace, and the noise in it for a peak at any time."""

from __future__ import annotations

from dataclasses import dataclass, replace
from struct import Struct
from typing import TYPE_CHECKING

import numpy as np

from chromasn.display import figure
from chromasn.kernels.compiler import Records
from chromasn.kernels.records import NOISE, STEP
from chromasn.method.settings import NoiseRule
from chromasn.processing import flags
from chromasn.processing.grid import Grid, noise_windows
from chromasn.processing.noise import BENT, astm_noise
from chromasn.trace import Array, Trace

if TYPE_CHECKING:
    from chromasn.processing.result import Result, Stretches

    Window = tuple[Stretches, tuple[str, ...]]  # with its flags; empty if there is no noise

LEAST_WIDTHS = 5  # no pharmacopoeia accepts a shorter window
WHOLE = 0.999  # share of a span that allows for rounding
# Of a NOISE row, with two stretches. Python takes numbers over much faster so than from records.
FIRST_FIELDS = Struct(f"3dq4d{NOISE.itemsize - 64}x")


@dataclass(eq=False)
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
        gaps, centres, spans = self.gaps, times, rule.widths * widths
        if rule.start is not None and rule.end is not None:
            gaps = gaps.clip(rule.start, rule.end)
            centres = np.full(times.size, (rule.start + rule.end) / 2)
            spans = np.full(times.size, rule.end - rule.start)
        rows = noise_windows(self.trace.time, self.trace.signal, gaps, centres, spans)
        found: list[tuple[float | None, Window]] = []
        fixed = centres is not times
        wanted, floor = WHOLE * (LEAST_WIDTHS if fixed else rule.widths), self.floor
        searched = fixed or self.is_blank or self.spikes.size
        for width, (span, band, curved, count, start, a, b, end) in zip(
            widths.tolist(), FIRST_FIELDS.iter_unpack(rows.tobytes()), strict=True
        ):
            if span < WHOLE * LEAST_WIDTHS * width and not (fixed and count):
                needed, there = figure(LEAST_WIDTHS * width), figure(span)
                lack = f"{flags.NO_WINDOW}: {needed} min are needed and {there} are there"
                found.append((None, ((), (lack,))))
                continue
            if band <= floor:
                found.append((None, ((), (flags.NO_NOISE,))))
                continue
            window: Stretches = (start, a), (b, end)  # mostly one on each side
            if count != 2:
                ends = rows["stretches"][len(found)].tolist() if count > 2 else (start, a)
                window = tuple(zip(ends[: 2 * count : 2], ends[1::2], strict=False))
            marks: tuple[str, ...] = (flags.CURVED,) if curved > BENT else ()
            if span < wanted * width:
                marks = (f"{flags.SHORT_WINDOW}: {span / width:.1f} widths", *marks)
            if searched:
                marks += self._intruders(window, times.item(len(found)), width, rule)
            value = band if measure == "peak_to_peak" else self._other(rows, len(found), measure)
            found.append((value, (window, marks)))
        return found

    def _other(self, rows: Records, i: int, measure: str) -> float | None:
        if measure == "astm":
            return astm_noise(self.trace, rows, i)
        return float(rows["rms"][i]) * (6 if measure == "six_sigma" else 1)

    def _intruders(
        self, window: Stretches, time: float, width: float, rule: NoiseRule
    ) -> tuple[str, ...]:
        marks: tuple[str, ...] = ()
        if self.spikes.size and np.diff(np.searchsorted(self.spikes, window)).any():
            marks += (flags.SPIKE,)
        fixed = rule.start is not None and rule.end is not None
        if (fixed or self.is_blank) and self._has_peak(time, width, rule):
            marks += (flags.PEAK_IN_BLANK if self.is_blank else flags.PEAK_IN_WINDOW,)
        return marks

    def _has_peak(self, time: float, width: float, rule: NoiseRule) -> bool:
        start = time - rule.widths * width / 2 if rule.start is None else rule.start
        end = time + rule.widths * width / 2 if rule.end is None else rule.end
        start, end = max(start, self.trace.time[0]), min(end, self.trace.time[-1])
        return start < end and not ((self.gaps[:, 0] <= start) & (end <= self.gaps[:, 1])).any()


def as_blank(result: Result) -> PeakFree:
    return replace(result._peak_free, is_blank=True)
