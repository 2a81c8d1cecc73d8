"""The other substances of a series, as each analyte meets them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.processing.result import Peak
from chromasn.study.identifying.tracking import Track

AROUND = 60  # widths, beyond which no baseline is sought and a neighbour does not matter


class Company:
    """The substances that the blanks and standards hold, which are no strays."""

    def __init__(self, tracks: Sequence[Track], runs: Sequence[int], analytes: Sequence[Track]):
        """`runs` are the numbers of the blanks and standards."""
        least = max(len(runs) / 5, 1 + (len(runs) > 3))
        steady = [track for track in tracks if sum(n in track.peaks for n in runs) >= least]
        self.tracks = list(dict.fromkeys([*steady, *analytes]))
        self._times = np.array([track.retention_time for track in self.tracks])
        self._owners = {_mark(peak): track for track in steady for peak in track.peaks.values()}

    def around(self, track: Track, widths: float = AROUND) -> list[Track]:
        """The others within so many of its widths, the nearest first."""
        gaps = np.abs(self._times - track.retention_time) / track.width
        nearest = np.argsort(gaps, kind="stable")[: np.count_nonzero(gaps <= widths)]
        return [self.tracks[index] for index in nearest if self.tracks[index] is not track]

    def strangers(self, peaks: Sequence[Peak], track: Track) -> list[Peak]:
        """Those that are none of the others."""
        return [peak for peak in peaks if self._owners.get(_mark(peak), track) is track]


def _mark(peak: Peak) -> tuple[float, float]:
    """What tells it from any other, also in another process."""
    return peak.retention_time, peak.area
