"""The one rule by which an analyte is integrated in every injection of a series."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chromasn.processing import flags as peak_flags
from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.area_noise import AreaNoise, Located, area_noise, choose_flanks
from chromasn.processing.targeted.baseline_windows import Flanks, Place
from chromasn.processing.targeted.detected_peaks import CLEAR_AREA, is_sharp, width_of
from chromasn.processing.targeted.integration import above_flanks, disagreement
from chromasn.processing.targeted.peak_shape import Outline, learn_outline
from chromasn.processing.targeted.point_noise import PointNoise, point_noise
from chromasn.study.identifying.company import Company
from chromasn.study.identifying.identity import Target
from chromasn.study.measuring.integration_limits import place_of
from chromasn.study.measuring.retention_drift import Course, locate
from chromasn.study.measuring.sightings import Lookout, Sighting
from chromasn.study.measuring.usual_shape import SMOOTH, less_blank, typical
from chromasn.study.sequence.series import Series

QUIET_RUNS = 4  # enough to show the noise from point to point
# Where the runs are too short to try baselines on, they are also too short to show a curve.
PLAINEST, SHORT = Flanks(8, 1), 4  # a line, in runs of under so many times the limits' span
OFTEN = 1 / 3  # of the calibration runs: if so many need their neighbours fitted, all have them
FAR_LOWER = 3  # times. Less such a standard, a peak keeps its shape and most of its size
MOST_LOST = 0.1  # of the area, by flanks that stand on the analyte's own tail


@dataclass(frozen=True, eq=False)
class Rule:
    outline: Outline
    place: Place
    fused: bool  # a neighbour in the standards cuts the limits short
    course: Course
    points: PointNoise
    sightings: Mapping[int, Sighting]  # for the entries whose run covers the place
    standards: Sequence[Peak]  # the clear ones
    flanks: Flanks | None = None  # None to use each run's whole baseline, as the method asks
    noise: AreaNoise | None = None  # from the blanks, or else the lowest standards
    floor: float = 0  # the SD of an area by the baseline's noise; 0 if it has none
    divided: bool = False  # every baseline is drawn from the fit of the neighbours
    kept: float = 1  # the share of that fit's area which the flanks' baseline leaves
    leak: float = 0  # what a drop line adds even to a blank, which a calibration allows for
    remarks: tuple[str, ...] = ()  # flags that hold for most injections, and so mark none

    @property
    def wiggles(self) -> float:
        """The size of the areas that the baseline itself gives."""
        return self.noise.with_repeating if self.noise else self.floor

    @cached_property
    def slice_sd(self) -> float:
        return float(np.median([s.slice_sd for s in self.sightings.values() if not s.is_sample]))

    def width_at(self, height: float) -> float:
        """The widest that the standards are, up to the first that is as tall as this."""
        sharp = [peak for peak in self.standards if is_sharp(peak)] or self.standards
        tallest = min((peak.height for peak in sharp if peak.height >= height), default=np.inf)
        return max(width_of(peak) for peak in sharp if peak.height <= tallest)

    def __str__(self) -> str:
        baseline = "the baseline of the whole run"
        if self.divided:
            baseline = (
                "a baseline that follows the neighbouring peak, dip or hump, as fitted together "
                "with the analyte's shape"
            )
        elif self.flanks:
            baseline = f"a {self.flanks.words(self.place)} of peak-free baseline on each side"
        return (
            f"Every injection was integrated from {-self.place.start:.3g} min before the "
            f"analyte's apex to {self.place.end:.3g} min after it, whether or not a peak was "
            f"detected, above {baseline}. That window was learnt from the clear peaks and "
            "moved with the retention time."
        )


def learn_rule(target: Target, company: Company, series: Series) -> Rule:
    track = target.track
    clear = {n: peak for n, peak in track.peaks.items() if series[n].is_used("standard")}
    course = locate(target, company, series)
    rising = _rising(target, series, course)
    whole = [(series[n].result, p) for n, p in clear.items() if peak_flags.CLIPPED not in p.flags]

    def shaped_like(peaks: Sequence[tuple[Result, Peak]]) -> tuple[Lookout, bool]:
        outline = learn_outline(peaks)
        place, fused = place_of(outline, clear, course.apexes, company.around(track), series)
        points = point_noise(rising[:QUIET_RUNS], whole, place, outline)
        return Lookout(target, company, outline, place, points), fused

    models = [(series[n].result, clear[n]) for n in typical(clear)]
    lookout, fused = shaped_like(models)
    # A dip, tail or hump that a blank or the lowest standard has too is no part of the shape.
    for number in _backgrounds(target, series, typical(clear)):
        entry, apex = series[number], float(course.apexes[number])
        if not lookout.place.lies_in(entry.result.trace, apex):
            continue
        there = lookout.sight(entry, apex).division
        shows = entry.is_used("blank") and abs(there.area) > CLEAR_AREA * there.sd
        if there.has_neighbour or shows:
            alone = [less_blank(*model, entry.result.trace, apex) for model in models]
            if any(alone):
                lookout, fused = shaped_like([one for one in alone if one])
                break
    outline, place, points = lookout.outline, lookout.place, lookout.noise
    sightings = {
        number: lookout.sight(entry, apex)
        for number, (entry, apex) in enumerate(zip(series, course.apexes.tolist(), strict=True))
        if place.lies_in(entry.result.trace, apex)
    }
    rule = Rule(outline, place, fused, course, points, sightings, list(clear.values()))
    if series[0].result.method.integration.baseline != "auto":
        return with_flanks(rule, None, target, series)
    if np.median([np.ptp(run.trace.time[[0, -1]]) for run, _ in rising]) < SHORT * place.span:
        return with_flanks(rule, PLAINEST, target, series)
    known = {series[n].result: one.window for n, one in sightings.items() if one.place == place}
    rule = with_flanks(rule, choose_flanks(rising, place, known), target, series)
    return rule if rule.noise else with_flanks(rule, PLAINEST, target, series)


def with_flanks(rule: Rule, flanks: Flanks | None, target: Target, series: Series) -> Rule:
    """The rule with this baseline, and with the noise that its areas then have."""
    blanks = sum(entry.is_used("blank") for entry in series)
    runs = _rising(target, series, rule.course)
    noise = area_noise(runs, rule.place, flanks, blanks=blanks, like=rule.noise)
    seen = [one for n, one in rule.sightings.items() if series[n].is_used("blank", "standard")]
    if not (flanks and seen):
        floor = noise.sd if noise else 0
        return replace(rule, flanks=flanks, noise=noise, floor=floor, divided=False, kept=1)

    flanked = {one: above_flanks(one.window, flanks) for one in seen}
    gain = float(np.median([integral.gain for integral in flanked.values()]))
    floor = noise.sd if noise else gain * rule.points.white(rule.place)
    rule = replace(rule, flanks=flanks, noise=noise, floor=floor)
    shares = [
        integral.area / one.division.area
        for one, integral in flanked.items()
        if not one.division.has_neighbour and one.division.area > SMOOTH * one.division.sd
    ]
    kept = float(np.clip(np.median(shares or [1]), 1 - MOST_LOST, 1))
    needed = sum(
        rule.fused or disagreement(integral, one.division, kept, rule.wiggles)
        for one, integral in flanked.items()
        if one.division.has_neighbour
    )
    if needed <= max(OFTEN * len(seen), 1):
        return replace(rule, divided=False, kept=kept, leak=0)
    lowest = min(seen, key=lambda one: one.division.area)
    return replace(rule, divided=True, kept=1, leak=flanked[lowest].area - lowest.division.area)


def _backgrounds(target: Target, series: Series, models: Sequence[int]) -> list[int]:
    """The first blank; and, as that may lack the matrix, a standard far below the `models`."""
    blanks = [n for n, entry in enumerate(series) if entry.is_used("blank")]
    amounts = {n: target.amounts[n] or 0 for n, e in enumerate(series) if e.is_used("standard")}
    lowest = min(amounts, key=lambda n: amounts[n])
    return blanks[:1] + [lowest] * (FAR_LOWER * amounts[lowest] < min(amounts[n] for n in models))


def _rising(target: Target, series: Series, course: Course) -> list[Located]:
    """The blanks, and then the standards in rising order."""
    numbers = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    numbers.sort(key=lambda n: (series[n].row.role != "blank", target.amounts[n] or 0))
    return [(series[n].result, course.apexes[n]) for n in numbers]
