"""Where a picture's panels, ticks and legend fall on the paper, in points from the top left."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from chromasn.report.picture import Axis, Layer, Panel, Picture, Span

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from chromasn.trace import Array

TYPE, LINE = 6.5, 9  # the size of the type, and the room for a line of it
LETTER, DIGIT = 0.56 * TYPE, 0.64 * TYPE  # mean widths in DejaVu Sans
TICK, PAD, SWATCH = 2.5, 6, 14
X_SPACING, Y_SPACING = 30, 16  # the least distance between ticks
FAR = 3  # lengths of an axis; what lies further outside is drawn there

Ticks = list[tuple[float, str]]


@dataclass(frozen=True)
class Scale:
    """An axis on the paper."""

    axis: Axis
    span: Span
    ends: Span
    ticks: Ticks

    def __call__(self, values: ArrayLike) -> Array:
        at, (start, end) = np.asarray(values, float).ravel(), self.span
        if self.axis.log:
            at, start, end = np.log(np.maximum(at, 1e-300)), math.log(start), math.log(end)
        share = np.maximum(np.minimum((at - start) / (end - start), FAR), -FAR)
        return np.asarray(self.ends[0] + share * (self.ends[1] - self.ends[0]))


@dataclass(frozen=True)
class Frame:
    panel: Panel
    x: Scale
    y: Scale
    edge: float  # on the left, where the title of the y axis stands


def legend_places(picture: Picture) -> list[tuple[Layer, float, float]]:
    """In rows across the top, where it hides no data."""
    places, x, y = [], 0.0, 0.7 * LINE
    for layer in picture.legend:
        width = SWATCH + LETTER * len(layer.label) + 2 * PAD
        if x and x + width > picture.width:
            x, y = 0, y + LINE
        places.append((layer, x, y))
        x += width
    shift = picture.width - x if y < LINE else 0
    return [(layer, x + shift, y) for layer, x, y in places]


def frames(picture: Picture) -> list[Frame]:
    """Panels that stand above one another get the same left margin."""
    legend = max((y + PAD / 2 for _, _, y in legend_places(picture)), default=0)
    height, spans = picture.height - legend, [panel.spans() for panel in picture.panels]
    uprights: list[Scale] = []
    margins: dict[float, float] = {}
    for panel, (_, span) in zip(picture.panels, spans, strict=True):
        left, top, _, bottom = panel.place
        top = legend + top * height + PAD + LINE * len(panel.scales)
        bottom = legend + bottom * height - TICK - LINE * (1 + bool(panel.x.title)) - 2
        uprights.append(y := _scale(panel.y, span, (bottom, top), Y_SPACING))
        longest = max((len(text) for _, text in y.ticks), default=0)
        margin = (LETTER if panel.y.names else DIGIT) * longest + PAD + LINE * bool(panel.y.title)
        margins[left] = max(margins.get(left, 0), margin)
    found = []
    for panel, (span, _), y in zip(picture.panels, spans, uprights, strict=True):
        left, _, right, _ = panel.place
        ends = left * picture.width + margins[left], right * picture.width - 2 * PAD
        x = _scale(panel.x, span, ends, X_SPACING)
        if (widest := max((DIGIT * len(text) for _, text in x.ticks), default=0)) > X_SPACING - PAD:
            x = _scale(panel.x, span, ends, widest + PAD)
        found.append(Frame(panel, x, y, left * picture.width))
    return found


def _scale(axis: Axis, span: Span, ends: Span, spacing: float) -> Scale:
    if axis.names is not None:
        return Scale(axis, span, ends, [(row, name) for row, name in enumerate(axis.names)])
    most = max(abs(ends[1] - ends[0]) / spacing, 2)
    values = _decades(span, most) if axis.log and span[1] > 5 * span[0] else _steps(span, most)
    return Scale(axis, span, ends, [(value, f"{value:.10g}") for value in values])


def _steps(span: Span, most: float) -> list[float]:
    """Round values, in steps of 1, 2 or 5 times a power of ten. One alone gives no scale."""
    least = (span[1] - span[0]) / most
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
    counts = range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1)
    return [count * step for count in counts] if counts[1:] else _steps(span, 1.2 * most)


def _decades(span: Span, most: float) -> list[float]:
    low, high = math.log10(span[0]), math.log10(span[1])
    factors = (1, 2, 5) if high - low < max(most / 3, 1.5) else (1,)
    powers = range(math.floor(low), math.floor(high) + 1, math.ceil((high - low) / most))
    values = (factor * 10.0**power for power in powers for factor in factors)
    return [value for value in values if span[0] <= value <= span[1]]
