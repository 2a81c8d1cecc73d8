"""Telling analytes from system peaks: an analyte is a peak that grows with the amount."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.processing.targeted.baseline_windows import slice_means
from chromasn.processing.targeted.detected_peaks import SHARP, is_clear, peaks_between, width_of
from chromasn.study.identifying.tracking import UNLIKE, Track
from chromasn.study.sequence.series import Series
from chromasn.trace import Array

Values = Sequence[float | None]  # amounts, one for each entry of a series

TOP = 0.49  # of the highest amount: half of the standards from there up must show the peak
SHOWS = 0.4  # of the area that the amount leads one to expect
OWED_TO_AMOUNT = 0.5  # the least share of the top level's area
ONE_LEVEL = 0.8  # amounts this close are one level, weighed several times
LEAST_CORRELATION = 0.8  # low enough for a bent curve or a swapped vial
# A response that saturates still climbs through so many levels, by so many times in all.
CLIMB, CLIMBED = 4, 5
CLOSELY = 0.97  # the correlation of the other standards, before some are blamed
MISLABELLED = 2  # standards at most, as when two vials were swapped
FAR_OFF = 2  # times more or less than its amount gives
# In widths: a flank, the top, a flank. A Gaussian's top stands so far above its flanks.
EDGES, PROMINENCE = np.array([-1.75, -1, -0.5, 0.5, 1, 1.75]), 0.795 / 1.064


def growth(track: Track, series: Series, amounts: Values) -> float:
    """How closely the peak follows these amounts, up to 1; 0 if it does not grow with them."""
    amount = calibrating(series, amounts)
    if not (seen := [n for n in track.peaks if amount[n] > 0]):
        return 0
    top = amount >= TOP * np.nanmax(amount)
    if not top[seen].any():
        return 0
    listed, shown = areas_of(track, series)
    best = max(seen, key=lambda n: amount[n])
    share, peak = amount / amount[best], track.peaks[best]
    has = np.isin(range(len(series)), seen) | (shown >= SHOWS * share * peak.area)
    due = (share < 1) & (share * (peak.signal_to_noise or 0) >= SHARP)
    if 2 * has[top].sum() < top.sum() or (due.any() and not has[due].any()):
        return 0  # a stray peak
    return rise(amount, listed) or (rise(amount, shown) if shown[best] > SHOWS * peak.area else 0)


def calibrating(series: Series, amounts: Values) -> Array:
    """The amounts of the blanks and standards, and NaN for the other injections."""
    used = [entry.is_used("blank", "standard") for entry in series]
    return np.where(used, np.array(amounts, dtype=float), np.nan)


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
        return 0.1 * _saturates(medians)
    counted = np.isin(amount, levels)
    correlation = float(np.corrcoef(amount[counted], area[counted])[0, 1])
    replicated = counted.sum() >= 3 * levels.size or counted.sum() > levels.size > 3
    steady = np.corrcoef(levels, medians)[0, 1] if replicated else 0  # despite a failed injection
    if max(correlation, steady) >= LEAST_CORRELATION:
        return max(correlation, 0.1)
    return 0.1 * _saturates(medians)


def _saturates(areas: Array) -> bool:
    """Whether the levels' areas climb, and then stay up."""
    climbs = (areas[1:] > areas[:-1] / ONE_LEVEL) & (areas[:-1] > 0)
    stays = (areas >= np.maximum.accumulate(areas) - (1 - ONE_LEVEL) * areas.max()).all()
    return bool(climbs.sum() >= CLIMB - 1 and stays and areas[-1] > CLIMBED * abs(areas[0]))


def mislabelled(amount: Array, area: Array) -> list[int]:
    """The one or two injections without which the areas follow the amounts closely, if any."""
    if (amount > 0).sum() < CLIMB:
        return []
    ratios = (area / np.where(amount > 0, amount, np.nan))[(amount > 0) & (area > 0)]
    expected = amount * (np.median(ratios) if ratios.size >= CLIMB - 1 else np.nan)
    larger, smaller = np.maximum(area, expected), np.minimum(area, expected)
    # Only an error of this size could hide the growth.
    odd = (larger > FAR_OFF * smaller) & (larger > (1 - ONE_LEVEL) * area[amount >= 0].max())
    rest = np.where(odd, np.nan, amount)
    enough = 0 < odd.sum() <= MISLABELLED and np.unique(rest[rest > 0]).size >= CLIMB - 1
    return np.flatnonzero(odd).tolist() if enough and rise(rest, area) >= CLOSELY else []


def grows_up_to(track: Track, amount: Array, area: Array) -> float | None:
    """The highest amount that has the peak, if it grows until there and the higher ones lack it."""
    known = [n for n in track.peaks if amount[n] > 0]
    highest = amount[max(known, key=lambda n: area[n])] if known else np.inf
    levels, beyond = {amount[n] for n in known if amount[n] <= highest}, area[amount > highest]
    if len(levels) < CLIMB or not beyond.size or FAR_OFF * beyond.max() > area[known].max():
        return None
    lower = np.where(amount <= highest, amount, np.nan)
    return float(highest) if rise(lower, area) >= CLOSELY else None


def areas_of(track: Track, series: Series) -> tuple[Array, Array]:
    """The peak's area in each blank and standard: by the peak table, and by the signal alone.

    The signal knows of a peak that the detector missed, or gave a wrong baseline.
    """
    if track.areas is None:
        seen, width = [n for n in track.peaks if not series[n].is_used("sample")], track.width
        apexes = np.interp(range(len(series)), seen, [track.peaks[n].retention_time for n in seen])
        least = min(track.peaks[n].area for n in seen)
        listed, shown = np.zeros((2, len(series)))
        for number, (entry, apex) in enumerate(zip(series, apexes.tolist(), strict=True)):
            if not entry.is_used("blank", "standard"):
                continue
            before, _, top, _, after = slice_means(entry.result, apex + width * EDGES)
            area = np.nan_to_num(60 * width * (top - (before + after) / 2) / PROMINENCE)
            peak = track.peaks.get(number)
            # It may be there, but have been divided from its neighbours differently.
            listed[number] = peak.area if peak else np.clip(area, 0, least)
            taken = not peak and any(
                is_clear(other) and width_of(other) < UNLIKE * width
                for other in peaks_between(entry.result, apex, apex)
                if abs(other.retention_time - apex) < width
            )
            shown[number] = 0 if taken else area
        track.areas = listed, shown
    return track.areas
