"""What stands at an analyte's place in one injection."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from chromasn.processing import flags as peak_flags
from chromasn.processing.result import Peak
from chromasn.processing.targeted.baseline_windows import (
    LEAST_FLANK,
    SLICES,
    Place,
    Windows,
    cut,
    level_at,
)
from chromasn.processing.targeted.detected_peaks import (
    AT_PLACE,
    core_of,
    found_at,
    is_clear,
    is_sharp,
    peaks_between,
    room_around,
    width_of,
)
from chromasn.processing.targeted.division import Division, divide
from chromasn.processing.targeted.peak_shape import Outline, learn_outline
from chromasn.processing.targeted.point_noise import PointNoise, wander
from chromasn.study import flags
from chromasn.study.identifying.company import Company
from chromasn.study.identifying.identity import Target
from chromasn.study.identifying.tracking import FAR_WIDER
from chromasn.study.sequence.series import Entry

WIDER = 1.15  # times the usual width; the rule's limits would then cut off more than 1 %
OVERLOADED = 2  # times the usual width, which no wrong baseline gives a tall peak
LOW = 0.05  # of the height: a drop line below this changes no width


@dataclass(frozen=True, eq=False)
class Sighting:
    is_sample: bool
    apex: float
    peak: Peak | None  # the detector's
    width: float
    place: Place  # the rule's, unless the peak is wider
    window: Windows
    slice_sd: float  # of this run's own baseline
    division: Division
    flags: tuple[str, ...]
    top: float  # the level of the apex: the peak's own if it is sharp, else by the usual shape


@dataclass(frozen=True, eq=False)
class Lookout:
    """What is known of an analyte before any one injection is looked at."""

    target: Target
    company: Company
    outline: Outline
    place: Place
    noise: PointNoise

    def sight(self, entry: Entry, apex: float) -> Sighting:
        target, width = self.target, self.outline.width
        reach = max(2 * self.place.span, target.window)
        near = peaks_between(entry.result, apex - reach, apex + reach)
        unknown = self.company.strangers(near, target.track)
        drawn = [peak for peak in unknown if is_drawn(peak) and peak.start < apex < peak.end]
        tallest = target.track.largest  # a low peak that is far wider is a hump
        widest = FAR_WIDER * width_of(tallest)
        like = [p for p in unknown if width_of(p) < widest or p.height > tallest.height / 2]
        peak = found_at(like, apex, min(width, target.window / AT_PLACE))
        peak = peak or found_at(drawn, apex, float("inf"))
        outline, place = self._own_shape(entry, peak, near)
        marks = [flags.WIDER] * (place != self.place)
        if any(other is not peak and _intrudes(other, place, apex) for other in unknown):
            marks.append(flags.INTERFERENCE)
        elif not peak and entry.row.role != "blank":
            beside = (abs(p.retention_time - apex) <= target.window for p in unknown if is_clear(p))
            marks += [flags.NEARBY] * any(beside)

        window = cut(entry.result, place, apex)
        slice_sd = max(wander(window), self.noise.white(place))
        tops = np.array([p.retention_time - apex for p in near if p is not peak and is_clear(p)])
        noise, points = self.noise.in_slices(window, slice_sd), place.step / self.noise.interval
        division = divide(window, place, outline, noise, points, tops)
        is_sample = entry.row.role not in ("blank", "standard", "confirmation")
        if peak and is_sharp(peak):
            top = peak.height + float(peak.baseline_at(np.array(apex)))
        else:
            top = self.outline.top_in(entry.result, apex)
        return Sighting(
            is_sample, apex, peak, outline.width, place, window, slice_sd, division, (*marks,), top
        )

    def _is_overloaded(self, entry: Entry, peak: Peak, own: Outline) -> bool:
        """Such a peak is tall, and wider to one side only. No drop line has widened it."""
        trace, ends = entry.result.trace, np.array([peak.start, peak.end])
        feet = level_at(ends, trace.time, trace.signal) - peak.baseline_at(ends)
        usual = np.median([one.height for one in self.target.track.peaks.values()])
        is_free = own.width > OVERLOADED * self.outline.width or feet.max() < LOW * peak.height
        sides = np.divide(own.limits(), self.outline.limits())
        return bool(peak.height >= usual and is_free and sides.min() < OVERLOADED)

    def _own_shape(
        self, entry: Entry, peak: Peak | None, near: list[Peak]
    ) -> tuple[Outline, Place]:
        """The usual ones, unless the peak has another width. The limits only ever widen."""
        listed = (peak.width_half or 0) / self.outline.width if peak and is_clear(peak) else 0
        if not (peak and listed) or 1 / WIDER <= listed <= WIDER:
            return self.outline, self.place
        # The peak table's width depends on its baseline, so the top itself must bear it out.
        stretch = self.outline.stretch_in(entry.result, peak.retention_time, listed)
        outline = self.outline.stretched(stretch)
        if listed > 1 and is_sharp(peak):
            own = learn_outline([(entry.result, peak)])
            if stretch > WIDER or self._is_overloaded(entry, peak, own):
                outline, stretch = own, listed
        if stretch <= WIDER:
            return outline if stretch < 1 / WIDER else self.outline, self.place
        (first, last), (before, after) = outline.limits(), room_around(peak, near)
        # A neighbour that cuts the limits short, and was not found here, is what widens this peak.
        sides = np.abs([self.place.start, self.place.end]) < np.abs(self.outline.limits())
        if self.place.avoided[1:] and (sides & np.isinf([before, after])).any():
            return self.outline, self.place
        margin = (LEAST_FLANK + 1) * (last - first) / SLICES
        earliest, latest = entry.result.trace.time[[0, -1]] - peak.retention_time
        wider = replace(
            self.place,
            start=min(self.place.start, max(first, before, float(earliest + margin))),
            end=max(self.place.end, min(last, after, float(latest - margin))),
        )
        fits = wider.lies_in(entry.result.trace, peak.retention_time)
        return outline, wider if fits else self.place


def is_drawn(peak: Peak) -> bool:
    return any(peak_flags.word(flag) in peak_flags.BY_ANALYST for flag in peak.flags)


def _intrudes(peak: Peak, place: Place, apex: float) -> bool:
    """A hump that is as wide as the limits is no intruder, but baseline."""
    first, last = core_of(peak, apex)
    near = first < apex + place.end and apex + place.start < last
    return near and is_clear(peak) and width_of(peak) < place.span
