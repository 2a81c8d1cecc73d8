"""Noise and S/N, measured on the raw signal less a least-squares line."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from chromasn.display import figure, text_table
from chromasn.errors import InputError
from chromasn.kernels.compiler import Records
from chromasn.kernels.windows import noise_windows, segment_noise
from chromasn.processing import flags
from chromasn.processing.method import Convention, NoiseRule
from chromasn.processing.result import Result, Stretches
from chromasn.trace import Array, Trace

LEAST_WIDTHS = 5  # no pharmacopoeia accepts a shorter window
BENT = 0.3  # share of the noise's variance that is curvature; h is then about a fifth higher
HEIGHTS = {"2H/h": 2, "H/h": 1, "2H/ASTM": 2, "H/RMS": 1, "H/6SD": 1}


@dataclass(frozen=True, repr=False)
class Noise:
    """The noise in a window, in signal units. Each stretch of the window has its own line."""

    peak_to_peak: float
    rms: float
    astm: float | None  # None where the window holds no whole segment
    drift: float  # per minute
    window: Stretches
    flags: tuple[str, ...] = ()

    @property
    def six_sigma(self) -> float:
        return 6 * self.rms

    def divisor(self, convention: Convention = "2H/h") -> float | None:
        """The noise that this convention divides by."""
        by_name = {"ASTM": self.astm, "RMS": self.rms, "6SD": self.six_sigma}
        return by_name.get(convention.partition("/")[2], self.peak_to_peak)

    def ratio(self, height: float, convention: Convention = "2H/h") -> float | None:
        """The S/N of a peak of this height; None where there is no noise to divide by."""
        noise = self.divisor(convention)
        return HEIGHTS[convention] * height / noise if noise else None

    def __repr__(self) -> str:
        headings = ["Peak to peak", "ASTM", "RMS", "6 SD", "Drift (/min)"]
        values = self.peak_to_peak, self.astm, self.rms, self.six_sigma, self.drift
        return text_table(headings, [[figure(value) for value in values]])


@dataclass(frozen=True, eq=False)
class Quiet:
    """Where the noise of a trace can be measured."""

    trace: Trace
    gaps: Array  # rows of start and end
    spikes: Array
    floor: float  # noise below this is only rounding
    is_blank: bool = False

    def windows(self, times: Array, widths: Array, rule: NoiseRule) -> Records:
        gaps, spans = self.gaps, rule.widths * widths
        if rule.start is not None and rule.end is not None:
            gaps = gaps.clip(rule.start, rule.end)
            times = np.full(times.size, (rule.start + rule.end) / 2)
            spans = np.full(times.size, rule.end - rule.start)
        return noise_windows(self.trace.time, self.trace.signal, gaps, times, spans)

    def noises(
        self, times: Array, widths: Array, rule: NoiseRule, astm: bool = True
    ) -> list[Noise | str]:
        """The noise for a peak at each time and width, or the flag that says why there is none."""
        rows = self.windows(times, widths, rule)
        fixed = rule.start is not None and rule.end is not None
        columns = "count", "starts", "ends", "span", "peak_to_peak", "rms", "drift", "curved"
        found: list[Noise | str] = []
        for i, (time, width, count, starts, ends, span, band, rms, drift, curved) in enumerate(
            zip(times.tolist(), widths.tolist(), *(rows[c].tolist() for c in columns), strict=True)
        ):
            if span < 0.999 * LEAST_WIDTHS * width and not (fixed and count):
                needed, there = figure(LEAST_WIDTHS * width), figure(span)
                found.append(f"{flags.NO_WINDOW}: {needed} min are needed and {there} are there")
                continue
            if band <= self.floor:
                found.append(flags.NO_NOISE)
                continue
            window = tuple(zip(starts[:count], ends[:count], strict=True))
            marks = []
            if span < 0.999 * (LEAST_WIDTHS if fixed else rule.widths) * width:
                marks.append(f"{flags.SHORT_WINDOW}: {span / width:.1f} widths")
            if curved > BENT:
                marks.append(flags.CURVED)
            if self.spikes.size and self._has_spike(window):
                marks.append(flags.SPIKE)
            if (fixed or self.is_blank) and self._has_peak(time, width, rule):
                marks.append(flags.PEAK_IN_BLANK if self.is_blank else flags.PEAK_IN_WINDOW)
            segments = _astm(self.trace, rows, i) if astm else None
            found.append(Noise(band, rms, segments, drift, window, tuple(marks)))
        return found

    def _has_spike(self, window: Stretches) -> bool:
        return bool(np.diff(np.searchsorted(self.spikes, window)).any())

    def _has_peak(self, time: float, width: float, rule: NoiseRule) -> bool:
        start = time - rule.widths * width / 2 if rule.start is None else rule.start
        end = time + rule.widths * width / 2 if rule.end is None else rule.end
        start, end = np.clip([start, end], self.trace.time[0], self.trace.time[-1])
        return start < end and not ((self.gaps[:, 0] <= start) & (end <= self.gaps[:, 1])).any()


def measure_noise(trace: Trace, start: float | None = None, end: float | None = None) -> Noise:
    """The noise from `start` to `end` minutes, whatever lies there; by default in the whole trace.

    A window that overhangs an end of the trace slides inward, as in Agilent's data systems.
    """
    first, last = float(trace.time[0]), float(trace.time[-1])
    start, end = first if start is None else start, last if end is None else end
    if not (start < end and start < last and first < end and math.isfinite(end - start)):
        raise InputError(
            f"The noise window is {start:g} to {end:g} min",
            f"Give a start and a later end within the run, {first:g} to {last:g} min",
            trace.metadata.get("file"),
        )
    inward = max(first - start, 0) - max(end - last, 0)
    start, end = max(start + inward, first), min(end + inward, last)
    window, middle = np.array([[start, end]]), np.array([(start + end) / 2])
    rows = noise_windows(trace.time, trace.signal, window, middle, np.array([end - start]))
    row = rows[0]
    if not row["points"]:
        raise InputError(
            f"The noise window, {start:g} to {end:g} min, holds too few points",
            "Give a longer one",
            trace.metadata.get("file"),
        )
    figures = float(row["peak_to_peak"]), float(row["rms"]), _astm(trace, rows, 0)
    marks = (flags.CURVED,) if row["curved"] > BENT else ()
    return Noise(*figures, float(row["drift"]), ((start, end),), marks)


def noise_around(
    result: Result, time: float, width: float, rule: NoiseRule, blank: Result | None = None
) -> Noise | None:
    """The noise for a peak of this half-height width, from the blank if there is one."""
    quiet = result._quiet if blank is None else as_blank(blank)
    (noise,) = quiet.noises(np.array([time], float), np.array([width], float), rule)
    return noise if isinstance(noise, Noise) else None


def as_blank(result: Result) -> Quiet:
    return replace(result._quiet, is_blank=True)


def _astm(trace: Trace, rows: Records, i: int) -> float | None:
    """ASTM E685's short-term noise, with the segment lengths of Agilent's OpenLab."""
    span = rows["span"][i]
    length = 0.1 if span < 10 else 1.0 if span < 60 else 10.0
    noise = segment_noise(trace.time, trace.signal, rows[i : i + 1], length)
    return None if math.isnan(noise) else noise
