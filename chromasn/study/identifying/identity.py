"""Which peaks are the analytes, what they are called, and which amounts are theirs."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.method.settings import NamedAnalyte
from chromasn.processing.editing.peak_names import usual_window
from chromasn.study.identifying.growth import (
    Values,
    areas_of,
    calibrating,
    grows_up_to,
    growth,
    mislabelled,
)
from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Amounts

MINOR = 0.01  # of the largest analyte's area: an impurity of the standard
SMALL = 0.05  # so is one under this share, if it shows in under half as many standards
TALL = 0.1  # of another peak's height, from which a narrow peak is no trifle beside it
HUMP = 12  # times a tall analyte's width: a swell of the baseline
ALIKE = 0.999  # columns that correlate so well cannot be told apart by their peaks
LABEL = re.compile(r"Peak at (\d+\.\d+) min")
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
    label: Mapping[int, float] = field(default_factory=dict)  # its labelled standard's apexes

    @property
    def window(self) -> float:
        """How far from its place a peak could still be this substance, in minutes."""
        return _window(self.named, self.track)

    def goes_by(self, name: str | None, channel: str) -> bool:
        """A name that is only a time still fits when a change of the sheet moves that a little."""
        name = (name or "").removesuffix(f" ({channel})")
        if (timed := LABEL.fullmatch(name)) and not self.named:
            return abs(float(timed[1]) - self.track.retention_time) <= self.track.width / 2 + 0.005
        return name.casefold() == self.name.casefold()


def by_method(
    named: Sequence[NamedAnalyte], tracks: list[Track], series: Series, columns: Sequence[Amounts]
) -> list[Target]:
    """The method's analytes that this series has."""
    targets: list[Target] = []
    for analyte in named:
        column = _column_of(analyte.name, columns)
        amounts = in_series(column, series)
        taken = [target.track for target in targets]
        near = [t for t in tracks if _fits(t, analyte, named, series) and t not in taken]
        growing = [track for track in near if any(amounts) and growth(track, series, amounts)]
        if near:
            width = min(track.width for track in growing or near)  # or a hump is near to all
            track = max(growing or near, key=lambda track: _merit(track, analyte, width))
            unit = column.unit if column else ""
            targets.append(Target(analyte.name, track, amounts, unit, analyte))
    return targets


def by_growth(tracks: list[Track], series: Series, columns: Sequence[Amounts]) -> list[Target]:
    """The peaks that grow with the sheet's amounts."""
    amounts = {column: in_series(column, series) for column in columns}
    amounts = {column: values for column, values in amounts.items() if any(values)}
    distinct = {tuple(values) for values in amounts.values()}
    by_values = {(t, values): growth(t, series, values) for t in tracks for values in distinct}
    fits = {t: [by_values[t, tuple(values)] for values in amounts.values()] for t in tracks}
    tracks = [track for track in tracks if in_standards(track, series)]
    growing = [track for track in tracks if any(fits[track])]
    # An impurity stays one when the growth of the main peak is hidden.
    largest = max((track.largest.area for track in growing), default=np.inf)
    hidden = [
        track
        for track in tracks
        if track.largest.area > largest
        and any(_would_grow(track, series, values) for values in amounts.values())
    ]
    growing = [track for track in _major(growing + hidden, series) if track not in hidden]
    if [column.analyte for column in amounts] == [None]:
        ((column, values),) = amounts.items()
        names = labels([track.retention_time for track in growing])
        return [Target(n, t, values, column.unit) for n, t in zip(names, growing, strict=True)]
    if growing and len(growing) != len(amounts):
        titles = ", ".join(column.analyte or "amount" for column in amounts)
        times = ", ".join(f"{track.retention_time:.2f}" for track in growing)
        cause = f"There are amounts of {titles}, but the peaks at {times} min grow with them"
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
    if distance > window:
        return False
    nearest = min(abs(track.retention_time - other.retention_time) for other in named)
    return distance <= nearest + track.width / 2 and in_standards(track, runs)


def _window(analyte: NamedAnalyte | None, track: Track) -> float:
    usual = usual_window(track.width, track.retention_time)
    return (analyte and analyte.window) or usual


def _merit(track: Track, analyte: NamedAnalyte, width: float) -> float:
    """Near, and often seen: a stray peak is no rival."""
    distance = (track.retention_time - analyte.retention_time) / width
    return len(track.peaks) / (1 + distance**2)


def _would_grow(track: Track, series: Series, amounts: Values) -> bool:
    amount, area = calibrating(series, amounts), areas_of(track, series)[0]
    return bool(mislabelled(amount, area) or grows_up_to(track, amount, area))


def _major(tracks: list[Track], series: Series) -> list[Track]:
    """Without humps, and without the standard's impurities."""
    if not tracks:
        return []
    widths, areas, heights = np.transpose(
        [(track.width, track.largest.area, track.largest.height) for track in tracks]
    )
    counts = np.array([sum(series[n].is_used("standard") for n in t.peaks) for t in tracks])
    humps = ((widths[:, None] >= HUMP * widths) & (TALL * heights[:, None] < heights)).any(axis=1)
    main = np.argmax(areas * ~humps)
    least = np.where(2 * counts < counts[main], SMALL, MINOR) * areas[main]
    major = ~humps & ((areas >= least) | (heights >= TALL * heights[main]))
    return list(compress(tracks, major))


def labels(times: Sequence[float]) -> list[str]:
    """The names of analytes that have none but their retention times."""
    digits = 2 + (len({f"{time:.2f}" for time in times}) < len(times))
    return [f"Peak at {time:.{digits}f} min" for time in times]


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
        name = column.analyte or labels([track.retention_time])[0]
        by_order = bool(alike[number].sum() > 1)
        targets.append(Target(name, track, values, column.unit, by_order=by_order))
    return sorted(targets, key=lambda target: target.track.retention_time)
