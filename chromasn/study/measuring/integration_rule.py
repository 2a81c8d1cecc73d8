"""The one rule by which an analyte is integrated in every injection of a series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chromasn.processing.result import Peak
from chromasn.processing.targeted.area_noise import AreaNoise, Located, area_noise, choose_flanks
from chromasn.processing.targeted.baseline_windows import LEAST_FLANK, SLICES, Flanks, Place
from chromasn.processing.targeted.detected_peaks import core_of, room_around
from chromasn.processing.targeted.peak_shape import Outline, learn_outline
from chromasn.study.identifying.identity import Target
from chromasn.study.identifying.tracking import Track
from chromasn.study.measuring.retention_drift import Course, locate
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

SMOOTH = 50  # the S/N from which noise no longer mars a peak's shape
OUTLINED = 12  # peaks
NOISE_RUNS = 12  # more would add nothing to the SD that they give


@dataclass(frozen=True, eq=False)
class Rule:
    outline: Outline
    place: Place
    flanks: Flanks | None  # None to use each run's whole baseline, as the method asks
    course: Course
    neighbours: tuple[Track, ...]  # other substances that the standards or blanks hold
    noise: AreaNoise | None  # from the blanks, or else the lowest standards

    def __str__(self) -> str:
        baseline = "the baseline of the whole run"
        if self.flanks:
            baseline = f"a {self.flanks.words(self.place)} of peak-free baseline on each side"
        return (
            f"Every injection was integrated from {-self.place.start:.3g} min before the "
            f"analyte's apex to {self.place.end:.3g} min after it, whether or not a peak was "
            f"detected, above {baseline}. That window was learnt from the clear peaks and "
            "moved with the retention time."
        )


def learn_rule(
    target: Target, targets: Sequence[Target], tracks: list[Track], series: Series
) -> Rule:
    track = target.track
    clear = {n: peak for n, peak in track.peaks.items() if series[n].is_used("standard")}
    outline = learn_outline([(series[n].result, clear[n]) for n in _typical(clear)])
    neighbours = tuple(other for other in tracks if other is not track and _stays(other, series))
    course = locate(track, neighbours, series)
    rivals = [other.track for other in targets if other is not target]
    place = _place(outline, clear, course.apexes, neighbours, rivals, series)

    automatic = series[0].result.method.integration.baseline == "auto"
    flanks = choose_flanks(_rising(target, series, course), place) if automatic else None
    rule = Rule(outline, place, flanks, course, neighbours, None)
    return with_flanks(rule, flanks, target, series)


def with_flanks(rule: Rule, flanks: Flanks | None, target: Target, series: Series) -> Rule:
    """The rule with this baseline, and with the noise that its areas then have."""
    blanks = sum(entry.is_used("blank") for entry in series)
    quiet = _rising(target, series, rule.course)[: min(blanks or NOISE_RUNS, NOISE_RUNS)]
    return replace(rule, flanks=flanks, noise=area_noise(quiet, rule.place, flanks))


def _rising(target: Target, series: Series, course: Course) -> list[Located]:
    """The blanks, and then the standards in rising order."""
    numbers = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    numbers.sort(key=lambda n: (series[n].row.role != "blank", target.amounts[n] or 0))
    return [(series[n].result, course.apexes[n]) for n in numbers]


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


def _place(
    outline: Outline,
    clear: dict[int, Peak],
    apexes: Array,
    neighbours: Sequence[Track],
    rivals: Sequence[Track],
    series: Series,
) -> Place:
    """The outline's limits, cut short where a neighbour begins."""
    start, end = outline.limits()
    avoided = [(start, end)]  # what is cut off the peak is still no baseline
    before, after = np.median([room_around(p, series[n].peaks) for n, p in clear.items()], 0)
    start, end = max(start, before), min(end, after)
    for other in dict.fromkeys([*neighbours, *rivals]):
        cores = np.array(
            [(p.retention_time, *core_of(p, apexes[n])) for n, p in other.peaks.items()]
        )
        apex, first, last = np.median(cores - apexes[list(other.peaks), None], axis=0).tolist()
        halfway = apex * outline.width / (outline.width + other.width)
        if other.width < end - start and abs(halfway) > outline.width / 2:
            if apex < 0:
                start = max(start, min(halfway, last))
            else:
                end = min(end, max(halfway, first))
            avoided.append((first, last))
    # A run that ends within the peak must still leave something to draw the baseline through.
    runs = np.array([series[n].result.trace.time[[0, -1]] - apexes[n] for n in clear])
    margin = (LEAST_FLANK + 1) * (end - start) / SLICES
    start = max(start, min(runs[:, 0].max() + margin, -outline.width / 2))
    end = min(end, max(runs[:, 1].min() - margin, outline.width / 2))
    return Place(float(start), float(end), tuple(sorted(avoided)))
