"""Finding and measuring the analytes in one channel's injections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.limits import Finding
from chromasn.method.settings import Method
from chromasn.study.identifying.analyte_choice import choose, internal_standard
from chromasn.study.identifying.company import Company
from chromasn.study.identifying.growth import mislabelled, rise
from chromasn.study.identifying.identity import (
    NAME_THEM,
    Target,
    in_series,
    labels,
)
from chromasn.study.identifying.other_peaks import MISLABELLED, on_mislabelled, other_peaks
from chromasn.study.identifying.tracking import Track, follow
from chromasn.study.measuring.comparison_flags import marked, singled_out
from chromasn.study.measuring.injection_signal_to_noise import rated, with_interval
from chromasn.study.measuring.injections import measure
from chromasn.study.measuring.integration_rule import learn_rule
from chromasn.study.measuring.responses import Measured, over_standard
from chromasn.study.measuring.results import OtherPeak
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Sheet
from chromasn.trace import Array

QUANTIFIABLE = 10  # SDs of the area
COMPARABLE = 0.3  # of the largest analyte, from which a peak is one however noisy the baseline
LISTED = 12  # peaks in a message


@dataclass(frozen=True)
class Channel:
    analytes: Sequence[Measured]
    standard: Measured | None  # the internal one
    other_peaks: Sequence[OtherPeak]
    findings: Sequence[Finding]


def examine(series: Series, sheet: Sheet, method: Method) -> Channel:
    peaks = [() if entry.row.excluded else entry.peaks for entry in series]
    fences = [(one.retention_time, one.window) for one in method.analytes if one.window]
    tracks = follow(peaks, in_series(sheet.amounts[0], series), fences)
    internal = internal_standard(method)
    targets = choose(tracks, series, sheet, method, internal)
    calibration = [n for n, entry in enumerate(series) if entry.is_used("blank", "standard")]
    company = Company(tracks, calibration, [target.track for target in targets])
    measured = {target.name: _measured(target, company, series) for target in targets}
    standard = measured.pop(internal, None)
    if standard:
        own_amounts = any(key(c.analyte or "") == key(internal) for c in sheet.amounts)
        for name, one in measured.items():
            divided = over_standard(one.injections, standard, own_amounts)
            measured[name] = replace(one, injections=divided)
    flat: list[Track] = []  # they seemed to grow, but do not by the rule's areas
    if not any(one.target.named for one in measured.values()) and not sheet.amounts[0].analyte:
        flat = [one.target.track for one in measured.values() if not rise(*_calibration(one))]
        rising = {name: one for name, one in measured.items() if one.target.track not in flat}
        measured = _timed(_borne_out(rising))
    every = [one.target for one in (*measured.values(), standard) if one]
    others, findings = other_peaks(tracks, every, flat, series, sheet.amounts)
    findings += _on_amounts(measured)
    if not measured:
        evidence = f"The channel '{series[0].result.trace.channel}' shows no analyte."
        findings.append(Finding("no-analyte", evidence, "It has no limits."))
    elif internal and not standard:
        cause = f"The internal standard, {internal}, is not in the channel of {', '.join(measured)}"
        raise InputError(cause, "Check its retention_time and window in the method")
    return Channel(list(measured.values()), standard, others, findings)


def check_all_found(channels: Sequence[Channel], sheet: Sheet, method: Method) -> None:
    """An analyte that was asked for must not go missing in silence."""
    found = {key(one.target.name) for c in channels for one in (*c.analytes, c.standard) if one}
    largest = sorted((p for c in channels for p in c.other_peaks), key=lambda peak: -peak.area)
    times = ", ".join(f"{t:.2f}" for t in sorted(p.retention_time for p in largest[:LISTED]))
    seen = f"The standards have other peaks at {times} min" if times else "No other peak is clear"
    for analyte in method.analytes:
        if key(analyte.name) not in found:
            cause = f"There is no clear peak of {analyte.name} at {analyte.retention_time:g} min"
            raise InputError(f"{cause}. {seen}", "Correct its retention_time, or widen its window")
    if not any(channel.analytes for channel in channels):
        for one in (f for c in channels for f in c.findings if f.code == MISLABELLED):
            raise InputError(one.evidence.rstrip("."), one.advice.rstrip("."))
        raise InputError(
            f"No peak grows with the amount. {seen.replace('other ', '')}",
            "Check that each amount stands beside its own file, or name the analyte and its "
            "retention_time in a method file",
        )
    for column in sheet.amounts:
        if column.analyte and key(column.analyte) not in found:
            raise InputError(f"There are amounts of {column.analyte}, but no such peak", NAME_THEM)


def _borne_out(rising: dict[str, Measured]) -> dict[str, Measured]:
    """Without the small ones that barely leave the noise even at the top level."""
    tops = {name: max(top.area for top in one.top) for name, one in rising.items()}
    least = COMPARABLE * max(tops.values(), default=0)
    return {
        name: one
        for name, one in rising.items()
        if tops[name] >= min(least, QUANTIFIABLE * one.rule.wiggles)
    }


def _timed(found: dict[str, Measured]) -> dict[str, Measured]:
    """Each is named for the time at which it was integrated in the standards."""
    times = [np.median([i.retention_time for i in one.used("standard")]) for one in found.values()]
    return {
        name: replace(one, target=replace(one.target, name=name))
        for name, one in zip(labels(times), found.values(), strict=True)
    }


def _on_amounts(found: dict[str, Measured]) -> list[Finding]:
    """Name the files that hide a named analyte's growth; if they leave no line, as an error."""
    for name, one in found.items():
        amount, area = _calibration(one)
        if not rise(amount, area) and (odd := mislabelled(amount, area)):
            used = one.used("blank", "standard")
            finding = on_mislabelled(name, [used[number].file for number in odd])
            known = ~np.isnan(amount)
            if np.cov(amount[known], area[known])[0, 1] <= 0:
                raise InputError(finding.evidence.rstrip("."), finding.advice.rstrip("."))
            return [finding]
    return []


def _calibration(measured: Measured) -> tuple[Array, Array]:
    rows = [(one.amount, one.area) for one in measured.used("blank", "standard")]
    amount, area = np.array(rows, dtype=float).T
    return amount, area


def _measured(target: Target, company: Company, series: Series) -> Measured:
    rule = learn_rule(target, company, series)
    injections = {
        entry: with_interval(rated(one, entry, rule, entry.result.method.noise), entry, rule)
        for entry, one in measure(target, rule, series).items()
    }
    injections, remarks = singled_out(marked(injections, rule))
    return Measured(target, replace(rule, remarks=remarks), series, injections)
