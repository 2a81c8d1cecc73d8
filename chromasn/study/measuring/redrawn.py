"""An injection's figures after each kind of correction, as yet without their S/N."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chromasn.method.edits import Event
from chromasn.processing import flags as peak_flags
from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.baseline_windows import cut, slice_means
from chromasn.processing.targeted.detected_peaks import is_sharp
from chromasn.processing.targeted.integration import KNOTS, above_flanks
from chromasn.study import flags
from chromasn.study.measuring.area_range import area_range
from chromasn.study.measuring.injections import CARRIED
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.trace import Array

# These doubt the rule's integration, which the analyst has replaced.
SETTLED = {flags.DISTURBED, flags.IN_DOUBT, flags.NO_FLANKS, flags.NO_PEAK, flags.WIDER}
OF_EDITS = {peak_flags.MANUAL, peak_flags.BY_EVENT, peak_flags.EVENT_FAILED}


def as_listed(one: Injection, peak: Peak, detected: bool, result: Result, rule: Rule) -> Injection:
    """With the peak table's limits, baseline and area."""
    time = np.linspace(peak.start, peak.end, max(KNOTS.size, len(peak.baseline)))
    baseline, apex, height = (time, peak.baseline_at(time)), peak.retention_time, peak.height
    # The highest point of noise is no apex, and overstates the height.
    if not is_sharp(peak) and peak.start < one.retention_time < peak.end:
        apex, height = (
            one.retention_time,
            rule.outline.height_in(result, one.retention_time, baseline),
        )
    stale = SETTLED | CARRIED | ({flags.NEARBY} if detected else set())
    marks = [flag for flag in one.flags if peak_flags.word(flag) not in stale]
    marks += [flag for flag in peak.flags if peak_flags.word(flag) in CARRIED | OF_EDITS]
    marks += [peak_flags.BY_EVENT] * OF_EDITS.isdisjoint(marks)  # it was divided so already
    marks += [flags.SHIFTED] * (abs(apex - one.retention_time) > rule.outline.width)
    sd = max(one.area_sd or 0, peak.area_sd or 0)
    return replace(
        _with_area(one, peak.area, baseline, marks),
        detected=detected,
        retention_time=apex,
        height=height,
        peak=peak if detected else None,
        area_sd=sd or None,
        area_range=area_range(peak.area, sd, list(peak.area_range or ())),
    )


def emptied(one: Injection) -> Injection:
    marks = [flags.REMOVED, *(flag for flag in one.flags if flag == flags.NEARBY)]
    return replace(_with_area(one, 0.0, one.baseline, marks), detected=False, height=0.0, peak=None)


def cut_short(one: Injection, cuts: Sequence[float], result: Result, rule: Rule) -> Injection:
    """Up to the nearest drop line on each side, above the same baseline."""
    start = max([one.start, *(time for time in cuts if time < one.retention_time)])
    end = min([one.end, *(time for time in cuts if time >= one.retention_time)])
    time = np.linspace(start, end, KNOTS.size)
    baseline = time, np.interp(time, *one.baseline)
    marks = [*one.flags, peak_flags.MANUAL]
    return _with_area(one, _area_above(baseline, result), baseline, marks)


def by_event(one: Injection, event: Event, result: Result, rule: Rule) -> Injection:
    """Beside a fused neighbour, where the analyte is too small to detect.

    The rule's baseline follows the neighbour, and so is a skim already.
    """
    time = one.retention_time + np.linspace(rule.place.start, rule.place.end, KNOTS.size)
    if event.type == "valley":
        half = rule.place.step / 2
        ends = [slice_means(result, np.array([at - half, at + half]))[0] for at in time[[0, -1]]]
        level = np.linspace(ends[0], ends[1], time.size)
    elif event.type == "drop" and rule.flanks:
        level = above_flanks(cut(result, rule.place, one.retention_time), rule.flanks).baseline
    else:
        return one
    marks = [*(flag for flag in one.flags if flag not in SETTLED), peak_flags.BY_EVENT]
    height = rule.outline.height_in(result, one.retention_time, (time, level))
    drawn = _with_area(one, _area_above((time, level), result), (time, level), marks)
    return replace(drawn, height=height)


def _area_above(baseline: tuple[Array, Array], result: Result) -> float:
    time, level = baseline
    above = slice_means(result, time) - (level[1:] + level[:-1]) / 2
    return 60 * math.fsum(above * np.diff(time))


def _with_area(
    one: Injection, area: float, baseline: tuple[Array, Array], marks: Sequence[str]
) -> Injection:
    return replace(
        one,
        start=float(baseline[0][0]),
        end=float(baseline[0][-1]),
        area=area,
        response=area,
        area_range=area_range(area, one.area_sd or 0, []),
        baseline=baseline,
        flags=tuple(dict.fromkeys(marks)),
    )
