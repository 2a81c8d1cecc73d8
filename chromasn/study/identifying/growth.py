"""Telling analytes from system peaks: an analyte is a peak that grows with the amount."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.study.identifying.tracking import Track
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

Values = Sequence[float | None]  # amounts, one for each entry of a series

TOP = 0.49  # of the highest amount: half of the standards from there up must have the peak
OWED_TO_AMOUNT = 0.5  # the least share of the top level's area
ONE_LEVEL = 0.8  # amounts this close are one level, weighed several times
LEAST_CORRELATION = 0.8  # low enough for a bent curve or a swapped vial


def growth(track: Track, series: Series, amounts: Values) -> float:
    """How closely the peak follows these amounts, up to 1; 0 if it does not grow with them."""
    calibrating = [entry.is_used("blank", "standard") for entry in series]
    amount = np.where(calibrating, np.array(amounts, dtype=float), np.nan)
    if not (amount > 0).any():
        return 0
    top = np.flatnonzero(amount >= TOP * np.nanmax(amount)).tolist()
    if 2 * sum(number in track.peaks for number in top) < len(top):
        return 0
    return rise(amount, _areas(track, series))


def rise(amount: Array, area: Array) -> float:
    """The same for areas. An amount of NaN does not count."""
    levels = np.unique(amount[amount > 0])
    if levels[0] > ONE_LEVEL * levels[-1]:  # only blanks can show that it grows; without any it may
        levels = np.unique(amount[amount >= 0])
        if levels[0]:
            return 1
    medians = np.array([np.median(area[amount == level]) for level in levels])
    slope, intercept = np.polyfit(levels / levels[-1], medians, 1)
    if slope <= OWED_TO_AMOUNT * abs(slope + intercept):
        return 0
    counted = np.isin(amount, levels)
    correlation = float(np.corrcoef(amount[counted], area[counted])[0, 1])
    replicated = counted.sum() >= 3 * levels.size or counted.sum() > levels.size > 3
    steady = np.corrcoef(levels, medians)[0, 1] if replicated else 0  # despite a failed injection
    return max(correlation, 0.1) if max(correlation, steady) >= LEAST_CORRELATION else 0


def _areas(track: Track, series: Series) -> Array:
    """The peak's area in each injection, or that of what stands in its place."""
    seen, width = [n for n in track.peaks if not series[n].is_used("sample")], track.width
    apexes = np.interp(range(len(series)), seen, [track.peaks[n].retention_time for n in seen])
    least = min(track.peaks[n].area for n in seen)
    area = np.empty(len(series))
    for number, entry in enumerate(series):
        if peak := track.peaks.get(number):
            area[number] = peak.area
        else:  # it may be there, but have been divided from its neighbours differently
            beside = apexes[number] + width * np.linspace(-1.5, 1.5, 31)
            signal = np.interp(beside, entry.result.trace.time, entry.result.trace.signal)
            area[number] = np.clip(180 * width * (signal.mean() - signal[[0, -1]].mean()), 0, least)
    return area
