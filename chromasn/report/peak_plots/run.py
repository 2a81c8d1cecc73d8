"""A whole run with its integration."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from chromasn.report.peak_plots.drawing import (
    chromatogram_figure,
    draw_integration,
    foot_and_top,
    title_of,
)
from chromasn.report.style import GREY, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from chromasn.processing.result import Peak, Result

LABELS = 70  # side by side across a run
WIDE = 0.2  # share of an area; a wider range is shown, as an analyst should look
DWARFED = 20  # times lower than the tallest peak: too low to judge on the same scale


def plot_run(result: Result) -> Figure:
    """The whole run; and below it the baseline enlarged, if small peaks would be lost."""
    trace, heights = result.trace, sorted(abs(peak.height) for peak in result.peaks)
    small = [height for height in heights if DWARFED * height < heights[-1]]
    picture = chromatogram_figure(10, 6.5 if small else 4.2)
    panels = picture.subplots(1 + bool(small), squeeze=False, sharex=True)[:, 0]
    for axes in panels:
        draw_integration(axes, result, (trace.time[0], trace.time[-1]), result.peaks)
    if small:
        room, (low, high) = 2 * float(np.median(small)), panels[0].get_ylim()
        bottom, top = np.quantile(result.baseline, [0.02, 0.98])
        margin = 0.1 * (top - bottom + room)
        panels[1].set_ylim(max(bottom - margin, low), min(top + room + margin, high))
        panels[1].set_title("Enlarged", loc="left", fontsize=10)
        panels[0].set_xlabel("")
    for axes in panels:
        _label_peaks(axes, result.peaks)
    for one in result.excursions:
        panels[0].axvspan(one.start, one.end, color=GREY, alpha=0.12, linewidth=0)
        place = panels[0].get_xaxis_transform()
        panels[0].text(
            (one.start + one.end) / 2, 0.01, one.kind, transform=place, ha="center", fontsize=7
        )
    panels[0].set_title(title_of(trace), loc="left")
    return picture


def _doubt(peak: Peak) -> str:
    low, high = (area - peak.area for area in peak.area_range or (peak.area, peak.area))
    size = abs(peak.area)
    return f" (area {low / size:+.0%} {high / size:+.0%})" if high - low > WIDE * size > 0 else ""


def _label_peaks(axes: Axes, peaks: Sequence[Peak]) -> None:
    """Where labels would collide, named peaks come first and then the taller."""
    (first, last), (low, high) = axes.get_xlim(), axes.get_ylim()
    placed: list[float] = []
    for peak in sorted(peaks, key=lambda peak: (not peak.name, -abs(peak.height))):
        time, level = peak.retention_time, max(foot_and_top(peak))
        if low < level < high and all(LABELS * abs(time - t) > last - first for t in placed):
            text = literal(f"{peak.name or ''} {time:.2f}{_doubt(peak)}".strip())
            label = axes.annotate(text, (time, level), (0, 3), textcoords="offset points")
            label.set(rotation=90, ha="center", fontsize=7)
            placed.append(time)
