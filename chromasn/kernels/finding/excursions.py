"""Check the peaks against the outline of the whole trace, so that no obvious one is missed."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.finding.dips import may_bridge, within
from chromasn.kernels.finding.level_noise import NEARBY, scatter_between
from chromasn.kernels.finding.linking import SURE, insert, run_length
from chromasn.kernels.ranks import quantile
from chromasn.kernels.records import BUMPS, HIDDEN, MERGED, PEAKS
from chromasn.kernels.sums import HALF_WIDTH, around, point_noise

OUTLINE = 256  # means that outline a trace
LARGE = 0.1  # share of the outline's range by which a large excursion rises and falls
LONGEST_DIP = 0.2  # share of the run
OBVIOUS = 7.0  # times the baseline's spread: no wander and no noise is so tall
CLEAR = 15.0  # times the noise, for an excursion that is too narrow to be the baseline's shape
SHARP = 10.0  # times narrower
NARROW, WIDEST_AMONG_PEAKS, WIDEST = 1 / 25, 0.22, 0.4  # half-height widths, as shares of the run
LOPSIDED = 2.5  # times as far as the trace near it falls below its middle, that a peak rises
ALONE, LEAST_POINTS = 0.7, 4  # a peak that fills a window has this share of its range, and these
ACCOUNTS = 0.25  # share of an excursion's height that a peak within it must have, to stand for it
SAME_WIDTH = 3.0  # factor within which that peak is the excursion itself


@helper
def add_missed(sums: Array, noise: Array, spare: Array, rows: Records, search: Record) -> None:
    """Give each large excursion a dip or a peak, unless it has one."""
    length = (sums.size - 2) // OUTLINE + 1
    outline, low, high = spare[: (sums.size - 1) // length], math.inf, -math.inf
    for k in range(outline.size):
        outline[k] = (sums[(k + 1) * length] - sums[k * length]) / length
        low, high = min(low, outline[k]), max(high, outline[k])
    least, rest = max(LARGE * (high - low), search.resolution), spare[outline.size :]
    deep = search.level - max(least, OBVIOUS * search.unevenness)
    for k in range(outline.size if low < deep else 0):
        position = k * length + length // 2
        new = outline[k] < deep and not within(rows[HIDDEN][: search.hidden], float(position), 0.0)
        if new and search.level - outline[k] > OBVIOUS * _scatter_about(
            sums, position, length, rest
        ):
            _add_dip(sums, position, rows, search)
    _add_peaks(sums, outline, least, noise, rest, rows, search)


@helper
def _scatter_about(sums: Array, position: int, length: int, spare: Array) -> float:
    """Of means of this length, from the fast noise there, which may be far above the usual."""
    reach = NEARBY * length
    before = scatter_between(sums, position - reach, position, 1, spare)
    return max(before, scatter_between(sums, position, position + reach, 1, spare)) / math.sqrt(
        length
    )


@helper
def _stands_out(outline: Array, top: int, reach: int, spare: Array) -> bool:
    """Noise, however much it has grown here, falls as far below its middle as it rises above."""
    near = outline[max(top - reach, 0) : top + reach + 1]
    for k in range(near.size):
        spare[k] = near[k]
    middle = quantile(spare, near.size, 0.5)
    return bool(outline[top] - middle > LOPSIDED * (middle - quantile(spare, near.size, 0.0)))


@helper
def _add_peaks(
    sums: Array,
    outline: Array,
    least: float,
    noise: Array,
    rest: Array,
    rows: Records,
    search: Record,
) -> None:
    front, length = _next_turn(outline, 0, -1, least), (sums.size - 2) // OUTLINE + 1
    while True:
        top = _next_turn(outline, front, 1, least)
        rear = _next_turn(outline, top, -1, least)
        if outline[top] - max(outline[front], outline[rear]) < least:
            break
        if _stands_out(outline, top, max(NEARBY, rear - front), rest):
            _add_peak(outline, (front, top, rear), length, noise, rows, search, False)
        front = rear
    # Noise may cut the top of the highest into several, of which none is large.
    top = _next_turn(outline, 0, 1, math.inf)
    front, rear = (
        _next_turn(outline[: top + 1], 0, -1, math.inf),
        _next_turn(outline, top, -1, math.inf),
    )
    rise = outline[top] - max(outline[front], outline[rear])
    if rise > ALONE * least / LARGE:
        alone = sums.size < run_length(sums.size) and _is_alone(outline, outline[top] - rise / 2)
        alone = alone and rise > OBVIOUS * scatter_between(sums, 0, sums.size, length, rest)
        _add_peak(outline, (front, top, rear), length, noise, rows, search, alone)


@helper
def _is_alone(outline: Array, half: float) -> bool:
    """Whether an outline is above this level in one stretch only, noise aside."""
    first, last, above = outline.size, 0, 0
    for k in range(outline.size):
        if outline[k] > half:
            first, last, above = min(first, k), k, above + 1
    return above >= max(LEAST_POINTS, ALONE * (last - first + 1))


@helper
def _add_peak(
    outline: Array,
    turns: tuple[int, int, int],
    length: int,
    noise: Array,
    rows: Records,
    search: Record,
    alone: bool,
) -> None:
    (front, top, rear), peaks, peak = turns, rows[PEAKS], rows[MERGED][0]
    rows[MERGED][0] = rows[BUMPS][-1]  # which is blank
    _describe(
        peak, outline[front : rear + 1], top - front, max(outline[front], outline[rear]), length
    )
    peak.apex, peak.obvious = peak.apex + front * length, alone
    if (
        _is_missed(peak, peaks[: search.peaks], noise, search, outline.size * length)
        and search.peaks < peaks.size
    ):
        search.peaks = insert(peaks, search.peaks, peak)


@helper
def _add_dip(sums: Array, bottom: int, rows: Records, search: Record) -> None:
    """All that lies below the baseline about a deep place, whatever its shape."""
    start, end, rim = bottom, bottom, search.level - 2 * search.unevenness
    while start > 0 and around(sums, start, 0) < rim:
        start -= 1
    while end < sums.size - 2 and around(sums, end, 0) < rim:
        end += 1
    returns = start > search.first and end < search.last and end - start < LONGEST_DIP * sums.size
    if returns and search.hidden < rows.shape[1]:
        rows[HIDDEN][search.hidden] = rows[BUMPS][-1]
        dip, depth = rows[HIDDEN][search.hidden], search.level - around(sums, bottom, 0)
        dip.apex, dip.start, dip.end, dip.valley, dip.hidden = (
            bottom,
            start,
            end,
            search.level,
            True,
        )
        search.hidden += may_bridge(sums, dip, rows[PEAKS][: search.peaks], depth)


@helper
def _next_turn(outline: Array, first: int, sign: int, least: float) -> int:
    """The highest place (or the lowest, for −1) before the outline turns back by `least`."""
    turn = first
    for k in range(first, outline.size):
        if sign * (outline[k] - outline[turn]) > 0:
            turn = k
        elif sign * (outline[turn] - outline[k]) > least:
            break
    return turn


@helper
def _describe(peak: Record, outline: Array, top: int, foot: float, length: int) -> None:
    """As the Gaussian that is as tall, and as wide at half height."""
    half, first, last = (outline[top] + foot) / 2, top, top
    while outline[first - 1] > half:
        first -= 1
    while outline[last + 1] > half:
        last += 1
    start = first - (outline[first] - half) / (outline[first] - outline[first - 1])
    end = last + (outline[last] - half) / (outline[last] - outline[last + 1])
    peak.apex = (((start + end) / 2 + top) / 2) * length + (length - 1) / 2
    peak.sigma, peak.rise = (end - start) * length / HALF_WIDTH, outline[top] - foot
    peak.apparent_area, peak.roughness, peak.summit = peak.rise * peak.sigma, 1.0, True


@helper
def _is_missed(peak: Record, known: Records, noise: Array, search: Record, size: int) -> bool:
    """Whether an excursion is a peak that none of the known ones stands for."""
    width = HALF_WIDTH * peak.sigma
    narrow = width < NARROW * run_length(size)
    widest = WIDEST
    for i in range(known.size):  # under sharp peaks, so wide an excursion is a gradient's
        if known[i].score > SURE and known[i].summit and SHARP * known[i].sigma < peak.sigma:
            widest = WIDEST_AMONG_PEAKS
    rules = peak.rise > search.extent / 2 and width < widest * size
    peak.obvious = (peak.obvious or peak.rise > OBVIOUS * search.spread) and (narrow or rules)
    scatter = max(point_noise(noise, peak.sigma) / math.sqrt(peak.sigma), search.resolution)
    peak.score = max(peak.rise / scatter, SURE * peak.obvious)
    missed = peak.obvious or (narrow and peak.score > CLEAR)
    for i in range(known.size):
        one = known[i]
        if abs(one.apex - peak.apex) < width / 2 + one.sigma and one.rise > ACCOUNTS * peak.rise:
            one.obvious |= peak.obvious and SAME_WIDTH * one.sigma > peak.sigma
            missed = False
    return bool(missed)
