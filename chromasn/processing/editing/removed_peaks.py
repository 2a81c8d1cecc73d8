"""Peaks that the analyst took out of the table."""

from __future__ import annotations

from collections.abc import Sequence

from chromasn.method.edits import RemovedPeak
from chromasn.method.settings import Method
from chromasn.processing.result import Peak


def removed(peaks: Sequence[Peak], method: Method) -> list[Peak]:
    return [peak for edit in method.removed_peaks if (peak := _meant(peaks, edit, method))]


def not_removed(peaks: Sequence[Peak], method: Method) -> list[str]:
    """Warnings. An edit for all files is bound to miss in some, as in the blanks."""
    missed = [e for e in method.removed_peaks if e.file and not _meant(peaks, e, method)]
    return [f"There is no peak to remove at {edit.time:g} min." for edit in missed]


def _meant(peaks: Sequence[Peak], edit: RemovedPeak, method: Method) -> Peak | None:
    """A rider goes before its carrier. One file's manual peak outranks a removal for all."""
    own = (one for one in method.manual_peaks if one.file and not edit.file)
    if any(one.start <= edit.time <= one.end for one in own):
        return None
    holding = [peak for peak in peaks if peak.start <= edit.time <= peak.end]
    return min(holding, key=lambda peak: peak.end - peak.start, default=None)
