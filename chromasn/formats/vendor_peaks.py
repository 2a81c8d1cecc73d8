"""The peak table that the instrument's own software stored in a file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

import numpy as np

from chromasn.trace import Array

# Vendors store micro-units beside a trace in units or milli-units, and seconds or minutes.
HEIGHT_SCALES = (1.0, 1e-3, 1e-6, 1e3, 1e-9)
AREA_SCALES = tuple(scale * seconds for scale in HEIGHT_SCALES for seconds in (1, 60))
# The scales lie 16-fold apart or more, so a rough measure of the peaks tells which is meant.
SCALE_TOLERANCE = 2
PEAKS_COMPARED = 3


@dataclass(frozen=True)
class VendorPeak:
    """Times are minutes, heights signal, areas signal × seconds. None is not known."""

    retention_time: float
    start: float | None = None
    end: float | None = None
    height: float | None = None
    area: float | None = None
    name: str | None = None


class Located(Protocol):
    @property
    def retention_time(self) -> float: ...
    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...


Ours = TypeVar("Ours", bound=Located)


def pair_peaks(
    ours: Sequence[Ours], theirs: Sequence[VendorPeak]
) -> list[tuple[Ours | None, VendorPeak | None]]:
    """Each of our peaks with the nearest vendor's peak inside it, and the rest alone, by time."""
    if not theirs:
        return [(peak, None) for peak in sorted(ours, key=lambda peak: peak.retention_time)]
    left = dict(enumerate(theirs))
    pairs: list[tuple[float, Ours | None, VendorPeak | None]] = []
    for peak in ours:
        inside = [n for n, other in left.items() if peak.start <= other.retention_time <= peak.end]
        gaps = {n: abs(left[n].retention_time - peak.retention_time) for n in inside}
        match = left.pop(min(gaps, key=gaps.__getitem__)) if gaps else None
        pairs.append((peak.retention_time, peak, match))
    pairs += [(other.retention_time, None, other) for other in left.values()]
    return [(peak, other) for _, peak, other in sorted(pairs, key=lambda pair: pair[0])]


def in_trace_units(peaks: Iterable[VendorPeak], time: Array, signal: Array) -> list[VendorPeak]:
    """Rescale heights and areas whose unit is not stated, by comparing the largest with the trace.

    Figures that fit no scale in use become None: better absent than wrong by a factor.
    """
    peaks = list(peaks)
    if not peaks or not signal.size:
        return []
    largest = sorted(peaks, key=lambda peak: peak.area or peak.height or 0)[-PEAKS_COMPARED:]
    rough = [(peak, *_rough_size(peak.retention_time, time, signal)) for peak in largest]
    height = _scale([h / p.height for p, h, _ in rough if p.height and h], HEIGHT_SCALES)
    area = _scale([a / p.area for p, _, a in rough if p.area and a], AREA_SCALES)
    if not height and any(peak.height for peak in largest):
        area = None  # in a unit of their own, the areas could fit a scale only by chance
    return [scaled(peak, height, area) for peak in peaks]


def scaled(peak: VendorPeak, height: float | None, area: float | None) -> VendorPeak:
    return replace(
        peak,
        height=peak.height * height if peak.height and height else None,
        area=peak.area * area if peak.area and area else None,
    )


def _rough_size(retention_time: float, time: Array, signal: Array) -> tuple[float, float]:
    """Height above the trace's median, and that times the width at half of it."""
    apex = min(int(np.searchsorted(time, retention_time)), time.size - 1)
    sample = signal[:: 1 + signal.size // 256]
    floor = float(np.sort(sample)[sample.size // 3])
    height = float(signal[max(apex - 1, 0) : apex + 2].max()) - floor
    low = signal < floor + height / 2
    before, after = apex - int(low[apex::-1].argmax()), apex + int(low[apex:].argmax())
    width = float(time[after] - time[before]) * (1 - 1 / max(after - before, 2))
    return max(height, 0), max(height, 0) * width * 60


def _scale(ratios: list[float], scales: Sequence[float]) -> float | None:
    """The scale that most of the ratios are near."""
    votes = [s for r in ratios for s in scales if 1 / SCALE_TOLERANCE < r / s < SCALE_TOLERANCE]
    best = max(votes, key=votes.count, default=None)
    return best if best and 2 * votes.count(best) > len(ratios) else None
