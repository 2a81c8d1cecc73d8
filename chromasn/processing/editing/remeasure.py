"""Measure redrawn peaks with the same kernel as automatic ones."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from chromasn.kernels.compiler import Array
from chromasn.kernels.integrating.measures import LIMITS, measure
from chromasn.kernels.records import CLIPPED, FUSED, SKIMMED, UNDIVIDED
from chromasn.processing.editing.editable_peak import EditablePeak, groups, in_order
from chromasn.processing.grid import Grid, running_sums


@dataclass(frozen=True, eq=False)
class Remeasurer:
    """A trace that is being worked on, and the warnings that the work gives rise to."""

    grid: Grid
    noise: Array  # at each scale, as `integrate` gives it
    warnings: list[str] = field(default_factory=list)

    def time(self, peak: EditablePeak) -> float:
        return float(self.grid.time[0] + self.grid.step * peak["apex"])

    def point(self, time: float) -> int:
        """The nearest point, which may lie beyond the trace but never far."""
        position = (time - self.grid.time[0]) / self.grid.step
        return round(float(np.clip(position, -1, self.grid.time.size)))

    def ground(self, start: int, end: int, riders: Iterable[EditablePeak] = ()) -> Array:
        """The signal from start to end, with each rider replaced by its baseline."""
        ground = self.grid.signal[start : end + 1].copy()
        for rider in sorted(riders, key=lambda rider: rider.baseline.size):
            points = np.arange(max(rider.start, start), min(rider.end, end) + 1)
            ground[points - start] = rider.baseline[points - rider.start]
        return ground

    def point_noise(self, peak: EditablePeak, steps: int = 0) -> float:
        """The SD of the white noise that would disturb a sum of points by this peak as the trace's
        noise does. The sum is over so many steps; by default, over the peak."""
        steps = min(steps or peak.end, peak.end - peak.start)
        exact = peak.redrawn(peak.start, peak.baseline[: steps + 1], baseline_variance=0)
        scatter = float(self.measured(exact)["area_sd"]) / LIMITS
        return max(scatter / math.sqrt(steps), self.grid.resolution)

    def reach(self, peak: EditablePeak) -> int:
        """The points on each side to average, for a level by this peak; none if it is smooth."""
        noisiness = self.point_noise(peak, 2) / peak["rise"]
        return int(peak["sigma"] * min(1.5 * math.sqrt(noisiness), 0.5))

    def anchored(self, peak: EditablePeak, reach: int) -> EditablePeak:
        """With the uncertainty of a baseline that hangs from the signal at its two limits."""
        return peak.with_row(baseline_variance=self.point_noise(peak) ** 2 / (4 * reach + 2))

    def measured(self, peak: EditablePeak, others: Iterable[EditablePeak] = ()) -> EditablePeak:
        """The peak with its figures, less any shorter ones among the `others` that lie on it."""
        margin = int(peak["sigma"]) + 2  # the kernel averages across the limits
        first = max(peak.start - margin, 0)
        last = min(peak.end + margin, self.grid.signal.size - 1)
        margins = peak.start - first, last - peak.end
        if peak.curve is None:
            ground = self.ground(first, last, (d for d in others if d.lies_on(peak)))
            net = peak.sign * (ground - np.pad(peak.baseline, margins, "edge"))
        else:
            net = np.pad(peak.curve, margins, "edge")
        row = peak.with_row(baseline=0, fused=False, bits=peak["bits"] & ~(CLIPPED | UNDIVIDED)).row
        row["start"], row["end"], row["apex"] = margins[0], peak.end - first, peak.apex - first
        measure(net, running_sums(net), self.noise, row)
        for column in "start", "end", "apex":
            row[column] += first
        return replace(peak, row=row)

    def revised(
        self, old: Sequence[EditablePeak], new: Sequence[EditablePeak], mark: str
    ) -> list[EditablePeak]:
        """Measure the `new` peaks, and mark those that are not just as one of the `old` was."""
        before = {(peak.start, peak.end): peak for peak in old}
        revised = []
        for group in groups(new):
            for peak in group:
                was = before.get((peak.start, peak.end))
                peak = self.measured(_related(peak, group), group)
                same = was and math.isclose(was["area"], peak["area"], rel_tol=1e-7)
                revised.append(was if was and same else peak.marked(mark))
        return in_order(revised)


def _related(peak: EditablePeak, group: Sequence[EditablePeak]) -> EditablePeak:
    """With the flags that say how it now stands to its neighbours."""
    skimmed = bool(peak.carriers(group))
    fused = any(other.end == peak.start or other.start == peak.end for other in group)
    flags = peak["bits"] & ~(FUSED | SKIMMED) | (SKIMMED if skimmed else FUSED * fused)
    return peak.with_row(bits=flags, skimmed=skimmed)


def smoothed(values: Array, reach: int) -> Array:
    """The mean within `reach` of each point; of fewer points near the ends."""
    points = np.arange(values.size)
    near = np.minimum(reach, np.minimum(points, points[::-1]))
    sums = running_sums(values)
    return np.asarray((sums[points + near + 1] - sums[points - near]) / (2 * near + 1))
