"""What a plot shows. `layout/picture_svg.py` and `layout/picture_figure.py` draw it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from chromasn.report.style import INK

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Span = tuple[float, float]
Stroke = Literal["line", "trace", "dashed", "dotted"]
Marker = Literal["dot", "ring", "square", "diamond", "cross", "plus", "tick"]

WIDTH = 504  # points, as are all lengths: that of the text on a page
MARGIN = 0.05  # of the data's range, left free at each end of an axis


class Layer(NamedTuple):
    """Points, a line through them, or the area inside them. A line breaks at a NaN.

    With no `x` or no `y`, a line runs right across the panel at each value of the other.
    """

    shape: Stroke | Marker | Literal["area"]
    x: ArrayLike | None
    y: ArrayLike | None
    colour: str = INK
    label: str = ""  # in the legend
    opacity: float = 0.16  # of an area


class Label(NamedTuple):
    """Text to the right of a point, and above or below it."""

    text: str
    x: float
    y: float
    colour: str = INK
    below: bool = False


class Axis(NamedTuple):
    title: str = ""
    log: bool = False
    span: Span | None = None  # by default that of the layers
    names: Sequence[str] | None = None  # of rows 0, 1, ... from the top, in place of numbers


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    labels: Sequence[Label] = ()
    corner: str = ""  # lines of text, at the top left
    place: tuple[float, float, float, float] = (0, 0, 1, 1)  # left, top, right, bottom, as shares
    scales: Mapping[str, Sequence[tuple[float, str]]] = field(default_factory=dict)  # above it

    def spans(self) -> tuple[Span, Span]:
        across, up = [one.x for one in self.layers], [one.y for one in self.layers]
        return span_of(self.x, across), span_of(self.y, up)


@dataclass(frozen=True)
class Picture:
    title: str
    note: str
    height: float
    panels: Sequence[Panel]
    width: float = WIDTH

    @property
    def legend(self) -> list[Layer]:
        every = (layer for panel in self.panels for layer in panel.layers if layer.label)
        return list({layer.label: layer for layer in every}.values())


def span_of(axis: Axis, values: Sequence[ArrayLike | None]) -> Span:
    """From the start of an axis to its end. Zero has no place on a logarithmic one."""
    if axis.span:
        return axis.span
    if axis.names:
        return len(axis.names) - 0.5, -0.5
    every = np.concatenate([[], *(np.asarray(v, float).ravel() for v in values if v is not None)])
    every = every[np.isfinite(every) & (every > 0 if axis.log else True)]
    low, high = (float(every.min()), float(every.max())) if every.size else (1, 1)
    if axis.log:
        factor = math.pow(high / low, MARGIN) if high > 1.01 * low else 1.5
        return low / factor, high * factor
    margin = MARGIN * (high - low if high - low > 1e-9 * abs(high) else abs(high) or 1)
    return low - margin, high + margin
