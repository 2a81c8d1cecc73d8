"""A labelled standard in another channel elutes with its analyte, and so marks its place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from chromasn.method.settings import Method, NamedAnalyte
from chromasn.processing.editing.peak_names import usual_window
from chromasn.processing.targeted.detected_peaks import is_sharp, width_of
from chromasn.study.identifying.analyte_choice import internal_standard
from chromasn.study.sequence.series import Series

Channels = Sequence[tuple[Sequence[NamedAnalyte], Series]]  # each with the analytes sought in it


def label_apexes(
    named: Sequence[NamedAnalyte], channels: Channels, method: Method
) -> dict[str, Mapping[Path, float]]:
    """For those of one channel's analytes that have such a standard, its apex in each file."""
    apart = {
        one.name: (one, series)
        for sought, series in channels
        for one in sought
        if one.channel and one not in named
    }
    labels = {one.name: apart.get(internal_standard(method, one)) for one in named}
    return {name: _apexes(*label) for name, label in labels.items() if label}


def _apexes(standard: NamedAnalyte, series: Series) -> dict[Path, float]:
    """Only where a single sharp peak is in its window, as a wrong mark is worse than none."""
    apexes, time = {}, standard.retention_time
    for entry in series:
        near = [
            peak.retention_time
            for peak in filter(is_sharp, entry.peaks)
            if abs(peak.retention_time - time)
            <= (standard.window or usual_window(width_of(peak), time))
        ]
        if len(near) == 1:
            apexes[entry.row.path] = near[0]
    return apexes
