"""Peaks while they are being redrawn. Positions are in points of the grid."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from chromasn.kernels.compiler import Array, Records


@dataclass(frozen=True, eq=False)
class Draft:
    """A peak with a baseline of any shape. The figures in `row` are those of an upright peak."""

    row: Records  # just one
    baseline: Array  # at each point from start to end
    sign: int = 1
    marks: tuple[str, ...] = ()
    curve: Array | None = None  # a fitted model above the baseline, measured in the signal's stead

    def __getitem__(self, column: str) -> Any:
        return self.row[column][0].item()

    @cached_property
    def start(self) -> int:
        return int(self["start"])

    @cached_property
    def end(self) -> int:
        return int(self["end"])

    @cached_property
    def apex(self) -> int:
        return min(max(round(float(self["apex"])), self.start), self.end)

    def with_row(self, **columns: Any) -> Draft:
        row = self.row.copy()
        for column, value in columns.items():
            row[column] = value
        return replace(self, row=row)

    def redrawn(self, start: int, baseline: Array, **columns: Any) -> Draft:
        """The same peak on this baseline, which begins at `start`; as yet not measured."""
        moved = self.with_row(start=start, end=start + baseline.size - 1, **columns)
        return replace(moved, baseline=baseline)

    def marked(self, mark: str) -> Draft:
        return self if mark in self.marks else replace(self, marks=(*self.marks, mark))

    def lies_on(self, other: Draft, share: float = 0) -> bool:
        """Whether more than this share of it lies within a longer peak."""
        overlap = min(self.end, other.end) - max(self.start, other.start)
        longer = other.baseline.size > self.baseline.size
        return longer and overlap > share * (self.end - self.start)

    def carriers(self, group: Iterable[Draft]) -> list[Draft]:
        """The peaks that it rides on."""
        return [other for other in group if self.lies_on(other, 0.5)]


def drafts_of(rows: Records, sign: int = 1) -> list[Draft]:
    """The peaks that the automatic integration found in `sign` times the signal."""
    drafts = []
    for i in np.flatnonzero(~rows["hidden"]):
        start, end, knots = rows["start"][i], rows["end"][i], rows["baseline"][i]
        levels = np.interp(np.arange(start, end + 1), np.linspace(start, end, knots.size), knots)
        drafts.append(Draft(rows[i : i + 1], sign * levels, sign))
    return drafts


def in_order(drafts: Iterable[Draft]) -> list[Draft]:
    return sorted(drafts, key=lambda draft: draft["apex"])


def groups(drafts: Sequence[Draft]) -> list[list[Draft]]:
    """The peaks of one sign that touch or overlap, directly or through others."""
    found: list[list[Draft]] = []
    for sign in 1, -1:
        end = -1
        for draft in sorted((d for d in drafts if d.sign == sign), key=lambda d: d.start):
            if draft.start > end:
                found.append([])
            found[-1].append(draft)
            end = max(end, draft.end)
    return [in_order(group) for group in found]


def floor_of(group: Sequence[Draft]) -> tuple[int, Array]:
    """Where a group starts, and the baseline beneath all of it."""
    first = min(draft.start for draft in group)
    floor = np.empty(max(draft.end for draft in group) + 1 - first)
    for draft in sorted(group, key=lambda draft: draft.baseline.size):  # carriers cover riders
        floor[draft.start - first : draft.end + 1 - first] = draft.baseline
    return first, floor
