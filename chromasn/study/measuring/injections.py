"""One analyte's area and height in each injection."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.processing import flags as peak_flags
from chromasn.processing.result import Peak
from chromasn.processing.targeted.baseline_windows import cut, level_at
from chromasn.processing.targeted.detected_peaks import AT_PLACE, CLEAR_AREA, is_sharp
from chromasn.processing.targeted.integration import (
    KNOTS,
    Integral,
    above_flanks,
    above_neighbours,
    between,
    disagreement,
    soundness,
)
from chromasn.study import flags
from chromasn.study.identifying.identity import Target
from chromasn.study.measuring.area_range import area_range, is_in_doubt, other_areas
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.measuring.sightings import Sighting
from chromasn.study.sequence.series import Entry, Series
from chromasn.trace import Array

# Not `fused` or `skimmed`: the rule divides the analyte from its neighbours, not the peak table.
CARRIED = {
    *(peak_flags.SHOULDER, peak_flags.CLIPPED, peak_flags.CUT_OFF, peak_flags.UNDERSAMPLED),
    *(peak_flags.BASELINE_DIFFERS, peak_flags.BEYOND_BLANK, peak_flags.FITTED),
}
LOUDER = 1.3  # times the standards' noise, which one run's own reading exceeds by chance
MOVED = (3, 0.03)  # SDs plus a share of the area, from which another baseline is worth a flag
SURE = (6, 0.5)  # SDs, and the share of its area, that a peak found by shape has at the least
SHAPED = 0.2  # of the area, within which the usual shape must give it from the fitted height


def measure(target: Target, rule: Rule, series: Series) -> dict[Entry, Injection]:
    """The injections in the order in which they were made, as yet without their S/N."""
    injections = {}
    for number, entry in enumerate(series):
        if number in rule.sightings:
            injections[entry] = _injection(target, rule, entry, number)
        elif entry.is_used("standard", "confirmation"):
            raise InputError(
                f"The run does not cover {target.name}, at {rule.course.apexes[number]:.2f} min",
                "Export all of it, or give a reason to leave it out in a column headed 'exclude'",
                entry.row.path,
            )
    return injections


def _injection(target: Target, rule: Rule, entry: Entry, number: int) -> Injection:
    seen = rule.sightings[number]
    apex, peak, marks = seen.apex, seen.peak, list(seen.flags)
    time, used, flanked, height = integrated(rule, entry, seen)
    is_fitted = peak and peak_flags.FITTED in peak.flags
    others = list(
        (peak.area_range or ()) if peak and is_fitted else other_areas(rule, seen, used, flanked)
    )

    floor = rule.floor * used.gain / flanked.gain
    if seen.is_sample and rule.slice_sd:  # a matrix may bring noise of its own
        floor *= max(1, seen.slice_sd / rule.slice_sd / LOUDER)
    sd = math.hypot(floor, rule.points.added_by(used.area))
    moved = abs(used.area - flanked.area) > MOVED[0] * floor + MOVED[1] * abs(used.area)
    marks += [flags.DISTURBED] * (moved and not rule.divided and flags.INTERFERENCE not in marks)
    marks += [flag for flag in (peak.flags if peak else ()) if peak_flags.word(flag) in CARRIED]
    marks += [rule.course.flags[number]] if number in rule.course.flags else []
    marks += [flags.NO_FLANKS] * used.to_valley
    span, chance = area_range(used.area, sd, others), max(sd, rule.wiggles)
    by_shape = not peak and _shows_its_shape(rule, seen, span[0], chance)
    if peak or by_shape:
        marks += [flags.IN_DOUBT] * is_in_doubt(used.area, chance, others)
    else:
        marks += [flags.NO_PEAK] * (used.area > CLEAR_AREA * chance > 0)
    return Injection(
        file=entry.row.file,
        role=entry.row.role,
        amount=target.amounts[number],
        curve=entry.row.curve,
        excluded=entry.row.excluded,
        detected=entry.reports(peak) if peak else by_shape,
        retention_time=apex,
        start=float(time[0]),
        end=float(time[-1]),
        area=used.area,
        area_sd=sd or None,
        response=used.area,
        height=height,
        noise=None,
        noise_window=(),
        blank=None,
        signal_to_noise=None,
        signal_to_noise_interval=None,
        flags=tuple(dict.fromkeys(marks)),
        peak=peak,
        run=entry.number,
        noise_run=entry.number,
        baseline=(time, used.baseline),
        area_range=span,
    )


def _shows_its_shape(rule: Rule, seen: Sighting, least: float, sd: float) -> bool:
    """On a tail or a hump a peak may have no valley for the detector, and still be plain to a fit.

    `least` is the low end of its range.
    """
    fit = seen.division
    by_height = fit.height * rule.outline.area
    is_like = abs(by_height - fit.area) < SHAPED * fit.area and abs(fit.move) < AT_PLACE / 2
    return is_like and least > max(SURE[0] * sd, SURE[1] * fit.area) > 0


def with_peak(one: Injection) -> Injection:
    """Programs may rely on a detected injection's `peak`, so one found by its shape gets one."""
    if one.automatic:
        one = replace(one, automatic=with_peak(one.automatic))
    if one.peak or not one.detected:
        return one
    peak = Peak(
        retention_time=one.retention_time,
        start=one.start,
        end=one.end,
        height=one.height,
        area=one.area,
        area_sd=one.area_sd,
        width_half=None,
        signal_to_noise=one.signal_to_noise,
        noise=one.noise,
        noise_window=one.noise_window,
        flags=(peak_flags.SHOULDER,),
        baseline=tuple(one.baseline[1].tolist()),
        area_range=one.area_range,
    )
    return replace(one, peak=peak)


def integrated(rule: Rule, entry: Entry, seen: Sighting) -> tuple[Array, Integral, Integral, float]:
    """The times of the baseline's knots, both of `_integrals`, and the height."""
    apex, peak = seen.apex, seen.peak
    if peak and peak_flags.FITTED in peak.flags:
        time = np.linspace(peak.start, peak.end, KNOTS.size)
        listed = Integral(peak.area, peak.baseline_at(time), 1)
        return time, listed, listed, peak.height
    time = apex + (seen.place.start + seen.place.end) / 2 + seen.place.span * KNOTS
    used, flanked = _integrals(rule, entry, seen, time)
    if peak and is_sharp(peak):
        return time, used, flanked, seen.top - float(np.interp(apex, time, used.baseline))
    return time, used, flanked, rule.outline.height_of(seen.top, apex, (time, used.baseline))


def _integrals(rule: Rule, entry: Entry, seen: Sighting, time: Array) -> tuple[Integral, Integral]:
    """The one to report, and the one above the rule's plain baseline."""
    result = entry.result
    if rule.flanks is None:
        area = cut(result, seen.place, seen.apex, drawn=True).fit(None).area[0]
        named = Integral(float(area), level_at(time, result.trace.time, result.baseline), 1)
        return named, named
    flanked = above_flanks(seen.window, rule.flanks)
    if rule.divided:
        weight = soundness(flanked, seen.division)
    else:
        weight = disagreement(flanked, seen.division, rule.kept, rule.wiggles)
    if not weight:
        return flanked, flanked
    divided = above_neighbours(seen.window, seen.division, rule.kept)
    return between(flanked, divided, weight), flanked
