"""The peaks of the standards that are no analyte, and what they seem to be."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.limits import Finding
from chromasn.study.identifying.growth import (
    Values,
    areas_of,
    calibrating,
    grows_up_to,
    growth,
    mislabelled,
)
from chromasn.study.identifying.identity import MINOR, TALL, Target, in_series, in_standards
from chromasn.study.identifying.tracking import Track
from chromasn.study.measuring.results import OtherPeak
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Amounts

MISLABELLED = "mislabelled-standard"
ENDS = "grows up to the amount"


def other_peaks(
    tracks: list[Track],
    targets: list[Target],
    flat: list[Track],
    series: Series,
    columns: Sequence[Amounts],
) -> tuple[list[OtherPeak], list[Finding]]:
    """With a finding if the largest of them would be an analyte but for one or two files, and
    one on those that only the highest standards lack.

    Those in `flat` are known not to grow.
    """
    amounts = list({tuple(v): v for c in columns if any(v := in_series(c, series))}.values())
    taken = {target.track for target in targets}
    others, findings, ending = [], [], []
    least = MINOR * max((track.largest.area for track in taken), default=0)
    for track in tracks:
        if track in taken or not in_standards(track, series):
            continue
        kind, odd = _kind(track, series, [] if track in flat else amounts)
        if odd and track.largest.area > least:
            least = track.largest.area
            findings = [on_mislabelled(f"The peak at {track.retention_time:.2f} min", odd)]
        if kind.startswith(ENDS) and _is_major(track, taken):
            ending.append(track.retention_time)
        area = float(np.median([peak.area for peak in track.peaks.values()]))
        others.append(OtherPeak(series[0].result.trace.channel, track.retention_time, area, kind))
    return others, findings + [_on_ending(ending)] * bool(ending)


def _is_major(track: Track, analytes: set[Track]) -> bool:
    """Beside the analytes of the run in which it is tallest."""
    number = max(track.peaks, key=lambda n: track.peaks[n].height)
    tallest = max((one.peaks[number].height for one in analytes if number in one.peaks), default=0)
    return track.peaks[number].height > TALL * tallest


def _on_ending(times: Sequence[float]) -> Finding:
    return Finding(
        "absent-from-top-standards",
        f"The highest standards lack what grows at {', '.join(f'{t:.2f}' for t in times)} min "
        "in the lower ones, so that has no limits.",
        "For those, exclude the highest standards, or give each analyte a column of amounts.",
    )


def on_mislabelled(peak: str, files: Sequence[str]) -> Finding:
    return Finding(
        MISLABELLED,
        f"{peak} grows with the amount in every injection but {' and '.join(files)}.",
        "Check the amount and the vial there. Correct the sheet, or give a reason to leave the "
        "injection out in a column headed 'exclude'.",
    )


def _kind(track: Track, series: Series, amounts: Sequence[Values]) -> tuple[str, list[str]]:
    """With the files that hide its growth."""
    if any(growth(track, series, values) for values in amounts):
        return "grows with the amount; name it in the method to have its limits", []
    for values in amounts:
        amount, area = calibrating(series, values), areas_of(track, series)[0]
        odd = [series[number].row.file for number in mislabelled(amount, area)]
        if odd and len(track.peaks) > 2:  # or the areas are mostly guesses
            return f"grows with the amount, except in {' and '.join(odd)}", odd
        if highest := grows_up_to(track, amount, area):
            return f"{ENDS} {highest:g}, but the higher standards lack it", []
    blanks = [number in track.peaks for number, e in enumerate(series) if e.is_used("blank")]
    if blanks and 2 * sum(blanks) >= len(blanks):
        return "system peak: the blanks have it too", []
    return "does not grow with the amount", []
