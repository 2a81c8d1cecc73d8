"""What `process` returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from chromasn.display import ABSENT, figure, html_table, text_table
from chromasn.errors import InputError
from chromasn.method.settings import Method
from chromasn.processing.baseline import whole_baseline
from chromasn.processing.excursions import Excursion, excursions
from chromasn.trace import Array, Trace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from chromasn.processing.peak_free import PeakFree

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
    baseline: tuple[float, ...] = field(default=(), repr=False)  # evenly spaced, start to end
    curve: tuple[float, ...] = field(default=(), repr=False)  # of a fit, above the baseline
    # Noise, and the other defensible baselines and divisions. `process` always gives it.
    area_range: tuple[float, float] | None = None
    area_percent: float | None = None  # of the reported peaks, among which a dip counts by its size
    relative_retention: float | None = None  # to the method's reference peak, else the largest
    relative_response_factor: float | None = None  # the method's; area % divides the area by it

    def baseline_at(self, time: Array) -> Array:
        """The baseline that this peak's area and height stand on."""
        knots = np.linspace(self.start, self.end, len(self.baseline))
        return np.asarray(np.interp(time, knots, self.baseline))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The peaks and the baseline of one trace."""

    trace: Trace  # less the blank, if the method subtracts it
    peaks: tuple[Peak, ...]
    method: Method
    blank: Trace | None
    warnings: tuple[str, ...]
    _peak_free: PeakFree
    _found: Sequence[Peak]  # with those that the method does not report
    _drawn: Array | None = None  # the baseline that the method names
    _remarks: tuple[str, ...] = ()

    @cached_property
    def excursions(self) -> tuple[Excursion, ...]:
        """The large dips, steps and swells, each with its `kind`, `start` and `end`."""
        return excursions(self._peak_free, self._found)

    @property
    def notes(self) -> tuple[str, ...]:
        """What holds for the whole run, and so is not flagged on each peak."""
        named, unit = ", ".join(map(str, self.excursions)), self.trace.metadata.get("x_unit", "min")
        return (*self._remarks, *[f"Not integrated: {named} {unit}."] * bool(named))

    @cached_property
    def baseline(self) -> Array:
        """At each point: under peaks what they were integrated from, elsewhere a local mean."""
        if self._drawn is None:
            return whole_baseline(self.trace, self._found)
        self._drawn.flags.writeable = False
        return self._drawn

    def plot(self, peak: Peak | str | None = None) -> Figure:
        """The run with its integration, as a matplotlib figure.

        Given one of the peaks or its name, that peak with its limits, H, noise window and h.
        """
        from chromasn.report.peak_plots import plot_peak, plot_run

        if peak is None:
            return plot_run(self)
        for one in self.peaks:
            if peak in (one, one.name):
                return plot_peak(self, one)
        names = "".join(f", or '{one.name}'" for one in self.peaks if one.name)
        raise InputError("This result has no such peak", f"Give one of its .peaks{names}")

    def __repr__(self) -> str:
        lines = [text_table(*peak_table(self.peaks, self.trace.unit)) if self.peaks else "No peaks"]
        return "\n".join([*lines, *self.notes, *self.warnings])

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{escape(note)}</p>" for note in (*self.notes, *self.warnings))
        return html_table(*peak_table(self.peaks, self.trace.unit)) + notes


def peak_table(peaks: Sequence[Peak], unit: str) -> tuple[list[str], list[list[str]]]:
    """The headings and rows of a peak table, as a chemist reads them."""
    unit = unit or "signal"
    headings = ["Peak", "Time (min)", f"Height ({unit})", f"Area ({unit}·s)", "Area SD"]
    factors = any(peak.relative_response_factor for peak in peaks)
    rows = [
        [
            peak.name or str(number),
            f"{peak.retention_time:.3f}",
            figure(peak.height, 4),
            figure(peak.area, 4),
            figure(peak.area_sd, 2),
            figure(peak.width_half),
            figure(peak.signal_to_noise),
            area_share(peak),
            relative_retention(peak),
            *[figure(peak.relative_response_factor)] * factors,
            area_span(peak),
            ", ".join(peak.flags),
        ]
        for number, peak in enumerate(peaks, 1)
    ]
    headings += ["Width (min)", "S/N", "Area %", "RRT", *["RRF"] * factors]
    return [*headings, "Area range", "Flags"], rows


def relative_retention(peak: Peak) -> str:
    return ABSENT if peak.relative_retention is None else f"{peak.relative_retention:.3f}"


def area_share(peak: Peak) -> str:
    """To three decimals, which reporting thresholds need; a smaller share keeps one digit."""
    share = peak.area_percent
    return f"{share:.3f}" if share is not None and share >= 0.001 else figure(share, 1)


def area_span(peak: Peak) -> str:
    return " to ".join(figure(area, 4) for area in peak.area_range or (None,))
