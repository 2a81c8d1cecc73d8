"""One analyte's area, height and S/N in each injection."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.processing import flags as peak_flags
from chromasn.processing.method import NoiseRule
from chromasn.processing.noise import noise_around
from chromasn.processing.place.integration import Place, integrate_at, width_of
from chromasn.processing.place.outline import learn_outline, room_around
from chromasn.processing.place.ratio import noise_rsd, ratio_interval
from chromasn.processing.result import Peak
from chromasn.study import flags
from chromasn.study.identifying.growth import is_clear
from chromasn.study.identifying.identity import Target
from chromasn.study.measuring.rule import Rule
from chromasn.study.results import Injection
from chromasn.study.sequence.series import Entry, Series

AT_PLACE = 0.6  # widths from the expected apex, within which a peak counts as the analyte
SHARP = 20  # the S/N from which a peak's own height and width are better than the outline's
WIDER = 1.15
HEIGHT_SD = 0.6  # a fitted height scatters this much less than the area, which has more noise in it
OF_SHAPE = {
    *(peak_flags.FUSED, peak_flags.SKIMMED, peak_flags.SHOULDER, peak_flags.CLIPPED),
    *(peak_flags.CUT_OFF, peak_flags.BESIDE_DIP, peak_flags.UNDERSAMPLED),
}


def measure(target: Target, rule: Rule, series: Series) -> dict[Entry, Injection]:
    """The injections in the order in which they were made, as yet without their S/N."""
    injections = {}
    for number, entry in enumerate(series):
        if rule.covers(series, number):
            injections[entry] = _integrated(target, rule, entry, number)
        elif entry.is_used("standard", "confirmation"):
            raise InputError(
                f"The run does not cover {target.name}, at {rule.apexes[number]:.2f} min",
                "Export all of it, or give a reason to leave it out in a column headed 'exclude'",
                entry.row.path,
            )
    return injections


def rated(injection: Injection, entry: Entry, rule: Rule, noise_rule: NoiseRule) -> Injection:
    """The injection with its noise and S/N: from its blank, or failing that its own baseline."""
    marks, noise = list(injection.flags), None
    for source in filter(None, (entry.blank, entry)):
        blank = source.result if source.row.role == "blank" else None
        time, width = injection.retention_time, rule.outline.width
        if noise := noise_around(entry.result, time, width, noise_rule, blank):
            break
    if noise is None:
        return replace(injection, signal_to_noise=None, flags=(*marks, flags.NO_RATIO))
    if entry.blank and source is entry:
        marks.append(flags.OWN_NOISE)
    return replace(
        injection,
        noise=noise.divisor(noise_rule.convention),
        noise_window=noise.window,
        signal_to_noise=noise.ratio(injection.height, noise_rule.convention),
        blank=None if source is entry else source.row.file,
        noise_run=source.number,
        flags=(*marks, *noise.flags),
    )


def with_interval(injection: Injection, entry: Entry, rule: Rule) -> Injection:
    ratio, convention = injection.signal_to_noise, entry.result.method.noise.convention
    source = entry.blank if entry.blank and injection.blank else entry
    if (
        not ratio
        or (rsd := noise_rsd(source.result.trace, injection.noise_window, convention)) is None
    ):
        return injection
    sd = HEIGHT_SD * (injection.area_sd or 0) / rule.outline.area * ratio / injection.height
    return replace(injection, signal_to_noise_interval=ratio_interval(ratio, rsd, sd))


def _integrated(target: Target, rule: Rule, entry: Entry, number: int) -> Injection:
    result, apex = entry.result, float(rule.apexes[number])
    known = [track.peaks[number] for track in rule.neighbours if number in track.peaks]
    unknown = [peak for peak in result.peaks if not any(peak is other for other in known)]
    peak = found_at(unknown, apex, rule.outline.width)
    place, marks = _own_place(rule, entry, peak, [p for p in unknown if p is not peak], apex)
    area, baseline, fitted = integrate_at(result, place, rule.flanks, apex)
    height = rule.outline.height_in(result, apex, baseline)
    if peak and _is_sharp(peak):
        height = peak.height + float(peak.baseline_at(np.array(apex)) - np.interp(apex, *baseline))
    marks += [flag for flag in (peak.flags if peak else ()) if peak_flags.word(flag) in OF_SHAPE]
    marks += [flags.NO_FLANKS] * (rule.flanks is not None and not fitted)
    marks += [flags.SHIFTED] * (number in rule.shifted)
    return Injection(
        file=entry.row.file,
        role=entry.row.role,
        amount=target.amounts[number],
        curve=entry.row.curve,
        excluded=entry.row.excluded,
        detected=peak is not None,
        retention_time=apex,
        start=apex + place.start,
        end=apex + place.end,
        area=area,
        area_sd=rule.noise.sd if rule.noise and rule.noise.sd else None,
        response=area,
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
        baseline=baseline,
    )


def found_at(peaks: list[Peak] | tuple[Peak, ...], apex: float, width: float) -> Peak | None:
    """The detector's yes or no: its peak at this place, if it has one."""
    near = [peak for peak in peaks if abs(peak.retention_time - apex) <= AT_PLACE * width]
    return min(near, key=lambda peak: abs(peak.retention_time - apex), default=None)


def _own_place(
    rule: Rule, entry: Entry, peak: Peak | None, strangers: list[Peak], apex: float
) -> tuple[Place, list[str]]:
    """The rule's place, widened for a wider peak and cut short at a peak that others lack."""
    start, end, marks = rule.place.start, rule.place.end, []
    if peak and _is_sharp(peak) and width_of(peak) > WIDER * rule.outline.width:
        first, last = learn_outline([(entry.result, peak)]).limits()
        before, after = room_around(peak, entry.result.peaks)
        start, end = min(start, max(first, before)), max(end, min(last, after))
        marks.append(flags.WIDER)
    intruders = [other for other in strangers if _intrudes(other, apex + start, apex + end)]
    if intruders:
        marks.append(flags.INTERFERENCE)
        if peak:
            before, after = room_around(peak, intruders)
            start, end = max(start, before), min(end, after)
    riding = rule.place.riding or bool(peak and peak_flags.SKIMMED in peak.flags)
    return replace(rule.place, start=start, end=end, riding=riding), marks


def _intrudes(peak: Peak, start: float, end: float) -> bool:
    reach = 1.5 * width_of(peak)
    near = start - reach < peak.retention_time < end + reach
    return near and peak.start < end and start < peak.end and is_clear(peak)


def _is_sharp(peak: Peak) -> bool:
    return is_clear(peak) and (peak.signal_to_noise or SHARP) >= SHARP
