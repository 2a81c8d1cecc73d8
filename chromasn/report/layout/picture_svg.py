"""A matplotlib figure as SVG. Its axes are written here, which saves two thirds of the time."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

POINTS = 72  # to an inch, and the unit of all lengths here
TICK, TICK_PAD, LABEL_PAD = 3.5, 3.5, 4  # matplotlib's own
CAPITAL, DESCENT = 0.76, 0.24  # of the type's size, above and below the line
DIGIT, POINT = 0.636, 0.318  # and the widths of a digit and of a decimal point
PLAIN_TICKS = {"labelsize", "length", "left", "bottom", "labelleft", "labelbottom"}


def picture_svg(figure: Figure) -> str:
    import matplotlib

    every = [axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    ours = {axis: svg for axis in every if (svg := _axis(axis))}
    text = io.StringIO()
    try:
        for axis in ours:
            axis.set_visible(False)
        # Letters stay text, so the viewer's fonts supply any that matplotlib's lack.
        with matplotlib.rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(text, format="svg", metadata={"Date": None})
    finally:
        for axis in ours:
            axis.set_visible(True)
    start, end, _ = text.getvalue().rpartition("</svg>")
    font = "DejaVu Sans, Verdana, Arial, sans-serif"
    return f'{start}<g font-family="{font}">{"".join(ours.values())}</g>{end}'


def _axis(axis: Axis) -> str | None:
    """Ticks, numbers and label at the left or the bottom. None leaves any other to matplotlib."""
    axes: Any = axis.axes
    style = axis.get_tick_params()
    if (
        axes.figure.get_layout_engine()
        or not (axes.axison and axis.get_visible())
        or axis.get_label_position() not in ("left", "bottom")
        or any(value and name not in PLAIN_TICKS for name, value in style.items())
        or len(axis.get_minorticklocs())
    ):
        return None
    values, formatter = axis.get_majorticklocs(), axis.get_major_formatter()
    labels = formatter.format_ticks(list(values))
    if formatter.get_offset() or any("$" in label for label in labels):
        return None
    if not style.get("labelbottom", style.get("labelleft", True)):
        labels = [""] * len(labels)
    ends = axis.get_transform().transform(np.asarray(axis.get_view_interval()))
    shares = (axis.get_transform().transform(values) - ends[0]) / (ends[1] - ends[0])
    ticks = [
        (at, text) for at, text in zip(shares, labels, strict=True) if abs(at - 0.5) < 0.500001
    ]

    width, height = axes.figure.get_size_inches() * POINTS
    left, bottom, across, up = axes.get_position().bounds * np.array([width, height] * 2)
    size, length = style.get("labelsize", 10), style.get("length", TICK)
    if axis is axes.xaxis:
        return "".join(_below(axis, ticks, (left, height - bottom, across), size, length))
    return "".join(_beside(axis, ticks, (left, height - bottom, up), size, length))


Ticks = list[tuple[float, str]]  # the share of the way along the axis, and the label
Line = tuple[float, float, float]  # the x and y of an axis's origin, and its length


def _below(axis: Axis, ticks: Ticks, line: Line, size: float, length: float) -> Iterator[str]:
    x, y, span = line
    for share, label in ticks:
        yield _stroke(f"M{x + share * span:.2f} {y:.2f}v{length}")
        yield _text(label, x + share * span, y + length + TICK_PAD + CAPITAL * size, size, "middle")
    title = float(axis.label.get_fontsize())
    y += length + TICK_PAD + size + LABEL_PAD + CAPITAL * title
    yield _text(axis.label.get_text(), x + span / 2, y, title, "middle")


def _beside(axis: Axis, ticks: Ticks, line: Line, size: float, length: float) -> Iterator[str]:
    x, y, span = line
    for share, label in ticks:
        yield _stroke(f"M{x:.2f} {y - share * span:.2f}h{-length}")
        yield _text(
            label, x - length - TICK_PAD, y - share * span + CAPITAL * size / 2, size, "end"
        )
    widest = max((DIGIT * len(t) - (DIGIT - POINT) * t.count(".") for _, t in ticks), default=0)
    title = float(axis.label.get_fontsize())
    x -= length + TICK_PAD + widest * size + LABEL_PAD + DESCENT * title
    upright = _text(axis.label.get_text(), -(y - span / 2), x, title, "middle")
    yield f'<g transform="rotate(-90)">{upright}</g>'


def _stroke(path: str) -> str:
    return f'<path d="{path}" stroke="black" stroke-width="0.8"/>'


def _text(text: str, x: float, y: float, size: float, anchor: str) -> str:
    words = escape(text.replace(r"\$", "$"), quote=False)
    place = f'x="{x:.2f}" y="{y:.2f}" font-size="{size}" text-anchor="{anchor}"'
    return f"<text {place}>{words}</text>" if words else ""
