"""What is to be measured: the method's analytes, or else the peaks that grow with the amount."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from chromasn.errors import InputError, suggest
from chromasn.formats.units import key
from chromasn.method.settings import Method, NamedAnalyte
from chromasn.study.identifying.identity import NAME_THEM, Target, by_growth, by_method
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Amounts


def internal_standard(method: Method, analyte: NamedAnalyte | None = None) -> str:
    """The analyte's own, or else the study's, as the method's analytes spell it; or empty."""
    if not (wanted := (analyte and analyte.internal_standard) or method.study.internal_standard):
        return ""
    names = [one.name for one in method.analytes]
    if not (same := [name for name in names if key(name) == key(wanted)]):
        cause = f"The internal standard, '{wanted}', is not among the method's analytes"
        raise InputError(cause, suggest(wanted, names) if names else NAME_THEM)
    if analyte and analyte.internal_standard and same[0] == analyte.name:
        raise InputError(f"{analyte.name} is its own internal standard", "Name another analyte")
    return same[0]


def internal_standards(method: Method) -> set[str]:
    """Their names. They are measured, but have no limits."""
    own = [one for one in method.analytes if one.internal_standard]
    return {internal_standard(method, one) for one in (None, *own)} - {""}


def seeks_by_growth(method: Method) -> bool:
    """Whether the method names no analyte but internal standards."""
    return {one.name for one in method.analytes} <= internal_standards(method)


@dataclass(frozen=True)
class Search:
    """What is looked for in one series."""

    named: Sequence[NamedAnalyte]
    standards: set[str]  # the internal ones
    by_growth: bool
    columns: Sequence[Amounts]
    labels: Mapping[str, Mapping[Path, float]]  # by analyte and file: a labelled standard's apex


def choose(tracks: list[Track], series: Series, search: Search) -> list[Target]:
    """The method's analytes; or, if it names only internal standards, the peaks that grow."""
    named = by_method(search.named, tracks, series, search.columns)
    named = [_with_label(one, search.labels.get(one.name, {}), series) for one in named]
    if search.by_growth:
        rest = [track for track in tracks if not any(track is one.track for one in named)]
        standards = set(map(key, search.standards))
        columns = [c for c in search.columns if not c.analyte or key(c.analyte) not in standards]
        return [*by_growth(rest, series, columns), *named]
    for target in named:
        if target.name not in search.standards and not any(target.amounts):
            cause = f"There are no amounts of {target.name}"
            raise InputError(cause, f"Give the sheet a column headed '{target.name}'")
    return named


def _with_label(target: Target, apexes: Mapping[Path, float], series: Series) -> Target:
    """Only a standard that elutes with the analyte is sure to move with it."""
    marks = {n: apexes[e.row.path] for n, e in enumerate(series) if e.row.path in apexes}
    gaps = [abs(p.retention_time - marks[n]) for n, p in target.track.peaks.items() if n in marks]
    return replace(target, label=marks) if gaps and median(gaps) < target.track.width else target
