"""The peaks of the standards that are no analyte, and what they seem to be."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.study.identifying.growth import growth
from chromasn.study.identifying.identity import Target, in_series, in_standards
from chromasn.study.identifying.tracking import Track
from chromasn.study.measuring.results import OtherPeak
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Amounts


def other_peaks(
    tracks: list[Track], targets: list[Target], series: Series, columns: Sequence[Amounts]
) -> list[OtherPeak]:
    amounts = [values for column in columns if any(values := in_series(column, series))]
    blanks = {n for n, entry in enumerate(series) if entry.is_used("blank")}
    others = []
    for track in tracks:
        if any(target.track is track for target in targets) or not in_standards(track, series):
            continue
        kind = "does not grow with the amount"
        if any(growth(track, series, values) for values in amounts):
            kind = "grows with the amount; name it in the method to have its limits"
        elif blanks and 2 * len(blanks & track.peaks.keys()) >= len(blanks):
            kind = "system peak: the blanks have it too"
        area = float(np.median([peak.area for peak in track.peaks.values()]))
        others.append(OtherPeak(series[0].result.trace.channel, track.retention_time, area, kind))
    return others
