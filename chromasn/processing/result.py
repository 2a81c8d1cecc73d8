"""What `process` returns."""

from __future__ import annotations

from dataclasses import dataclass

from chromasn.processing.method import Method
from chromasn.trace import Array, Trace

Stretches = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Peak:
    """One integrated peak. Times and widths are minutes; areas are signal × seconds."""

    retention_time: float
    start: float
    end: float
    height: float
    area: float
    area_sd: float | None
    width_half: float | None  # None where a valley hides the half height
    signal_to_noise: float | None
    noise: float | None  # the h, RMS or 6 SD that the S/N divides by
    noise_window: Stretches  # the peak-free stretches that the noise was measured in
    flags: tuple[str, ...]
    name: str | None = None
    width_base: float | None = None
    plates: float | None = None
    tailing: float | None = None
    asymmetry: float | None = None
    resolution: float | None = None
    peak_to_valley: float | None = None
    retention_factor: float | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """The peaks and the baseline of one trace."""

    trace: Trace
    peaks: tuple[Peak, ...]
    baseline: Array
    method: Method
    blank: Trace | None
    warnings: tuple[str, ...]
