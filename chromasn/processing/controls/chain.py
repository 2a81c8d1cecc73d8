"""A group of peaks cut into slices by drop lines: what every event and split starts from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from chromasn.kernels.records import SHOULDER
from chromasn.processing.controls.bench import Bench, smoothed
from chromasn.processing.controls.drafts import Draft, floor_of


class Chain:
    """`links[i]` reaches from `borders[i]` to `borders[i + 1]`, counted from the group's start.

    Riders that are not `chosen` stay as they are, as do those that cover their carrier's top.
    """

    def __init__(self, bench: Bench, group: Sequence[Draft], chosen: Callable[[Draft], bool]):
        self.bench, self.sign = bench, group[0].sign
        self.first, self.floor = floor_of(group)
        self.riders = [draft for draft in group if _stays(draft, group, chosen(draft))]
        self.links = [draft for draft in group if draft not in self.riders]
        ground = bench.ground(self.first, self.first + self.floor.size - 1, self.riders)
        self.net = self.sign * (ground - self.floor)
        inner = [self._border(i) for i in range(len(self.links) - 1)]
        self.borders = [0, *inner, self.floor.size - 1]

    def top(self, i: int) -> int:
        return self.links[i].apex - self.first

    def dropped(self) -> list[Draft]:
        """The links on the group's baseline, whose uncertainty they all share."""
        variance = max(self.links, key=lambda link: link.baseline.size)["baseline_variance"]
        return [
            link.redrawn(
                self.first + start, self.floor[start : end + 1], baseline_variance=variance
            )
            for link, (start, end) in zip(self.links, pairwise(self.borders), strict=True)
            if start < end
        ]

    def _border(self, i: int) -> int:
        """The drop line that two peaks have; or their valley; or the inner foot of a shoulder."""
        left, right = self.links[i : i + 2]
        if left.end == right.start:
            return left.end - self.first
        small = i if left["rise"] < right["rise"] else i + 1
        start, end = self.top(i), self.top(i + 1)
        between = smoothed(self.net[start : end + 1], self.bench.reach(self.links[small]))
        if start < (lowest := start + int(np.argmin(between))) < end:
            return lowest
        self.links[small] = self.links[small].with_row(bits=self.links[small]["bits"] | SHOULDER)
        sag = np.linspace(between[0], between[-1], between.size) - between
        return start + int(np.argmax(sag))


def _stays(draft: Draft, group: Sequence[Draft], chosen: bool) -> bool:
    carriers = draft.carriers(group)
    on_top = any(draft.start <= carrier.apex <= draft.end for carrier in carriers)
    return bool(carriers) and (on_top or not chosen)
