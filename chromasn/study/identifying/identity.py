"""Which peaks are the analytes, what they are called, and which amounts are theirs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.method.settings import NamedAnalyte
from chromasn.processing.editing.peak_names import WINDOW
from chromasn.study.identifying.growth import Values, growth
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Amounts

MINOR = 0.01  # of the largest analyte, in both area and height: an impurity of the standard
HUMP = 12  # times the narrowest analyte's width: a swell of the baseline
ALIKE = 0.999  # columns that correlate so well cannot be told apart by their peaks
NAME_THEM = "Give each a [[analytes]] section with its name and retention_time in a method file"


@dataclass(frozen=True, eq=False)
class Target:
    """A substance to be measured in every injection of a series."""

    name: str
    track: Track
    amounts: Values
    unit: str
    named: NamedAnalyte | None = None  # the method's entry for it
    by_order: bool = False  # its name and amounts are assumed from the order of elution

    @property
    def window(self) -> float:
        """How far from its place a peak could still be this substance, in minutes."""
        return _window(self.named, self.track)


def by_method(
    named: Sequence[NamedAnalyte], tracks: list[Track], series: Series, columns: Sequence[Amounts]
) -> list[Target]:
    """The method's analytes that this series has."""
    targets: list[Target] = []
    for analyte in named:
        column = _column_of(analyte.name, columns)
        amounts = in_series(column, series)
        taken = [target.track for target in targets]
        near = [t for t in tracks if t not in taken and _fits(t, analyte, named, series)]
        growing = [track for track in near if any(amounts) and growth(track, series, amounts)]
        if near:
            track = max(growing or near, key=lambda track: _merit(track, analyte))
            unit = column.unit if column else ""
            targets.append(Target(analyte.name, track, amounts, unit, analyte))
    return targets


def by_growth(tracks: list[Track], series: Series, columns: Sequence[Amounts]) -> list[Target]:
    """The peaks that grow with the sheet's amounts."""
    amounts = {column: in_series(column, series) for column in columns}
    amounts = {column: values for column, values in amounts.items() if any(values)}
    fits = {t: [growth(t, series, values) for values in amounts.values()] for t in tracks}
    growing = _major(
        [track for track in tracks if any(fits[track]) and in_standards(track, series)]
    )
    if [column.analyte for column in amounts] == [None]:
        ((column, values),) = amounts.items()
        return [Target(_label(track, growing), track, values, column.unit) for track in growing]
    if growing and len(growing) != len(amounts):
        names = ", ".join(column.analyte or "amount" for column in amounts)
        times = ", ".join(f"{track.retention_time:.2f}" for track in growing)
        cause = f"There are amounts of {names}, but the peaks at {times} min grow with them"
        raise InputError(cause, NAME_THEM)
    return _paired(growing, amounts, fits) if growing else []


def in_series(column: Amounts | None, series: Series) -> Values:
    return [column.values[entry.number] if column else None for entry in series]


def _column_of(name: str, columns: Sequence[Amounts]) -> Amounts | None:
    own = [column for column in columns if key(column.analyte or "") == key(name)]
    return next(iter(own or [column for column in columns if column.analyte is None]), None)


def in_standards(track: Track, series: Series) -> bool:
    return any(
        series[n].is_used("standard") and series[n].reports(p) for n, p in track.peaks.items()
    )


def _fits(track: Track, analyte: NamedAnalyte, named: Sequence[NamedAnalyte], runs: Series) -> bool:
    """Whether the peak is in this analyte's window, and no nearer to another's time."""
    distance = abs(track.retention_time - analyte.retention_time)
    window = _window(analyte, track)
    nearest = min(abs(track.retention_time - other.retention_time) for other in named)
    return distance <= min(window, nearest + track.width / 2) and in_standards(track, runs)


def _window(analyte: NamedAnalyte | None, track: Track) -> float:
    usual = max(WINDOW[0] * track.width, WINDOW[1] * track.retention_time)
    return (analyte and analyte.window) or usual


def _merit(track: Track, analyte: NamedAnalyte) -> float:
    """Near, and often seen: a stray peak is no rival."""
    distance = (track.retention_time - analyte.retention_time) / track.width
    return len(track.peaks) / (1 + distance**2)


def _major(tracks: list[Track]) -> list[Track]:
    tracks = [track for track in tracks if all(track.width < HUMP * t.width for t in tracks)]
    sizes = [np.max([(p.area, p.height) for p in track.peaks.values()], 0) for track in tracks]
    least = MINOR * np.max(sizes, axis=0, initial=0)
    return [track for track, size in zip(tracks, sizes, strict=True) if (size >= least).any()]


def _label(track: Track, tracks: list[Track]) -> str:
    digits = 2 + (len({f"{other.retention_time:.2f}" for other in tracks}) < len(tracks))
    return f"Peak at {track.retention_time:.{digits}f} min"


def _paired(
    tracks: list[Track], amounts: dict[Amounts, Values], fits: dict[Track, list[float]]
) -> list[Target]:
    """Each column takes the peak that follows it best; columns that rise alike go in turn."""
    table = np.nan_to_num(np.array(list(amounts.values()), dtype=float))
    table /= np.linalg.norm(table, axis=1, keepdims=True)
    alike = table @ table.T > ALIKE
    targets, free = [], list(tracks)
    for number, (column, values) in enumerate(amounts.items()):
        track = next((t for t in free if alike[number, np.argmax(fits[t])]), None)
        if track is None:
            raise InputError(f"No peak follows the amounts of {column.analyte} alone", NAME_THEM)
        free.remove(track)
        name = column.analyte or _label(track, tracks)
        by_order = bool(alike[number].sum() > 1)
        targets.append(Target(name, track, values, column.unit, by_order=by_order))
    return sorted(targets, key=lambda target: target.track.retention_time)
