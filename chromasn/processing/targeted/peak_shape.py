"""An analyte's shape and limits, learnt from its clear peaks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.baseline_windows import slice_means
from chromasn.processing.targeted.detected_peaks import width_of
from chromasn.trace import Array

STEPS = 12  # to a half-height width
REACH = 12  # widths to each side of the apex
FOOT = 0.005  # of the height. Limits here leave out 0.1 to 0.5 % of the area, and much noise
STRETCHES = 5  # widths that are tried on a peak's top
TOP = 1.5  # times the usual stretch of a top, at most; a parabola follows no hump further
BETTER = 1.5  # times less misfit, which noise seldom gives
CUT_SHORT = 0.02  # of the height. A side that ends above this ends at a drop line
# At the valley the neighbour gives half of the signal. At so many times that level it gives little.
ABOVE_VALLEY = 4


@dataclass(frozen=True, eq=False)
class Outline:
    """A peak of height 1, against minutes from its apex."""

    offset: Array
    level: Array

    @cached_property
    def width(self) -> float:
        return self._reach(0.5, -1) + self._reach(0.5, 1)

    @cached_property
    def area(self) -> float:
        return 60 * float(self.level.sum() * (self.offset[1] - self.offset[0]))

    def at(self, offset: Array) -> Array:
        return np.asarray(np.interp(offset, self.offset, self.level, 0, 0))

    def slices(self, edges: Array) -> Array:
        """Its mean between these edges, and that of what a move and a widening add to it."""
        slope, step = np.gradient(self.level, self.offset), self.offset[1] - self.offset[0]
        running = np.cumsum([self.level, self.width * slope, self.offset * slope], axis=1)
        at_edges = [np.interp(edges, self.offset + step / 2, row) for row in running]
        return np.asarray(np.diff(at_edges) * step / np.diff(edges))

    def limits(self) -> tuple[float, float]:
        """Where the peak falls to its foot, in minutes from the apex.

        The foot itself is lost in noise, so each side is continued from its 50 % and 10 % points
        as exp(-x^p), which is exact for a Gaussian side (p = 2) and an exponential one (p = 1).
        """
        reaches = []
        for side in (-1, 1):
            half, tenth = self._reach(0.5, side), self._reach(0.1, side)
            inverse_p = np.clip(np.log(tenth / half) / np.log(np.log(0.1) / np.log(0.5)), 0.5, 1)
            reaches.append(float(tenth * (np.log(FOOT) / np.log(0.1)) ** inverse_p))
        return -reaches[0], reaches[1]

    def height_in(self, result: Result, apex: float, baseline: tuple[Array, Array]) -> float:
        """The height at which the top half of this shape fits best. It may be negative."""
        return self.height_of(self.top_in(result, apex), apex, baseline)

    def top_in(self, result: Result, apex: float) -> float:
        """That height above a baseline at zero."""
        edges, _, weights = self._top
        return float(slice_means(result, apex + edges) @ weights)

    def height_of(self, top: float, apex: float, baseline: tuple[Array, Array]) -> float:
        _, middles, weights = self._top
        return top - float(np.interp(apex + middles, *baseline) @ weights)

    @cached_property
    def _top(self) -> tuple[Array, Array, Array]:
        edges = np.linspace(-self._reach(0.5, -1), self._reach(0.5, 1), STEPS + 1)
        shape = self.at(middles := (edges[1:] + edges[:-1]) / 2)
        return edges, middles, shape / (shape @ shape)

    def stretch_in(self, result: Result, apex: float, most: float) -> float:
        """How many times wider the top at `apex` is, from 1 to `most`, on whatever slope or hump.

        It is 1 unless another width fits clearly better.
        """
        edges = np.clip(most, 1, TOP) * self.width * np.linspace(-1.5, 1.5, 2 * STEPS + 1)
        middles, means = (edges[1:] + edges[:-1]) / 2, slice_means(result, apex + edges)
        middles, means = middles[np.isfinite(means)], means[np.isfinite(means)]

        def misfit(factor: float) -> float:
            shape = self.at(middles / factor)
            design = np.column_stack([shape, np.gradient(shape), np.vander(middles, 3)])
            left = means - design @ np.linalg.lstsq(design, means, rcond=None)[0]
            return float(left @ left) * (1 if factor == 1 else BETTER)

        return float(min(np.geomspace(1, most, STRETCHES), key=misfit))

    def stretched(self, factor: float) -> Outline:
        return Outline(factor * self.offset, self.level)

    def unclipped_area(self, height: float, width: float) -> float:
        """Of this shape, grown until it is so wide at half of the height where it was clipped."""
        half, foot = self.width, float(np.ptp(self.limits()))
        inverse_p = np.log(foot / half) / np.log(np.log(FOOT) / np.log(0.5))
        halvings = min(max(width / half, 1) ** (1 / inverse_p), -np.log2(FOOT**2))
        return float(self.area * height * 2 ** (halvings - 1))

    def continued(self, side: int, end: float) -> Outline:
        """With the side that a drop line cuts at the level `end` continued as exp(-x^p)."""
        sure = float(np.clip(ABOVE_VALLEY * end, 0.1, 0.6))
        lower, upper = self._reach(sure, side), self._reach(sure**0.5, side)
        p = 1 / np.clip(np.log2(lower / upper), 0.5, 1)
        beyond = side * self.offset > lower
        level = self.level.copy()
        level[beyond] = sure ** (np.abs(self.offset[beyond] / lower) ** p)
        return Outline(self.offset, level)

    def _reach(self, fraction: float, side: int) -> float:
        """How far from the apex one side first falls to this fraction of the height."""
        level = self.level[self.level.size // 2 :: side]
        below = max(int(np.argmax(level < fraction)), 1)
        steps = np.interp(fraction, [level[below], level[below - 1]], [below, below - 1])
        return float(max(steps, 0.5) * (self.offset[1] - self.offset[0]))


def learn_outline(clear: Sequence[tuple[Result, Peak]]) -> Outline:
    """The mean of these peaks, each above its own baseline and scaled to height 1."""
    step = float(np.median([width_of(peak) for _, peak in clear])) / STEPS
    offset = step * np.arange(-REACH * STEPS, REACH * STEPS + 1)
    level, ends = np.zeros(offset.size), []
    for result, peak in clear:
        time = peak.retention_time + offset
        above = slice_means(result, np.append(time, time[-1] + step) - step / 2)
        inside = (peak.start <= time) & (time <= peak.end)
        own = inside * np.nan_to_num(above - peak.baseline_at(time)) / peak.height
        level += own
        ends.append(own[inside][[0, -1]] if inside.any() else np.zeros(2))
    level[[0, -1]] = 0
    outline = Outline(np.asarray(offset), level / len(clear))
    for side, end in zip((-1, 1), np.median(ends, axis=0).tolist(), strict=True):
        if end > CUT_SHORT:
            outline = outline.continued(side, end)
    return outline
