"""One peak with all that its S/N rests on, so that a reviewer can check it by eye."""

from __future__ import annotations

from textwrap import fill
from typing import TYPE_CHECKING

import numpy as np

from chromasn.display import figure
from chromasn.processing.result import area_span
from chromasn.report.axis import XAxis
from chromasn.report.layout.envelope import envelope
from chromasn.report.noise_band import noise_band
from chromasn.report.peak_plots.drawing import (
    MOST_POINTS,
    chromatogram_figure,
    draw_integration,
    draw_signal,
    foot_and_top,
    title_of,
)
from chromasn.report.style import BLUE, ORANGE, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from chromasn.processing.result import Peak, Result, Stretches
    from chromasn.report.picture import Span
    from chromasn.trace import Trace


def plot_peak(result: Result, peak: Peak) -> Figure:
    """Above, the peak with its baseline, limits and H. Below, the noise window with its band h."""
    picture = chromatogram_figure(8, 6.5 if peak.noise_window else 4.2)
    above, *below = picture.subplots(1 + bool(peak.noise_window), squeeze=False)[:, 0]
    span = peak.end - peak.start
    times = peak.start - span, peak.end + span
    draw_integration(above, result, times, [peak])
    _height(above, result.trace, peak, times)
    if below:
        source = result.trace if result.blank is None else result.blank
        _shade(above, peak.noise_window if result.blank is None else ())
        _noise(below[0], source, peak.noise_window, is_blank=result.blank is not None)
    name = (
        f"{literal(peak.name or 'Peak')} at {peak.retention_time:.3f} {XAxis.of(result.trace).unit}"
    )
    picture.suptitle(" · ".join(filter(None, (name, title_of(result.trace)))), x=0.01, ha="left")
    marks = fill("; ".join(peak.flags), 88)
    above.set_title(f"{_ratio(result, peak)}\n{marks}".strip(), loc="left", fontsize=10)
    above.legend(loc="upper right", fontsize=8)
    return picture


def plot_noise(trace: Trace, window: Stretches) -> Figure:
    """A noise window with its band h."""
    picture = chromatogram_figure(8, 3.8)
    _noise(picture.subplots(), trace, window, is_blank=False)
    picture.suptitle(title_of(trace), x=0.01, ha="left")
    return picture


def _height(axes: Axes, trace: Trace, peak: Peak, times: Span) -> None:
    """Mark H, on a scale that suits this peak whatever towers beside it."""
    foot, top = foot_and_top(peak)
    _measure(axes, peak.retention_time, foot, top, f"H = {figure(abs(peak.height), 4)}", BLUE)
    own = trace.signal[envelope(trace, (peak.start, peak.end), MOST_POINTS)]
    near = trace.signal[envelope(trace, times, MOST_POINTS)]
    low, high = min(own.min(), *peak.baseline, top), max(own.max(), *peak.baseline, top)
    if size := high - low:
        low, high = max(min(near.min(), low), low - size), min(max(near.max(), high), high + size)
        axes.set_ylim(low - 0.08 * size, high + 0.2 * size)


def _noise(axes: Axes, trace: Trace, window: Stretches, is_blank: bool) -> None:
    bands, (first, last) = noise_band(trace, window), (window[0][0], window[-1][1])
    draw_signal(axes, trace, (first - 0.03 * (last - first), last + 0.03 * (last - first)))
    _shade(axes, window)
    for band in bands:
        axes.plot(band.time, np.column_stack([band.low, band.high]), color=ORANGE, linewidth=1.1)
    time, low, high = (float(side[0]) for side in bands[0])
    _measure(axes, time, low, high, f"h = {figure(high - low, 4)}", ORANGE)
    bottom, top = min(b.low.min() for b in bands), max(b.high.max() for b in bands)
    if size := top - bottom:
        axes.set_ylim(bottom - 0.25 * size, top + 0.35 * size)
    where = f"the blank {title_of(trace)}".strip() if is_blank else "this run"
    length, unit = figure(sum(end - start for start, end in window)), XAxis.of(trace).unit
    title = f"Noise in {where}: {length} {unit}, between {first:.2f} and {last:.2f} {unit}"
    axes.set_title(title, loc="left", fontsize=10)


def _measure(axes: Axes, time: float, low: float, high: float, text: str, colour: str) -> None:
    arrow = {"arrowstyle": "<->", "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", (time, high), (time, low), arrowprops=arrow, annotation_clip=False)
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}
    axes.annotate(text, (time, high), (5, 3), textcoords="offset points", color=colour, bbox=box)


def _shade(axes: Axes, window: Stretches) -> None:
    for number, (start, end) in enumerate(window):
        label = "Noise window" * (number == 0)
        axes.axvspan(start, end, color=ORANGE, alpha=0.1, linewidth=0, label=label)


def _ratio(result: Result, peak: Peak) -> str:
    convention, unit = result.method.noise.convention, literal(result.trace.unit or "signal")
    area = f"Area {figure(peak.area, 4)} {unit}·{XAxis.of(result.trace).in_areas}"
    area += f" ({area_span(peak)})"
    if peak.signal_to_noise is None:
        return f"No S/N.   {area}"
    twice, height = "2 × " * (convention[0] == "2"), figure(abs(peak.height), 4)
    quotient = f"{twice}{height} / {figure(peak.noise, 4)}"
    return f"S/N = {convention} = {quotient} = {figure(peak.signal_to_noise)}.   {area}"
