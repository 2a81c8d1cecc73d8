"""What the pictures of a run and of a peak have in common."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import PureWindowsPath
from typing import TYPE_CHECKING, Any

import numpy as np

from chromasn.report.axis import XAxis
from chromasn.report.fonts import supply_fonts
from chromasn.report.layout.envelope import envelope
from chromasn.report.style import BLUE, GREEN, GREY, INK, RED, literal, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from chromasn.processing.result import Peak, Result
    from chromasn.report.picture import Span
    from chromasn.trace import Trace

MOST_POINTS = 6000  # of a line; more than a page can show


def chromatogram_figure(width: float, height: float) -> Figure:
    """It shows in a notebook, which otherwise draws only the figures of pyplot."""
    picture = new_figure(width, height)
    vars(picture)["_repr_png_"] = partial(picture_bytes, picture, "png")
    return picture


def picture_bytes(picture: Figure, kind: str) -> bytes:
    """The figure as a file of this kind: png, svg or pdf."""
    supply_fonts(picture)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in another script
        picture.savefig(data := io.BytesIO(), format=kind)
    return data.getvalue()


def title_of(trace: Trace) -> str:
    file = PureWindowsPath(str(trace.metadata.get("file", ""))).name
    return literal(", ".join(filter(None, (file, trace.channel))))


def draw_signal(axes: Axes, trace: Trace, times: Span) -> None:
    shown = envelope(trace, times, MOST_POINTS)
    axes.plot(trace.time[shown], trace.signal[shown], color=INK, linewidth=0.7)
    axes.set_xlim(max(times[0], trace.time[0]), min(times[1], trace.time[-1]))
    axes.set_xlabel(XAxis.of(trace).title)
    axes.set_ylabel(literal(f"Signal ({trace.unit or 'unit not stated'})"))
    axes.ticklabel_format(useOffset=False)
    axes.spines[["top", "right"]].set_visible(False)


def draw_integration(axes: Axes, result: Result, times: Span, chosen: Sequence[Peak]) -> None:
    """The signal, and each peak's area between its baseline and limits; pale if not `chosen`."""
    trace = result.trace
    draw_signal(axes, trace, times)
    seen = [peak for peak in result.peaks if peak.start < times[1] and times[0] < peak.end]
    for number, peak in sorted(enumerate(seen), key=lambda item: item[1].start - item[1].end):
        inside = trace.time[envelope(trace, (peak.start, peak.end), MOST_POINTS // 6)]
        time = inside.clip(peak.start, peak.end)
        under, top = peak.baseline_at(time), np.interp(time, trace.time, trace.signal)
        picked = any(peak is one for one in chosen)
        colour = (BLUE if len(chosen) == 1 or number % 2 == 0 else GREEN) if picked else GREY
        if peak.curve:
            knots = np.linspace(peak.start, peak.end, len(peak.curve))
            top = under + np.interp(time, knots, peak.curve)
            axes.plot(time, top, color=colour, linewidth=0.9, linestyle="--")
        else:  # a rider covers its carrier, whose area it is no part of
            axes.fill_between(time, under, top, color="white", linewidth=0)
            axes.vlines(time[[0, -1]], under[[0, -1]], top[[0, -1]], color=RED, linewidth=0.8)
        axes.fill_between(
            time, under, top, color=colour, alpha=0.22, linewidth=0, label="Area" * picked
        )
        line: dict[str, Any] = {
            "marker": "|",
            "markevery": [0, -1],
            "markersize": 9,
            "linewidth": 1,
        }
        label = "Baseline and limits" * picked
        axes.plot(time, under, color=RED if picked else GREY, label=label, **line)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.12 * (high - low))  # for the labels


def foot_and_top(peak: Peak) -> tuple[float, float]:
    """The baseline under the apex, and the fitted apex."""
    foot = float(peak.baseline_at(np.array(peak.retention_time)))
    return foot, foot + peak.height
