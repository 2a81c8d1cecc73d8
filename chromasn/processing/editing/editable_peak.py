"""Peaks while they are being redrawn. Positions are in points of the grid."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from chromasn.kernels.compiler import Array, Records


@dataclass(frozen=True, eq=False)
class EditablePeak:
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

    def with_row(self, **columns: Any) -> EditablePeak:
        row = self.row.copy()
        for column, value in columns.items():
            row[column] = value
        return replace(self, row=row)

    def redrawn(self, start: int, baseline: Array, **columns: Any) -> EditablePeak:
        """The same peak on this baseline, which begins at `start`; as yet not measured."""
        moved = self.with_row(start=start, end=start + baseline.size - 1, less=0, more=0, **columns)
        return replace(moved, baseline=baseline)

    def marked(self, mark: str) -> EditablePeak:
        return self if mark in self.marks else replace(self, marks=(*self.marks, mark))

    def lies_on(self, other: EditablePeak, share: float = 0) -> bool:
        """Whether more than this share of it lies within a longer peak."""
        overlap = min(self.end, other.end) - max(self.start, other.start)
        longer = other.baseline.size > self.baseline.size
        return longer and overlap > share * (self.end - self.start)

    def carriers(self, group: Iterable[EditablePeak]) -> list[EditablePeak]:
        """The peaks that it rides on."""
        return [other for other in group if self.lies_on(other, 0.5)]


def editable_peaks(rows: Records, sign: int = 1) -> list[EditablePeak]:
    """The peaks that the automatic integration found in `sign` times the signal."""
    peaks = []
    for i in np.flatnonzero(~rows["hidden"]):
        start, end, knots = rows["start"][i], rows["end"][i], rows["baseline"][i]
        levels = np.interp(np.arange(start, end + 1), np.linspace(start, end, knots.size), knots)
        peaks.append(EditablePeak(rows[i : i + 1], sign * levels, sign))
    return peaks


def in_order(peaks: Iterable[EditablePeak]) -> list[EditablePeak]:
    return sorted(peaks, key=lambda peak: peak["apex"])


def groups(peaks: Sequence[EditablePeak]) -> list[list[EditablePeak]]:
    """The peaks of one sign that touch or overlap, directly or through others."""
    found: list[list[EditablePeak]] = []
    for sign in 1, -1:
        end = -1
        for peak in sorted((d for d in peaks if d.sign == sign), key=lambda d: d.start):
            if peak.start > end:
                found.append([])
            found[-1].append(peak)
            end = max(end, peak.end)
    return [in_order(group) for group in found]


def floor_of(group: Sequence[EditablePeak]) -> tuple[int, Array]:
    """Where a group starts, and the baseline beneath all of it."""
    first = min(peak.start for peak in group)
    floor = np.empty(max(peak.end for peak in group) + 1 - first)
    for peak in sorted(group, key=lambda peak: peak.baseline.size):  # carriers cover riders
        floor[peak.start - first : peak.end + 1 - first] = peak.baseline
    return first, floor
