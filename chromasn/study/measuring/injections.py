"""One analyte's area and height in each injection."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.processing import flags as peak_flags
from chromasn.processing.result import Peak
from chromasn.processing.targeted.baseline_windows import SLICES, Place
from chromasn.processing.targeted.detected_peaks import (
    CLEAR_AREA,
    core_of,
    found_at,
    is_clear,
    is_sharp,
    room_around,
    width_of,
)
from chromasn.processing.targeted.integration import Integral, integrate_at
from chromasn.processing.targeted.peak_shape import learn_outline
from chromasn.processing.targeted.signal_to_noise_interval import Z_95
from chromasn.study import flags
from chromasn.study.identifying.identity import Target
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry, Series

WIDER = 1.15  # times the usual width; the rule's limits would then cut off more than 1 %
CARRIED = peak_flags.BY_ANALYST | {
    *(peak_flags.FUSED, peak_flags.SKIMMED, peak_flags.SHOULDER, peak_flags.CLIPPED),
    *(peak_flags.CUT_OFF, peak_flags.BESIDE_DIP, peak_flags.UNDERSAMPLED),
    *(peak_flags.BASELINE_DIFFERS, peak_flags.BEYOND_BLANK),
}


def measure(target: Target, rule: Rule, series: Series) -> dict[Entry, Injection]:
    """The injections in the order in which they were made, as yet without their S/N."""
    injections = {}
    for number, entry in enumerate(series):
        if rule.place.lies_in(entry.result.trace, rule.course.apexes[number]):
            injections[entry] = _integrated(target, rule, entry, number)
        elif entry.is_used("standard", "confirmation"):
            raise InputError(
                f"The run does not cover {target.name}, at {rule.course.apexes[number]:.2f} min",
                "Export all of it, or give a reason to leave it out in a column headed 'exclude'",
                entry.row.path,
            )
    return injections


def _integrated(target: Target, rule: Rule, entry: Entry, number: int) -> Injection:
    result, apex = entry.result, float(rule.course.apexes[number])
    known = {id(track.peaks.get(number)) for track in rule.neighbours}
    unknown = [peak for peak in entry.peaks if id(peak) not in known]
    drawn = [peak for peak in unknown if _is_drawn(peak) and peak.start < apex < peak.end]
    peak = found_at(unknown, apex, rule.outline.width) or found_at(drawn, apex, np.inf)
    place, marks = _own_place(rule, entry, peak)
    if any(other is not peak and _intrudes(other, place, apex) for other in unknown):
        marks.append(flags.INTERFERENCE)
    elif not peak and entry.row.role != "blank":
        near = (abs(p.retention_time - apex) <= target.window for p in unknown if is_clear(p))
        marks += [flags.NEARBY] * any(near)

    # The rule knows nothing of the analyst's edits, nor of a neighbour that only this run has.
    if peak and (_is_drawn(peak) or flags.INTERFERENCE in marks):
        time = np.linspace(peak.start, peak.end, 2 * SLICES + 1)
        integral, height = Integral(peak.area, (time, peak.baseline_at(time))), peak.height
    else:
        integral = integrate_at(result, place, apex, rule.flanks, rule.noise)
        height = rule.outline.height_in(result, apex, integral.baseline)
        if peak and is_sharp(peak):
            top = peak.height + peak.baseline_at(np.array(apex))
            height = float(top - np.interp(apex, *integral.baseline))

    area_sd = (rule.noise and rule.noise.sd) or None
    marks += [flag for flag in (peak.flags if peak else ()) if peak_flags.word(flag) in CARRIED]
    marks += [rule.course.flags[number]] if number in rule.course.flags else []
    marks += [flags.NO_FLANKS] * integral.to_valley + [flags.DISTURBED] * integral.shortened
    marks += [flags.NO_PEAK] * (not peak and integral.area > CLEAR_AREA * (area_sd or np.inf))
    return Injection(
        file=entry.row.file,
        role=entry.row.role,
        amount=target.amounts[number],
        curve=entry.row.curve,
        excluded=entry.row.excluded,
        detected=bool(peak and entry.reports(peak)),
        retention_time=apex,
        start=float(integral.baseline[0][0]),
        end=float(integral.baseline[0][-1]),
        area=integral.area,
        area_sd=area_sd,
        response=integral.area,
        height=height,
        noise=None,
        noise_window=(),
        blank=None,
        signal_to_noise=None,
        signal_to_noise_interval=None,
        flags=tuple(marks),
        peak=peak,
        run=entry.number,
        noise_run=entry.number,
        baseline=integral.baseline,
        area_range=(integral.area - Z_95 * (area_sd or 0), integral.area + Z_95 * (area_sd or 0)),
    )


def _own_place(rule: Rule, entry: Entry, peak: Peak | None) -> tuple[Place, list[str]]:
    """The rule's place, widened for a wider peak."""
    if not (peak and is_sharp(peak) and (peak.width_half or 0) > WIDER * rule.outline.width):
        return rule.place, []
    first, last = learn_outline([(entry.result, peak)]).limits()
    before, after = room_around(peak, entry.peaks)
    wider = replace(
        rule.place,
        start=min(rule.place.start, max(first, before)),
        end=max(rule.place.end, min(last, after)),
    )
    fits = wider.lies_in(entry.result.trace, peak.retention_time)
    return (wider, [flags.WIDER]) if fits else (rule.place, [])


def _intrudes(peak: Peak, place: Place, apex: float) -> bool:
    """A hump that is as wide as the limits is no intruder, but baseline."""
    first, last = core_of(peak, apex)
    near = first < apex + place.end and apex + place.start < last
    return near and is_clear(peak) and width_of(peak) < place.span


def _is_drawn(peak: Peak) -> bool:
    return any(peak_flags.word(flag) in peak_flags.BY_ANALYST for flag in peak.flags)
