"""A picture as SVG. Matplotlib would take longer to load than a whole report takes this way."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from chromasn.report.layout.frames import LINE, SWATCH, TICK, TYPE, Frame, frames, legend_places
from chromasn.report.picture import Layer, Picture
from chromasn.report.style import GREY, INK

if TYPE_CHECKING:
    from chromasn.trace import Array

MIDDLE = 0.36 * TYPE  # from the foot of a line of type
STROKES = {
    "line": 'stroke-width="0.9"',
    "trace": 'stroke-width="0.5"',
    "dashed": 'stroke-width="0.8" stroke-dasharray="3.5 2"',
    "dotted": 'stroke-width="0.7" stroke-dasharray="0.8 1.6"',
}
# Each marker's path from its middle, and whether it is filled.
MARKERS = {
    "dot": ("m-1.3 0a1.3 1.3 0 0 0 2.6 0a1.3 1.3 0 0 0-2.6 0", True),
    "ring": ("m-2 0a2 2 0 0 0 4 0a2 2 0 0 0-4 0", False),
    "square": ("m-1.3-1.3h2.6v2.6h-2.6z", True),
    "diamond": ("m0-2.6l2.6 2.6-2.6 2.6-2.6-2.6z", True),
    "cross": ("m-2-2l4 4m0-4l-4 4", False),
    "plus": ("m-2.2 0h4.4m-2.2-2.2v4.4", False),
    "tick": ("m0-4v8", False),
}


def picture_svg(picture: Picture) -> str:
    parts = [part for n, frame in enumerate(frames(picture)) for part in _panel(frame, f"box{n}")]
    for layer, x, y in legend_places(picture):
        across, up = [1, SWATCH - 3], [0, 0]
        if layer.shape in MARKERS:
            across, up = [SWATCH // 2], [0]
        elif layer.shape == "area":
            across, up = across + across[::-1], [-3, -3, 3, 3]
        parts.append(_path(layer, np.add(across, x), np.add(up, y - MIDDLE)))
        parts.append(_text(layer.label, x + SWATCH, y))
    size = f"{picture.width:g} {picture.height:g}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}" font-size="{TYPE}" '
        f'font-family="DejaVu Sans, Verdana, Arial, sans-serif" fill="{INK}" '
        f'stroke-linejoin="round">{"".join(parts)}</svg>'
    )


def _panel(frame: Frame, name: str) -> Iterator[str]:
    panel, (left, right), (bottom, top) = frame.panel, frame.x.ends, frame.y.ends
    box = f"M{left:.1f} {top:.1f}V{bottom:.1f}H{right:.1f}"
    yield f'<clipPath id="{name}"><path d="{box}V{top:.1f}z"/></clipPath>'
    yield f'<g clip-path="url(#{name})">'
    if rows := len(panel.y.names or ()):
        stripes = "".join(f"M{left:.1f} {y:.1f}H{right:.1f}" for y in frame.y(range(1, rows, 2)))
        yield f'<path d="{stripes}" stroke="#f1f3f5" stroke-width="{(bottom - top) / rows:.1f}"/>'
    yield from (_layer(frame, layer) for layer in panel.layers)
    yield "</g>"
    for text, x, y, colour, below in panel.labels:
        shift = LINE if below else -2.5
        yield _text(text, frame.x(x)[0] + 3.5, frame.y(y)[0] + shift, colour=colour)
    for row, line in enumerate(panel.corner.splitlines()):
        yield _text(line, left + 5, top + TYPE + LINE * row)
    for row, (title, marks) in enumerate(panel.scales.items()):
        y = top - 3 - LINE * row
        yield _text(title, left - 4, y, "end")
        places = frame.x([x for x, _ in marks])
        yield from (_text(text, x, y, "middle") for x, (_, text) in zip(places, marks, strict=True))
    yield from _axes(frame, box)


def _axes(frame: Frame, box: str) -> Iterator[str]:
    (left, right), (bottom, top) = frame.x.ends, frame.y.ends
    for x, (_, text) in zip(frame.x([at for at, _ in frame.x.ticks]), frame.x.ticks, strict=True):
        box += f"M{x:.1f} {bottom:.1f}v{TICK}"
        yield _text(text, x, bottom + TICK + TYPE + 1, "middle")
    for y, (_, text) in zip(frame.y([at for at, _ in frame.y.ticks]), frame.y.ticks, strict=True):
        box += f"M{left:.1f} {y:.1f}h-{TICK}"
        yield _text(text, left - TICK - 1.5, y + MIDDLE, "end")
    yield f'<path d="{box}" fill="none" stroke="{GREY}" stroke-width="0.5"/>'
    yield _text(frame.x.axis.title, (left + right) / 2, bottom + TICK + 2 * LINE - 1, "middle")
    upright = _text(frame.y.axis.title, -(top + bottom) / 2, frame.edge + TYPE, "middle")
    yield f'<g transform="rotate(-90)">{upright}</g>'


def _layer(frame: Frame, layer: Layer) -> str:
    if layer.x is not None and layer.y is not None:
        return _path(layer, frame.x(layer.x), frame.y(layer.y))
    if layer.x is not None:
        x = frame.x(layer.x)
        return _path(layer, x.repeat(3), np.tile([*frame.y.ends, np.nan], x.size))
    y = frame.y([] if layer.y is None else layer.y)
    return _path(layer, np.tile([*frame.x.ends, np.nan], y.size), y.repeat(3))


def _path(layer: Layer, x: Array, y: Array) -> str:
    points = np.empty(2 * x.size)
    points[::2], points[1::2] = x, y
    if (known := np.isfinite(x + y)).all():
        steps = ["M%.1f %.1f"] * min(x.size, 1) + ["L%.1f %.1f"] * (x.size - 1)
    else:
        follows, points = np.append(False, known[:-1])[known], points[known.repeat(2)]
        steps = ["L%.1f %.1f" if joined else "M%.1f %.1f" for joined in follows.tolist()]
    look = f'fill="none" stroke="{layer.colour}" {STROKES.get(layer.shape)}'
    if layer.shape == "area":
        look = f'fill="{layer.colour}" fill-opacity="{layer.opacity}"'
    elif layer.shape in MARKERS:
        marker, filled = MARKERS[layer.shape]
        steps = [f"M%.1f %.1f{marker}"] * len(steps)
        fill = layer.colour if filled else "none"
        look = f'fill="{fill}" stroke="{layer.colour}" stroke-width="0.6"'
    return f'<path d="{"".join(steps) % tuple(points.tolist())}" {look}/>' if steps else ""


def _text(text: str, x: float, y: float, anchor: str = "", colour: str = "") -> str:
    if not text.isprintable():
        text = "".join(filter(str.isprintable, text))
    look = f' text-anchor="{anchor}"' * bool(anchor) + f' fill="{colour}"' * bool(colour)
    return f'<text x="{x:.1f}" y="{y:.1f}"{look}>{escape(text, False)}</text>' if text else ""
