"""Flags that only a comparison between injections can give."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.processing import flags as peak_flags
from chromasn.processing.targeted.detected_peaks import SHARP, is_clear, is_sharp
from chromasn.study import flags
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry

IN_BLANK = 3  # SDs; a detected peak with less area than this may be noise
TWO_AREAS = (5, 0.1)  # SDs plus a share of the area, by which two integrations may differ
BROADER = (4, 0.04)  # SDs plus a share, by which a pure peak's area over height may be larger
LIKE = 1.3  # times, within which peaks are as tall as each other
CARRIER = 10  # the injection before held at least so many times the blank's area
# These change h, which changes no conclusion on a peak that is far above the LOQ.
ON_NOISE = (
    *(peak_flags.CURVED, peak_flags.SHORT_WINDOW, peak_flags.SPIKE),
    *(peak_flags.PEAK_IN_BLANK, peak_flags.PEAK_IN_WINDOW),
)
# These put no one area in doubt.
CIRCUMSTANCES = *ON_NOISE, peak_flags.UNDERSAMPLED, flags.OWN_NOISE, flags.NO_RATIO, flags.NO_FLANKS
MOSTLY = 0.6  # of the injections


def marked(injections: dict[Entry, Injection], rule: Rule) -> dict[Entry, Injection]:
    """The injections, which are in the order in which they were made, with these flags added."""
    marks = _on_blanks(injections, rule.wiggles) | _missing(injections)
    injections = {
        entry: replace(one, flags=(*one.flags, marks[entry])) if entry in marks else one
        for entry, one in injections.items()
    }
    injections |= _impure(injections)
    # Where the rule divides the peak, the peak table's skims and drop lines are bound to differ.
    return injections if rule.divided else injections | _two_areas(injections)


def singled_out(
    injections: dict[Entry, Injection],
) -> tuple[dict[Entry, Injection], tuple[str, ...]]:
    """The injections with only the flags that single them out, and the flags that most share."""
    used = [set(map(peak_flags.word, one.flags)) for one in injections.values() if not one.excluded]
    common = tuple(f for f in CIRCUMSTANCES if sum(f in own for own in used) > MOSTLY * len(used))

    def telling(one: Injection) -> tuple[str, ...]:
        idle = common + ON_NOISE * ((one.signal_to_noise or 0) >= SHARP)
        return tuple(flag for flag in one.flags if peak_flags.word(flag) not in idle)

    return {entry: replace(one, flags=telling(one)) for entry, one in injections.items()}, common


def _on_blanks(injections: dict[Entry, Injection], wiggles: float) -> dict[Entry, str]:
    """A blank that shows the analyte has carry-over, unless a rested blank has as much."""
    blanks, carried, before = {}, set(), 0.0
    for entry, one in injections.items():
        if entry.is_used("blank"):
            blanks[entry] = one
            if before > CARRIER * abs(one.area):
                carried.add(entry)
        before = one.area
    rested = np.median([one.area for entry, one in blanks.items() if entry not in carried] or [0])
    return {
        entry: flags.CARRY_OVER
        if entry in carried and one.area > 2 * rested
        else flags.RESPONSE_IN_BLANK
        for entry, one in blanks.items()
        if (one.detected or flags.NO_PEAK in one.flags) and one.area > IN_BLANK * wiggles
    }


def _missing(injections: dict[Entry, Injection]) -> dict[Entry, str]:
    known = {e: one for e, one in injections.items() if e.is_used("standard", "confirmation")}
    sharp = [one.amount for one in known.values() if one.amount and one.peak and is_sharp(one.peak)]
    return {
        entry: flags.MISSING
        for entry, one in known.items()
        if (one.amount or 0) >= min(sharp, default=np.inf) and not one.peak
        if not one.detected and flags.NO_PEAK not in one.flags
    }


def _impure(injections: dict[Entry, Injection]) -> dict[Entry, Injection]:
    """A substance too close to show a shoulder still adds more to the area than to the height."""

    def breadth(one: Injection, sds: float) -> float:
        return (one.area - sds * (one.area_sd or 0)) / one.height

    # As they were, so that an edit of a standard flags no sample.
    known = [one.automatic or one for e, one in injections.items() if e.is_used("standard")]
    known = [one for one in known if one.peak and is_sharp(one.peak) and one.height > 0]
    odd = {}
    for entry, one in injections.items():
        is_judged = entry.is_used("sample") and peak_flags.BY_ANALYST.isdisjoint(one.flags)
        if not (is_judged and one.peak and is_clear(one.peak) and one.height > 0):
            continue
        # A column that is overloaded broadens any peak, and a later one is broader too.
        tallest = min((k.height for k in known if k.height * LIKE >= one.height), default=0)
        alike = [k for k in known if k.height <= LIKE * max(tallest, one.height)]
        later = [max(one.retention_time / (k.retention_time or np.inf), 1) for k in alike]
        usual = max((breadth(k, 1) * x for k, x in zip(alike, later, strict=True)), default=0)
        if tallest and breadth(one, BROADER[0]) > (1 + BROADER[1]) * usual > 0:
            ends = (usual * one.height, *(one.area_range or (one.area,)))
            marks = (*one.flags, flags.IMPURE)
            odd[entry] = replace(one, flags=marks, area_range=(min(ends), max(ends)))
    return odd


def _two_areas(injections: dict[Entry, Injection]) -> dict[Entry, Injection]:
    """A sample has no known amount to give a bad integration away, so the detector's checks it."""
    found = {e: (one, one.peak) for e, one in injections.items() if one.peak and is_clear(one.peak)}
    standards = [one.area / peak.area for e, (one, peak) in found.items() if e.is_used("standard")]
    usual, odd = float(np.median(standards or [1])), {}
    for entry, (one, peak) in found.items():
        explained = {flags.INTERFERENCE, flags.DISTURBED} & {*one.flags}
        listed = min(usual * peak.area, peak.area, key=lambda area: abs(area - one.area))
        allowed = TWO_AREAS[0] * (one.area_sd or 0) + TWO_AREAS[1] * peak.area
        if entry.is_used("sample") and not explained and abs(one.area - listed) > allowed:
            ends = (listed, *(one.area_range or (one.area,)))
            marks = (*one.flags, flags.TWO_AREAS)
            odd[entry] = replace(one, flags=marks, area_range=(min(ends), max(ends)))
    return odd
