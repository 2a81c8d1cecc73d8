"""Check the peaks against the outline of the whole trace, so that no obvious one is missed."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.finding.dips import holds_peak, within
from chromasn.kernels.finding.linking import SURE, insert, run_length
from chromasn.kernels.ranks import quantile
from chromasn.kernels.records import BUMPS, HIDDEN, MERGED, PEAKS
from chromasn.kernels.sums import HALF_WIDTH, around, point_noise

OUTLINE = 256  # means that outline a trace
LARGE = 0.1  # share of the outline's range by which a large excursion rises and falls
LOW, MIDDLE, APART = 0.05, 0.4, 1.4  # quantiles of a baseline, and the SDs between them
ABOVE_DIPS, CLOSER = 0.2, 0.59  # likewise for a quantile that dips do not reach
LONGEST_DIP = 0.2  # share of the run
LEVELS = 64  # points that give those quantiles
LEAST_SPREAD = 0.003  # share of the signal's range; on a baseline of zeros, the quantiles agree
OBVIOUS = 7.0  # times the baseline's spread: no wander and no noise is so tall
CLEAR = 15.0  # times the noise, for an excursion that is too narrow to be the baseline's shape
SHARP = 10.0  # times narrower
NARROW, WIDEST_AMONG_PEAKS, WIDEST = 1 / 25, 0.22, 0.4  # half-height widths, as shares of the run
ACCOUNTS = 0.25  # share of an excursion's height that a peak within it must have, to stand for it
SAME_WIDTH = 3.0  # factor within which that peak is the excursion itself


@helper
def survey_baseline(signal: Array, search: Record, spare: Array) -> None:
    """The SD of the trace's lowest points. No noise of the baseline can exceed it, which matters
    where a peak fills so much of a trace that it would be taken for the noise."""
    stride = (search.last - search.first) // LEVELS + 1
    count = (search.last - search.first) // stride + 1
    for k in range(count):
        spare[k] = signal[search.first + k * stride]
    search.level, least = quantile(spare, count, MIDDLE), LEAST_SPREAD * search.extent
    spread = (search.level - quantile(spare, count, LOW)) / APART
    search.spread = max(spread + search.resolution, least)
    search.unevenness = (
        search.level - quantile(spare, count, ABOVE_DIPS)
    ) / CLOSER + search.resolution


@helper
def add_missed(sums: Array, noise: Array, spare: Array, rows: Records, search: Record) -> None:
    """Give each large excursion a dip or a peak, unless it has one."""
    length = (sums.size - 2) // OUTLINE + 1
    outline, low, high = spare[: (sums.size - 1) // length], math.inf, -math.inf
    for k in range(outline.size):
        outline[k] = (sums[(k + 1) * length] - sums[k * length]) / length
        low, high = min(low, outline[k]), max(high, outline[k])
    least = max(LARGE * (high - low), search.resolution)
    deep = search.level - max(least, OBVIOUS * search.unevenness)
    for k in range(outline.size if low < deep else 0):
        position = k * length + length // 2
        if outline[k] < deep and not within(rows[HIDDEN][: search.hidden], float(position), 0.0):
            _add_dip(sums, position, rows, search)
    front, peaks, peak = _next_turn(outline, 0, -1, least), rows[PEAKS], rows[MERGED][0]
    while search.peaks < peaks.size:
        top = _next_turn(outline, front, 1, least)
        rear = _next_turn(outline, top, -1, least)
        foot = max(outline[front], outline[rear])
        if outline[top] - foot < least:
            return
        rows[MERGED][0] = rows[BUMPS][-1]  # which is blank
        _describe(peak, outline[front : rear + 1], top - front, foot, length)
        peak.apex += front * length
        if _is_missed(peak, peaks[: search.peaks], noise, search, sums.size):
            search.peaks = insert(peaks, search.peaks, peak)
        front = rear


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
        search.hidden += not holds_peak(sums, dip, rows[PEAKS][: search.peaks], depth)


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
    peak.obvious = peak.rise > OBVIOUS * search.spread and (narrow or rules)
    scatter = max(point_noise(noise, peak.sigma) / math.sqrt(peak.sigma), search.resolution)
    peak.score = max(peak.rise / scatter, SURE * peak.obvious)
    missed = peak.obvious or (narrow and peak.score > CLEAR)
    for i in range(known.size):
        one = known[i]
        if abs(one.apex - peak.apex) < width / 2 + one.sigma and one.rise > ACCOUNTS * peak.rise:
            one.obvious |= peak.obvious and SAME_WIDTH * one.sigma > peak.sigma
            missed = False
    return bool(missed)
