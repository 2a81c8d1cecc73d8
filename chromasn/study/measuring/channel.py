"""Finding and measuring the analytes in one channel's injections, before any correction."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chromasn.errors import InputError
from chromasn.limits import Finding
from chromasn.study.identifying.analyte_choice import Search, choose
from chromasn.study.identifying.company import Company
from chromasn.study.identifying.growth import rise
from chromasn.study.identifying.identity import MINOR, TALL, Target, in_series, labels
from chromasn.study.identifying.other_peaks import other_peaks
from chromasn.study.identifying.tracking import Track, follow
from chromasn.study.measuring.injection_signal_to_noise import rated, with_interval
from chromasn.study.measuring.injections import measure
from chromasn.study.measuring.integration_rule import learn_rule
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import OtherPeak
from chromasn.study.memory import Memory
from chromasn.study.sequence.raw_files import Progress
from chromasn.study.sequence.series import Series, design
from chromasn.study.sequence.versions import Versions

QUANTIFIABLE = 10  # SDs of the area
COMPARABLE = 0.3  # of the largest analyte, from which a peak is one however noisy the baseline


@dataclass(frozen=True)
class Channel:
    found: Sequence[Measured]  # the analytes and internal standards
    other_peaks: Sequence[OtherPeak]
    findings: Sequence[Finding]


@dataclass(frozen=True, eq=False)
class Survey:
    """The substances of one version of a series."""

    series: Series
    tracks: list[Track]
    targets: list[Target]
    company: Company


def examine(versions: Versions, search: Search, progress: Progress, memory: Memory) -> Channel:
    """Corrections for all files have a say in what is an analyte, but not in any one's rule."""
    inputs = design(versions.automatic), design(versions.shared), search
    make = partial(_examine, versions, search, progress, memory)
    return memory.recall(("examine", versions.name), inputs, make)


def _examine(versions: Versions, search: Search, progress: Progress, memory: Memory) -> Channel:
    progress("Finding the analytes", 0, 1)
    name, automatic = versions.name, None
    is_corrected = versions.shared is not versions.automatic
    survey = _survey(versions.shared, search, memory, (name, is_corrected))
    if is_corrected:
        with suppress(InputError):  # which the corrections may be there to mend
            automatic = _survey(versions.automatic, search, memory, (name, False))
    progress("Finding the analytes", 1, 1)
    measured, tracks = {}, {}
    for number, target in enumerate(survey.targets):
        source, own = survey, target
        if automatic and (twin := _twin(target, survey.targets, automatic.targets)):
            source, own = automatic, replace(target, track=twin.track)
        inputs = own.track, own.amounts, own.named and own.named.window, source.company.tracks
        one = memory.recall(("measure", name, number), inputs, partial(_measured, own, source))
        measured[target.name], tracks[own.track] = replace(one, target=own), target.track
        progress("Measuring", number + 1, len(survey.targets))

    standards = [measured.pop(name) for name in list(measured) if name in search.standards]
    flat: list[Track] = []  # they seemed to grow, but do not by the rule's areas
    if search.by_growth and not search.columns[0].analyte:
        flat = [one.target.track for one in measured.values() if not rise(*one.calibration())]
        rising = {name: one for name, one in measured.items() if one.target.track not in flat}
        measured = _timed(_borne_out(rising))
    found = [*measured.values(), *standards]
    taken = [replace(one.target, track=tracks[one.target.track]) for one in found]
    flat = [tracks[track] for track in flat]
    others, findings = other_peaks(survey.tracks, taken, flat, survey.series, search.columns)
    return Channel(found, [replace(p, area=versions.sign * p.area) for p in others], findings)


def _survey(series: Series, search: Search, memory: Memory, name: Hashable) -> Survey:
    peaks = [() if entry.row.excluded else entry.peaks for entry in series]
    fences = [(one.retention_time, one.window) for one in search.named if one.window]
    amounts = in_series(search.columns[0], series)
    inputs = design(series), amounts, fences
    tracks = memory.recall(("follow", name), inputs, partial(follow, peaks, amounts, fences))
    make = partial(choose, tracks, series, search)
    targets = memory.recall(("choose", name), (tracks, search), make)
    calibration = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    return Survey(series, tracks, targets, Company(tracks, calibration, [t.track for t in targets]))


def _twin(target: Target, every: Sequence[Target], automatic: Sequence[Target]) -> Target | None:
    """The same analyte without the corrections, unless only they have made it one."""

    def gap(one: Target, other: Target) -> float:
        return abs(one.track.retention_time - other.track.retention_time)

    start, end = np.median([(p.start, p.end) for p in target.track.peaks.values()], axis=0)
    within = [one for one in automatic if start <= one.track.retention_time <= end]
    twin = min(within, key=partial(gap, target), default=None)
    return twin if twin and min(every, key=partial(gap, twin)) is target else None


def _borne_out(rising: dict[str, Measured]) -> dict[str, Measured]:
    """Without those that the rule's areas show to be impurities, or barely above the noise."""
    tops = {name: max(one.top, key=lambda top: top.area) for name, one in rising.items()}

    def stays(name: str) -> bool:
        top, main = tops[name], max(tops.values(), key=lambda top: top.area)
        is_major = top.area >= MINOR * main.area or top.height >= TALL * main.height
        least = min(COMPARABLE * main.area, QUANTIFIABLE * rising[name].rule.wiggles)
        return is_major and top.area >= least

    return {name: one for name, one in rising.items() if stays(name)}


def _timed(found: dict[str, Measured]) -> dict[str, Measured]:
    """Each is named for the time at which it was integrated in the standards."""
    times = [np.median([i.retention_time for i in one.used("standard")]) for one in found.values()]
    return {
        name: replace(one, target=replace(one.target, name=name))
        for name, one in zip(labels(times), found.values(), strict=True)
    }


def _measured(target: Target, survey: Survey) -> Measured:
    series, method = survey.series, survey.series[0].result.method
    rule = learn_rule(target, survey.company, series)
    injections = {
        entry: with_interval(rated(one, entry, rule, method.noise), entry, rule)
        for entry, one in measure(target, rule, series).items()
    }
    return Measured(target, rule, series, injections, method)
