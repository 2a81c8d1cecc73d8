"""Finding and measuring the analytes in one channel's injections, before any correction."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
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
from chromasn.study.measuring.injection_signal_to_noise import all_rated
from chromasn.study.measuring.injections import measure
from chromasn.study.measuring.integration_rule import Rule, learn_rule
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection, OtherPeak
from chromasn.study.memory import Memory, Step
from chromasn.study.sequence.series import Series, design
from chromasn.study.sequence.versions import Versions
from chromasn.study.steps import Steps

QUANTIFIABLE = 10  # SDs of the area, and the S/N
COMPARABLE = 0.3  # of the largest analyte, from which a peak is one however noisy the baseline


@dataclass(frozen=True)
class Channel:
    found: Sequence[Measured]  # the analytes and internal standards
    other_peaks: Sequence[OtherPeak]
    findings: Sequence[Finding]


@dataclass(frozen=True, eq=False)
class Survey:
    """The substances of one version of a series."""

    name: Step
    series: Series
    tracks: list[Track]
    targets: list[Target]
    company: Company


def examine(versions: Versions, search: Search, steps: Steps) -> Channel:
    """Corrections for all files have a say in what is an analyte, but not in any one's rule."""
    inputs = design(versions.automatic), design(versions.shared), search
    make = partial(_examine, versions, search, steps)
    return steps.memory.recall(("examine", versions.name), inputs, make)


def _examine(versions: Versions, search: Search, steps: Steps) -> Channel:
    steps.progress("Finding the analytes", 0, 1)
    name, automatic = versions.name, None
    is_corrected = versions.shared is not versions.automatic
    survey = _survey(versions.shared, search, steps.memory, (name, is_corrected))
    if is_corrected:
        with suppress(InputError):  # which the corrections may be there to mend
            automatic = _survey(versions.automatic, search, steps.memory, (name, False))
    steps.progress("Finding the analytes", 1, 1)
    sources, tracks = {}, {}
    for target in survey.targets:
        source, own = survey, target
        if automatic and (twin := _twin(target, survey.targets, automatic.targets)):
            source, own = automatic, replace(target, track=twin.track)
        sources[own], tracks[own.track] = source, target.track
    measured = {one.target.name: one for one in _measured(sources, steps)}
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


def _survey(series: Series, search: Search, memory: Memory, name: Step) -> Survey:
    peaks = [() if entry.row.excluded else entry.peaks for entry in series]
    fences = [(one.retention_time, one.window) for one in search.named if one.window]
    amounts = in_series(search.columns[0], series)
    inputs = design(series), amounts, fences
    tracks = memory.recall(("follow", *name), inputs, partial(follow, peaks, amounts, fences))
    make = partial(choose, tracks, series, search)
    targets = memory.recall(("choose", *name), (tracks, search), make)
    calibration = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    return Survey(
        name, series, tracks, targets, Company(tracks, calibration, [t.track for t in targets])
    )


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
        ratios = [one.signal_to_noise for one in rising[name].used("standard")]
        best = max((ratio for ratio in ratios if ratio is not None), default=np.inf)
        is_large = top.area >= MINOR * main.area and best >= QUANTIFIABLE
        is_major = is_large or top.height >= TALL * main.height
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


def _measured(sources: Mapping[Target, Survey], steps: Steps) -> Iterator[Measured]:
    jobs = [
        (
            ("measure", *survey.name, [t.track for t in survey.targets].index(one.track)),
            (
                one.track,
                one.amounts,
                one.label,
                one.named and one.named.window,
                survey.company.tracks,
            ),
            partial(_measure, one, survey.company, survey.series),
        )
        for one, survey in sources.items()
    ]
    for target, (rule, by_row) in zip(sources, steps.take("Measuring", jobs), strict=True):
        series = sources[target].series
        injections = {entry: by_row[entry.number] for entry in series if entry.number in by_row}
        yield Measured(target, rule, series, injections, series[0].result.method)


def _measure(target: Target, company: Company, series: Series) -> tuple[Rule, dict[int, Injection]]:
    rule, noise = learn_rule(target, company, series), series[0].result.method.noise
    injections = all_rated(measure(target, rule, series), rule, noise)
    return rule, {entry.number: one for entry, one in injections.items()}
