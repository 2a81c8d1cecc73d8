"""A group of peaks cut into slices by drop lines: what every event and split starts from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from chromasn.kernels.records import SHOULDER
from chromasn.processing.editing.editable_peak import EditablePeak, floor_of
from chromasn.processing.editing.remeasure import Remeasurer, smoothed


class FusedGroup:
    """`members[i]` reaches from `borders[i]` to `borders[i + 1]`, counted from the group's start.

    Riders that are not `chosen` stay as they are, as do those that cover their carrier's top.
    """

    def __init__(
        self, run: Remeasurer, group: Sequence[EditablePeak], chosen: Callable[[EditablePeak], bool]
    ):
        self.run, self.sign = run, group[0].sign
        self.first, self.floor = floor_of(group)
        self.riders = [peak for peak in group if _stays(peak, group, chosen(peak))]
        self.members = [peak for peak in group if peak not in self.riders]
        ground = run.ground(self.first, self.first + self.floor.size - 1, self.riders)
        self.net = self.sign * (ground - self.floor)
        inner = [self._border(i) for i in range(len(self.members) - 1)]
        self.borders = [0, *inner, self.floor.size - 1]

    def top(self, i: int) -> int:
        return self.members[i].apex - self.first

    def dropped(self) -> list[EditablePeak]:
        """The members on the group's baseline, whose uncertainty they all share."""
        variance = max(self.members, key=lambda member: member.baseline.size)["baseline_variance"]
        return [
            member.redrawn(
                self.first + start, self.floor[start : end + 1], baseline_variance=variance
            )
            for member, (start, end) in zip(self.members, pairwise(self.borders), strict=True)
            if start < end
        ]

    def _border(self, i: int) -> int:
        """The drop line that two peaks have; or their valley; or the inner foot of a shoulder."""
        left, right = self.members[i : i + 2]
        if left.end == right.start:
            return left.end - self.first
        small = i if left["rise"] < right["rise"] else i + 1
        start, end = self.top(i), self.top(i + 1)
        between = smoothed(self.net[start : end + 1], self.run.reach(self.members[small]))
        if start < (lowest := start + int(np.argmin(between))) < end:
            return lowest
        self.members[small] = self.members[small].with_row(
            bits=self.members[small]["bits"] | SHOULDER
        )
        sag = np.linspace(between[0], between[-1], between.size) - between
        return start + int(np.argmax(sag))


def _stays(peak: EditablePeak, group: Sequence[EditablePeak], chosen: bool) -> bool:
    carriers = peak.carriers(group)
    on_top = any(peak.start <= carrier.apex <= peak.end for carrier in carriers)
    return bool(carriers) and (on_top or not chosen)
