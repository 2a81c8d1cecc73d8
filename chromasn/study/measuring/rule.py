"""The one rule by which an analyte is integrated in every injection of a series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chromasn.processing import flags
from chromasn.processing.place.integration import Flanks, Place
from chromasn.processing.place.noise import AreaNoise, Located, area_noise, choose_flanks
from chromasn.processing.place.outline import Outline, learn_outline, room_around
from chromasn.processing.result import Peak
from chromasn.study.identifying.growth import is_clear
from chromasn.study.identifying.identity import Target
from chromasn.study.identifying.tracking import Track
from chromasn.study.measuring.drift import expected_times
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

SMOOTH = 50  # the S/N from which noise no longer mars a peak's shape
OUTLINED = 12  # peaks
NOISE_RUNS = 12  # more would add nothing to the SD that they give
SHIFT = (0.5, 5)  # a peak is out of place beyond so many widths and so many typical misses


@dataclass(frozen=True, eq=False)
class Rule:
    outline: Outline
    place: Place
    flanks: Flanks | None  # None to use each run's whole baseline, as the method asks
    apexes: Array  # one for each entry of the series
    shifted: frozenset[int]  # entries whose peak is out of place
    neighbours: tuple[Track, ...]  # other substances that the standards or blanks hold
    noise: AreaNoise | None  # from the blanks, or else the lowest standards

    def covers(self, series: Series, number: int) -> bool:
        time, apex = series[number].result.trace.time, self.apexes[number]
        return bool(time[0] < apex - self.outline.width / 2 < time[-1] - self.outline.width)

    def __str__(self) -> str:
        baseline = f"a {self.flanks}" if self.flanks else "the baseline of the whole run"
        return (
            f"Every injection was integrated from {-self.place.start:.3g} min before the "
            f"analyte's apex to {self.place.end:.3g} min after it, whether or not a peak was "
            f"detected, above {baseline}. These limits were learnt from the clear peaks and "
            "moved with the retention time."
        )


def learn_rule(
    target: Target, targets: Sequence[Target], tracks: list[Track], series: Series
) -> Rule:
    track = target.track
    standards = {n: peak for n, peak in track.peaks.items() if series[n].is_used("standard")}
    clear = {n: peak for n, peak in standards.items() if is_clear(peak)} or standards
    outline = learn_outline([(series[n].result, clear[n]) for n in _typical(clear)])
    neighbours = tuple(other for other in tracks if other is not track and _stays(other, series))
    apexes, shifted = _locate(track, clear, neighbours, series, outline.width)
    rivals = [other.track for other in targets if other is not target]
    place = _place(outline, clear, apexes, neighbours, rivals, series)

    automatic = series[0].result.method.integration.baseline == "auto"
    flanks = choose_flanks(_rising(target, series, apexes), place) if automatic else None
    rule = Rule(outline, place, flanks, apexes, shifted, neighbours, None)
    return with_flanks(rule, flanks, target, series)


def with_flanks(rule: Rule, flanks: Flanks | None, target: Target, series: Series) -> Rule:
    """The rule with this baseline, and with the noise that its areas then have."""
    blanks = sum(entry.is_used("blank") for entry in series)
    quiet = _rising(target, series, rule.apexes)[: min(blanks or NOISE_RUNS, NOISE_RUNS)]
    return replace(rule, flanks=flanks, noise=area_noise(quiet, rule.place, flanks))


def _rising(target: Target, series: Series, apexes: Array) -> list[Located]:
    """The blanks, and then the standards in rising order."""
    numbers = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    numbers.sort(key=lambda n: (series[n].row.role != "blank", target.amounts[n] or 0))
    return [(series[n].result, apexes[n]) for n in numbers]


def _typical(clear: dict[int, Peak]) -> list[int]:
    """The smallest peaks that are smooth: overloading has not changed their shape."""
    ratios = {n: peak.signal_to_noise or SMOOTH for n, peak in clear.items()}
    smooth = [n for n in clear if ratios[n] >= min(SMOOTH, max(ratios.values()) / 2)]
    return sorted(smooth, key=lambda n: clear[n].height)[
        : min(OUTLINED, (len(smooth) + 1) // 2 + 1)
    ]


def _stays(track: Track, series: Series) -> bool:
    """Whether a peak belongs to the calibration runs, and is no stray."""
    runs = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    return sum(n in track.peaks for n in runs) >= max(len(runs) / 5, 1 + (len(runs) > 3))


def _locate(
    track: Track, clear: dict[int, Peak], others: Sequence[Track], series: Series, width: float
) -> tuple[Array, frozenset[int]]:
    """A clear peak is its own mark, unless it stands in a blank and out of place."""
    apexes = expected_times(clear, others, len(series))
    misses = {n: abs(p.retention_time - apexes[n]) for n, p in track.peaks.items() if is_clear(p)}
    typical = np.median([misses.get(n, 0) for n in clear])
    shifted = {n for n, miss in misses.items() if miss > max(SHIFT[0] * width, SHIFT[1] * typical)}
    strays = {n for n in shifted if series[n].row.role == "blank"}
    for number in misses.keys() - strays:
        apexes[number] = track.peaks[number].retention_time
    return apexes, frozenset(shifted - strays)


def _place(
    outline: Outline,
    clear: dict[int, Peak],
    apexes: Array,
    neighbours: Sequence[Track],
    rivals: Sequence[Track],
    series: Series,
) -> Place:
    """The outline's limits, cut short at the valley or halfway to a neighbour."""
    start, end = outline.limits()
    before, after = np.median([room_around(p, series[n].result.peaks) for n, p in clear.items()], 0)
    start, end = max(start, before), min(end, after)
    riding = 2 * sum(flags.SKIMMED in peak.flags for peak in clear.values()) > len(clear)
    avoided = []
    for other in {*neighbours, *rivals}:
        offsets = np.array([(p.start, p.retention_time, p.end) for p in other.peaks.values()])
        first, apex, last = np.median(offsets - apexes[list(other.peaks), None], axis=0).tolist()
        if (first < 0 < last and other.width > 2 * outline.width) or (first < start and end < last):
            riding = True
            continue
        halfway = apex * outline.width / (outline.width + other.width)
        if abs(halfway) > outline.width / 2:
            start, end = (max(start, halfway), end) if apex < 0 else (start, min(end, halfway))
        avoided.append((max(first, apex - 2 * other.width), min(last, apex + 2 * other.width)))
    return Place(float(start), float(end), tuple(sorted(avoided)), riding)
