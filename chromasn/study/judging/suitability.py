"""The figures of the top level's peaks that acceptance criteria judge."""

from __future__ import annotations

from collections.abc import Sequence

from chromasn.processing.result import Peak
from chromasn.processing.targeted.detected_peaks import is_clear, width_of
from chromasn.study.judging.verdict import CriterionValue
from chromasn.study.measuring.responses import Measured


def worst(name: str, measured: Measured) -> CriterionValue:
    values = [getattr(one.peak, name, None) for one in measured.top]
    if None in values:
        return CriterionValue("A neighbour hides the peak's side in a standard of the top level.")
    worst = (max if name == "tailing" else min)(filter(None, values))
    return CriterionValue("The worst of the top level.", worst)


def resolution(measured: Measured) -> CriterionValue:
    values = []
    for entry, one in measured.injections.items():
        if one.peak and any(one is top for top in measured.top):
            values += _resolutions(one.peak, entry.peaks)
    if not values:
        return CriterionValue("The top level has no other peak to be resolved from.")
    return CriterionValue(
        "The worst of the top level, from the nearest clear peak on each side.", min(values)
    )


def _resolutions(peak: Peak, peaks: Sequence[Peak]) -> list[float]:
    return [
        1.18 * abs(other.retention_time - peak.retention_time) / (width_of(peak) + width_of(other))
        for other in peaks
        if other is not peak and is_clear(other)
    ]
