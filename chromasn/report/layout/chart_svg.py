"""A chart for print. Matplotlib would take a minute over the hundreds that a study has."""

from __future__ import annotations

import math
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from chromasn.report.document import Chart, Mark, Span
from chromasn.report.layout.envelope import envelope
from chromasn.report.style import GREY, INK
from chromasn.trace import Array

LEFT, RIGHT, TOP, BOTTOM = 30, 5, 9, 11  # margins in points, for the axes' labels
DIGIT = 3.5  # its width; a long label widens the left margin
TIME_SPACING, SIGNAL_SPACING = 26, 14  # the least distance between ticks
POINTS_A_WIDTH = 4  # points drawn for each point of width: finer than a printer


@dataclass(frozen=True)
class Frame:
    """Where a chart's values fall on the paper."""

    chart: Chart
    left: float
    right: float
    bottom: float

    def x(self, time: ArrayLike) -> Array:
        return _scaled(time, self.chart.times, (self.left, self.right))

    def y(self, signal: ArrayLike) -> Array:
        return _scaled(signal, self.chart.signals, (self.bottom, TOP))

    def points(self, time: ArrayLike, signal: ArrayLike) -> str:
        pairs = np.column_stack([self.x(time), self.y(signal)])
        return "%.1f,%.1f " * len(pairs) % tuple(pairs.ravel().tolist())


def chart_svg(chart: Chart, width: float, height: float) -> str:
    longest = max(len(label) for _, label in _signal_ticks(chart, height - BOTTOM))
    left = max(LEFT, DIGIT * (longest + 1))
    frame = Frame(chart, left, width - RIGHT, height - BOTTOM)
    box = f'x="{left}" y="{TOP}" width="{frame.right - left}" height="{frame.bottom - TOP}"'
    drawing = []
    for trace, colour, offset in chart.curves:
        kept = envelope(trace, chart.times, int(POINTS_A_WIDTH * width))
        points = frame.points(trace.time[kept], trace.signal[kept] - offset)
        drawing.append(f'<polyline points="{points}" stroke="{colour}" stroke-width="0.45"/>')
    drawing += [_mark(frame, mark) for mark in chart.marks]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        'font-family="DejaVu Sans" font-size="5.5" fill="none" stroke-linejoin="round">'
        f'<clipPath id="box"><rect {box}/></clipPath>'
        f'<g clip-path="url(#box)">{"".join(drawing)}</g>'
        f'<rect {box} stroke="{GREY}" stroke-width="0.4"/>{_axes(frame)}</svg>'
    )


def _mark(frame: Frame, mark: Mark) -> str:
    points = frame.points(mark.time, mark.signal)
    shade = f'fill="{mark.colour}" fill-opacity="0.16"'
    parts = [f'<polyline points="{points}" stroke="{mark.colour}" stroke-width="0.7"/>']
    if mark.shape == "polygon":
        parts = [f'<polygon points="{points}" {shade} stroke="{mark.colour}" stroke-width="0.3"/>']
    elif mark.shape == "baseline":
        trace = frame.chart.curves[0].trace
        kept = envelope(trace, (mark.time[0], mark.time[-1]), int(frame.right))[-2:0:-1]
        outline = points + frame.points(trace.time[kept], trace.signal[kept])
        parts.append(f'<polygon points="{outline}" {shade}/>')
    if mark.label:
        x, y = float(frame.x(mark.time[-1])), float(frame.y(mark.signal[-1]))
        parts.append(_text(mark.label, x + 2, y - 1.5, "start", mark.colour))
    return "".join(parts)


def _axes(frame: Frame) -> str:
    chart, left, strokes = frame.chart, frame.left, ""
    labels = [_text(chart.signal_unit, left, TOP - 2.5, "start")]
    labels.append(_text(chart.time_unit, left - 12, frame.bottom + 8.5, "end"))
    for time, label in _ticks(chart.times, (frame.right - left) / TIME_SPACING):
        strokes += f"M{frame.x(time):.1f} {frame.bottom}v2"
        labels.append(_text(label, float(frame.x(time)), frame.bottom + 8.5, "middle"))
    for signal, label in _signal_ticks(chart, frame.bottom):
        strokes += f"M{left} {frame.y(signal):.1f}h-2"
        labels.append(_text(label, left - 3, float(frame.y(signal)) + 2, "end"))
    return f'<path d="{strokes}" stroke="{GREY}" stroke-width="0.4"/>{"".join(labels)}'


def _signal_ticks(chart: Chart, bottom: float) -> list[tuple[float, str]]:
    return _ticks(chart.signals, (bottom - TOP) / SIGNAL_SPACING)


def _ticks(span: Span, most: float) -> list[tuple[float, str]]:
    """Round values, in steps of 1, 2 or 5 times a power of ten."""
    least_step = (span[1] - span[0]) / most
    power = 10 ** math.floor(math.log10(least_step))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least_step)
    counts = range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1)
    return [(count * step, f"{count * step:.10g}") for count in counts]


def _text(text: str, x: float, y: float, anchor: str, colour: str = INK) -> str:
    text = escape("".join(filter(str.isprintable, text)))
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{text}</text>'


def _scaled(values: ArrayLike, span: Span, onto: Span) -> Array:
    share = (np.asarray(values) - span[0]) / (span[1] - span[0])
    return np.asarray(onto[0] + share * (onto[1] - onto[0]))
