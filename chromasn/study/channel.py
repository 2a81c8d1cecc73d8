"""Finding and measuring the analytes in one channel's injections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chromasn.errors import InputError, suggest
from chromasn.formats.units import key
from chromasn.limits import Finding
from chromasn.processing.method import Method
from chromasn.study.analyte import measure_target
from chromasn.study.identifying.identity import (
    NAME_THEM,
    Target,
    by_growth,
    by_method,
    in_series,
    other_peaks,
)
from chromasn.study.identifying.tracking import Track, follow
from chromasn.study.measuring.responses import Measured, over_standard
from chromasn.study.results import OtherPeak
from chromasn.study.sequence.series import Series
from chromasn.study.sequence.sheet import Sheet

LISTED = 12  # peaks in a message


@dataclass(frozen=True)
class Channel:
    analytes: Sequence[Measured]
    standard: Measured | None  # the internal one
    other_peaks: Sequence[OtherPeak]
    findings: Sequence[Finding]


def examine(series: Series, sheet: Sheet, method: Method) -> Channel:
    peaks = [() if entry.row.excluded else entry.peaks for entry in series]
    tracks = follow(peaks, in_series(sheet.amounts[0], series))
    internal = _internal_standard(method)
    targets = _targets(tracks, series, sheet, method, internal)
    measured = {t.name: measure_target(t, targets, tracks, series) for t in targets}
    standard = measured.pop(internal, None)
    if standard:
        own_amounts = any(key(c.analyte or "") == key(internal) for c in sheet.amounts)
        for name, one in measured.items():
            divided = over_standard(one.injections, standard, own_amounts)
            measured[name] = replace(one, injections=divided)
    findings = []
    if not measured:
        evidence = f"The channel '{series[0].result.trace.channel}' shows no analyte."
        findings.append(Finding("no-analyte", evidence, "It has no limits."))
    elif internal and not standard:
        cause = f"The internal standard, {internal}, is not in the channel of {', '.join(measured)}"
        raise InputError(cause, "Check its retention_time and window in the method")
    others = other_peaks(tracks, targets, series, sheet.amounts)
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
        raise InputError(
            f"No peak grows with the amount. {seen.replace('other ', '')}",
            "Check that each amount stands beside its own file, or name the analyte and its "
            "retention_time in a method file",
        )
    for column in sheet.amounts:
        if column.analyte and key(column.analyte) not in found:
            raise InputError(f"There are amounts of {column.analyte}, but no such peak", NAME_THEM)


def _internal_standard(method: Method) -> str:
    if not (wanted := method.study.internal_standard):
        return ""
    names = [analyte.name for analyte in method.analytes]
    if same := [name for name in names if key(name) == key(wanted)]:
        return same[0]
    cause = f"The internal standard, '{wanted}', is not among the method's analytes"
    raise InputError(cause, suggest(wanted, names) if names else NAME_THEM)


def _targets(
    tracks: list[Track], series: Series, sheet: Sheet, method: Method, internal: str
) -> list[Target]:
    """The method's analytes; or, if it names only an internal standard, the peaks that grow."""
    named = by_method(method.analytes, tracks, series, sheet.amounts)
    if all(analyte.name == internal for analyte in method.analytes):
        rest = [track for track in tracks if not any(track is one.track for one in named)]
        columns = [
            c for c in sheet.amounts if not internal or key(c.analyte or "") != key(internal)
        ]
        return [*by_growth(rest, series, columns), *named]
    for target in named:
        if target.name != internal and not any(target.amounts):
            cause = f"There are no amounts of {target.name}"
            raise InputError(cause, f"Give the sheet a column headed '{target.name}'")
    return named
