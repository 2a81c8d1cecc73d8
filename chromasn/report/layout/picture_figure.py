"""A picture as a matplotlib figure, for a notebook or a program."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from chromasn.report.fonts import supply_fonts
from chromasn.report.layout.frames import LINE, TYPE, Frame, frames
from chromasn.report.picture import Layer, Picture
from chromasn.report.style import GREY, literal, log_axis, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ENLARGED = 1.2  # for a screen
BORDER = 10  # points, as matplotlib's own ticks may need more room
TEXT = TYPE * ENLARGED
LINES = {"line": "-", "trace": "-", "dashed": "--", "dotted": ":"}
MARKERS = {"dot": "o", "ring": "o", "square": "s", "diamond": "D", "cross": "x", "plus": "+"}


def picture_figure(picture: Picture) -> Figure:
    paper = np.add([picture.width, picture.height], 2 * BORDER)
    figure = new_figure(*paper * ENLARGED / 72)
    figure.set_layout_engine(None)
    for frame in frames(picture):
        (left, right), (bottom, top) = frame.x.ends, frame.y.ends
        x, y = np.add([left, picture.height - bottom], BORDER) / paper
        width, height = np.divide([right - left, bottom - top], paper)
        _panel(figure.add_axes((x, y, width, height)), frame)
    pairs = (zip(*axes.get_legend_handles_labels()[::-1], strict=True) for axes in figure.axes)
    if named := dict(pair for own in pairs for pair in own):
        style = {"frameon": False, "fontsize": TEXT, "columnspacing": 1.2}
        figure.legend(named.values(), named, loc="upper right", ncols=len(named), **style)
    supply_fonts(figure)
    return figure


def _panel(axes: Axes, frame: Frame) -> None:
    panel = frame.panel
    axes.set_xscale("log" if panel.x.log else "linear")
    axes.set_yscale("log" if panel.y.log else "linear")
    for layer in panel.layers:
        _layer(axes, layer)
    axes.set(xlim=frame.x.span, ylim=frame.y.span)
    for axis, ours in (axes.xaxis, panel.x), (axes.yaxis, panel.y):
        axis.set_label_text(literal(ours.title), fontsize=TEXT)
        if ours.names is not None:
            axis.set_ticks(range(len(ours.names)), [literal(name) for name in ours.names])
        elif ours.log:
            log_axis(axis)
    for row in range(1, len(panel.y.names or ()), 2):
        axes.axhspan(row - 0.5, row + 0.5, color=GREY, alpha=0.1, lw=0)
    axes.tick_params(labelsize=TEXT, length=2.5, pad=1.5)
    axes.spines[["top", "right"]].set_visible(False)

    def write(text: str, at: tuple[float, float], by: tuple[float, float], **style: Any) -> None:
        axes.annotate(literal(text), at, by, textcoords="offset points", size=TEXT, **style)

    for text, x, y, colour, below in panel.labels:
        write(text, (x, y), (5, -11 if below else 4), color=colour)
    write(panel.corner, (0, 1), (6, 0), xycoords="axes fraction", va="top")
    for row, (title, marks) in enumerate(panel.scales.items()):
        up = 4 + LINE * ENLARGED * row
        write(title, (0, 1), (-4, up), xycoords="axes fraction", ha="right")
        for x, text in marks:
            write(text, (x, 1), (0, up), xycoords=("data", "axes fraction"), ha="center")


def _layer(axes: Axes, layer: Layer) -> None:
    x, y = (np.ravel(np.asarray(values, float)) for values in (layer.x, layer.y))
    style: dict[str, Any] = {"color": layer.colour, "label": literal(layer.label)}
    if layer.shape == "area":
        axes.fill(x, y, alpha=layer.opacity, lw=0, **style)
    elif layer.shape not in LINES:
        face = "none" if layer.shape == "ring" else layer.colour
        size = 3.5 if layer.shape in MARKERS else 12
        axes.plot(x, y, MARKERS.get(layer.shape, "|"), ms=size, mfc=face, **style)
    elif layer.y is None or layer.x is None:
        rule, values = (axes.axvline, x) if layer.y is None else (axes.axhline, y)
        for value in values:
            rule(value, ls=LINES[layer.shape], lw=0.9, **style)
    else:
        axes.plot(x, y, LINES[layer.shape], lw=1, **style)
