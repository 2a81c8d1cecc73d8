"""An analyte that was asked for must not go missing in silence, nor be found twice."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.limits import Finding
from chromasn.method.settings import Method
from chromasn.study.identifying.analyte_choice import internal_standards
from chromasn.study.identifying.growth import mislabelled, rise
from chromasn.study.identifying.identity import NAME_THEM
from chromasn.study.identifying.other_peaks import MISLABELLED, on_mislabelled
from chromasn.study.measuring.channel import Channel
from chromasn.study.measuring.responses import Measured
from chromasn.study.sequence.versions import Versions
from chromasn.tables.sample_sheet import Sheet

LISTED = 12  # peaks in a message
FOR_DIPS = ". For a dip, add an event of the type negative-peaks"


def one_way_up(channels: dict[Versions, Channel]) -> dict[Versions, Channel]:
    """A name that fits both a peak and a dip goes to the one that grows, or else the larger."""

    def merit(one: Measured) -> tuple[bool, float]:
        grows = any(one.target.amounts) and bool(rise(*one.calibration()))
        return grows, max(top.area for top in one.top)

    def is_best(one: Measured, own: Versions) -> bool:
        others = (c for v, c in channels.items() if v is not own and v.name[0] == own.name[0])
        rivals = (m for c in others for m in c.found if m.target.name == one.target.name)
        return all(merit(one) >= merit(rival) for rival in rivals)

    return {
        versions: replace(channel, found=[one for one in channel.found if is_best(one, versions)])
        for versions, channel in channels.items()
    }


def check_all_found(channels: dict[Versions, Channel], sheet: Sheet, method: Method) -> None:
    names = {one.target.name for channel in channels.values() for one in channel.found}
    found = set(map(key, names))
    others = (peak for channel in channels.values() for peak in channel.other_peaks)
    largest = sorted(others, key=lambda peak: -abs(peak.area))
    times = ", ".join(f"{t:.2f}" for t in sorted(p.retention_time for p in largest[:LISTED]))
    seen = f"The standards have other peaks at {times} min" if times else "No other peak is clear"
    if removed := [f"{edit.time:g}" for edit in method.removed_peaks if not edit.file]:
        seen += f". The method removes the peak at {', '.join(removed)} min from every file"
    for analyte in method.analytes:
        if key(analyte.name) not in found:
            cause = f"There is no clear peak of {analyte.name} at {analyte.retention_time:g} min"
            remedy = "Correct its retention_time, or widen its window"
            raise InputError(f"{cause}. {seen}", remedy + FOR_DIPS * _may_be_dips(channels))
    if names <= internal_standards(method):
        for one in (f for c in channels.values() for f in c.findings if f.code == MISLABELLED):
            raise InputError(one.evidence.rstrip("."), one.advice.rstrip("."))
        raise InputError(
            f"No peak grows with the amount. {seen.replace('other ', '')}",
            "Check that each amount stands beside its own file, or name the analyte and its "
            "retention_time in a method file" + FOR_DIPS * _may_be_dips(channels),
        )
    for column in sheet.amounts:
        if column.analyte and key(column.analyte) not in found:
            raise InputError(f"There are amounts of {column.analyte}, but no such peak", NAME_THEM)


def on_channels(channels: dict[Versions, Channel]) -> Iterator[Finding]:
    yield from (finding for channel in channels.values() for finding in channel.findings)
    used = {versions.name[0] for versions, channel in channels.items() if channel.found}
    for name in dict.fromkeys(versions.name[0] for versions in channels):
        if name not in used:
            evidence = f"The channel '{name}' shows no analyte."
            yield Finding("no-analyte", evidence, "It has no limits.")


def on_amounts(measured: Measured) -> Finding | None:
    """Name the files that hide a named analyte's growth; if they leave no line, as an error."""
    amount, area = measured.calibration()
    if rise(amount, area) or not (odd := mislabelled(amount, area)):
        return None
    used, known = measured.used("blank", "standard"), ~np.isnan(amount)
    finding = on_mislabelled(measured.target.name, [used[number].file for number in odd])
    if np.cov(amount[known], area[known])[0, 1] <= 0:
        raise InputError(finding.evidence.rstrip("."), finding.advice.rstrip("."))
    return finding


def _may_be_dips(channels: dict[Versions, Channel]) -> bool:
    """Whether a standard has dips, and none were sought."""
    results = (e.result for v in channels for e in v.automatic if e.is_used("standard"))
    has_dips = any(one.kind == "dip" for result in results for one in result.excursions)
    return has_dips and all(versions.sign > 0 for versions in channels)
