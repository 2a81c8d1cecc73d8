"""One injection as the analyst corrected it. The rule, and so every other injection, stays."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from chromasn.method.edits import Edit, Event, ManualPeak, RemovedPeak, Split, by_rank
from chromasn.processing import flags as peak_flags
from chromasn.processing.editing.peak_names import drawn_by
from chromasn.processing.editing.removed_peaks import removed
from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.detected_peaks import found_at, is_clear, peaks_between
from chromasn.study import flags
from chromasn.study.measuring import redrawn
from chromasn.study.measuring.comparison_flags import ON_NOISE
from chromasn.study.measuring.injection_signal_to_noise import rated
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.row_edits import is_correction
from chromasn.study.sequence.series import Entry

GoesBy = Callable[[str | None], bool]

REDRAWN = {peak_flags.MANUAL, peak_flags.BY_EVENT}
TOUCHING = {peak_flags.FUSED, peak_flags.SKIMMED}
OF_RATING = *ON_NOISE, flags.OWN_NOISE, flags.NO_RATIO


def corrected(
    automatic: Injection, entry: Entry, rule: Rule, goes_by: GoesBy, places: Sequence[float]
) -> Injection | None:
    """None if no correction touches it. `places` are those of all the analytes in this run."""
    result, method = entry.result, entry.result.method
    one = _integrated(automatic, result, rule, goes_by, places)
    windows = by_rank(w for w in method.noise_windows if not w.analyte or goes_by(w.analyte))[-1:]
    if one is automatic and not windows:
        return None
    edits: list[Edit] = list(windows)
    if one is not automatic:
        span = min(one.start, automatic.start), max(one.end, automatic.end)
        edits[:0] = [edit for edit in method.edits if _reaches(edit, *span)]
    noise = method.noise
    for window in windows:
        noise = replace(noise, start=window.start, end=window.end)
    marks = [flag for flag in one.flags if peak_flags.word(flag) not in OF_RATING]
    one = replace(
        one,
        noise=None,
        noise_window=(),
        blank=None,
        noise_run=entry.number,
        signal_to_noise_interval=None,
        flags=(*marks, *[flags.MOVED_WINDOW] * len(windows)),
        automatic=automatic,
        edit_reasons=tuple(dict.fromkeys(edit.reason for edit in edits if edit.reason)),
    )
    return rated(one, entry, rule, noise)


def _integrated(
    one: Injection, result: Result, rule: Rule, goes_by: GoesBy, places: Sequence[float]
) -> Injection:
    method, place = result.method, one.retention_time
    here = peaks_between(result, place, place)
    given = by_rank(edit for edit in method.manual_peaks if goes_by(edit.analyte))
    peak = drawn_by(given[-1], result._found) if given else None
    peak = peak or _at_place(one, here, result, rule, goes_by, places)
    if peak and peak in removed(result._found, method):
        return redrawn.emptied(one)
    events = [e for e in by_rank(method.events) if is_correction(e) and e.covers(place)]
    if peak and (REDRAWN & {*peak.flags} or (events and TOUCHING & {*peak.flags})):
        claimed = any(e.file and _holds(e, peak.retention_time) for e in method.manual_peaks)
        found = peak.area > 0 and (one.detected or claimed or is_clear(peak))
        return redrawn.as_listed(one, peak, found, result, rule)
    if not peak and one.peak and any(peak_flags.MANUAL in other.flags for other in here):
        return redrawn.emptied(one)  # it has become a part of another's peak
    # The peak table knows nothing of a peak that is too small to detect.
    for edit in method.removed_peaks:
        hits_none = not peaks_between(result, edit.time, edit.time)
        if edit.file and hits_none and _holds(one, edit.time):
            return redrawn.emptied(one)
    if events and not peak and (rule.fused or rule.divided):
        one = redrawn.by_event(one, events[-1], result, rule)
    cuts = [edit.time for edit in method.splits]
    for drawn in method.manual_peaks:
        cuts += [drawn.start, drawn.end] * (not _holds(drawn, place))
    cuts = [time for time in cuts if one.start < time < one.end]
    return redrawn.cut_short(one, cuts, result, rule) if cuts else one


def _at_place(
    one: Injection,
    here: Sequence[Peak],
    result: Result,
    rule: Rule,
    goes_by: GoesBy,
    places: Sequence[float],
) -> Peak | None:
    """Of the peaks whose limits hold the analyte's place, the one that is the analyte's."""
    place, width = one.retention_time, rule.outline.width

    def edits_of(peak: Peak) -> list[ManualPeak]:
        edits = result.method.manual_peaks if peak_flags.MANUAL in peak.flags else ()
        return by_rank(edit for edit in edits if _holds(edit, peak.retention_time))[-1:]

    def is_anothers(peak: Peak) -> bool:
        if any(edit.analyte and not goes_by(edit.analyte) for edit in edits_of(peak)):
            return True
        held = [time for time in places if _holds(peak, time)]
        return min(held, key=lambda time: abs(time - peak.retention_time)) != place

    def stands_for_it(peak: Peak) -> bool:
        """A neighbour that is redrawn in one file may well reach over an analyte that is absent."""
        if one.peak:
            return peak_flags.MANUAL in peak.flags
        is_apart = is_clear(peak) and not _holds(one, peak.retention_time)
        return any(not (edit.file and is_apart) for edit in edits_of(peak))

    own = [peak for peak in here if not is_anothers(peak)]
    drawn = filter(stands_for_it, own)
    return found_at(own, place, width) or min(drawn, key=lambda p: p.end - p.start, default=None)


def _holds(span: ManualPeak | Peak | Injection, time: float) -> bool:
    return span.start <= time <= span.end


def _reaches(edit: Edit, start: float, end: float) -> bool:
    if isinstance(edit, Split | RemovedPeak):
        slack = 0.02 * (end - start)  # limits lie at data points
        return start - slack <= edit.time <= end + slack
    if isinstance(edit, ManualPeak | Event) and is_correction(edit):
        return (edit.start or -math.inf) <= end and start <= (edit.end or math.inf)
    return False
