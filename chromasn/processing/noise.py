"""Noise and S/N, measured on the raw signal less a least-squares line."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from chromasn.display import figure, text_table
from chromasn.errors import InputError
from chromasn.kernels.compiler import Records
from chromasn.kernels.noise_windows import segment_noise
from chromasn.method.settings import Convention
from chromasn.processing import flags
from chromasn.processing.grid import noise_windows
from chromasn.processing.result import Stretches
from chromasn.trace import Trace

BENT = 0.3  # share of the noise's variance that is curvature; h is then about a fifth higher
ASTM_WINDOW = 10  # minutes, from which the segments are those of the standard
CONVENTIONS = {  # the multiple of the height, and the measure of noise that it is divided by
    "2H/h": (2, "peak_to_peak"),
    "H/h": (1, "peak_to_peak"),
    "2H/ASTM": (2, "astm"),
    "H/RMS": (1, "rms"),
    "H/6SD": (1, "six_sigma"),
}


@dataclass(frozen=True, repr=False)
class Noise:
    """The noise in a window, in signal units. Each stretch of the window has its own line."""

    peak_to_peak: float
    rms: float
    astm: float | None  # None where the window holds no whole segment
    drift: float  # per minute
    window: Stretches
    flags: tuple[str, ...] = ()

    @classmethod
    def _of(cls, trace: Trace, rows: Records, window: Stretches, marks: tuple[str, ...]) -> Noise:
        band, rms, drift = (float(rows[name][0]) for name in ("peak_to_peak", "rms", "drift"))
        return cls(band, rms, astm_noise(trace, rows, 0), drift, window, marks)

    @property
    def six_sigma(self) -> float:
        return 6 * self.rms

    def divisor(self, convention: Convention = "2H/h") -> float | None:
        """The noise that this convention divides by."""
        noise: float | None = getattr(self, CONVENTIONS[convention][1])
        return noise

    def ratio(self, height: float, convention: Convention = "2H/h") -> float | None:
        """The S/N of a peak of this height; None where there is no noise to divide by."""
        noise = self.divisor(convention)
        return CONVENTIONS[convention][0] * height / noise if noise else None

    def __repr__(self) -> str:
        headings = ["Peak to peak", "ASTM", "RMS", "6 SD", "Drift (/min)"]
        values = self.peak_to_peak, self.astm, self.rms, self.six_sigma, self.drift
        return text_table(headings, [[figure(value) for value in values]])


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
    marks = (flags.CURVED,) if row["curved"] > BENT else ()
    return Noise._of(trace, rows, ((start, end),), marks)


def astm_noise(trace: Trace, rows: Records, i: int) -> float | None:
    """Short-term noise after ASTM E685. Segments of 0.1 min are Agilent's extension of it."""
    span = rows["span"][i]
    length = 0.1 if span < ASTM_WINDOW else 1.0 if span < 60 else 10.0
    noise = segment_noise(trace.time, trace.signal, rows[i : i + 1], length)
    return None if math.isnan(noise) else noise
