"""Fit the baseline under a group of peaks to the peak-free trace on both sides of it.

A line between two limits carries the noise of two points. Long flanks average that noise away,
but only as far as the baseline is smooth; so they grow until a line or a parabola stops fitting.
"""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Records, helper
from chromasn.kernels.sums import WANDER, outward, point_noise

Curve = tuple[float, float, float, float]  # a + bx + c(x² − 1/3), and the variance of a
VARIANCE = 3  # its place in a Curve

STAGES = 6  # each doubles the flanks, which start at one Gaussian width
FARTHEST = 2.5  # flank lengths that may be covered to step over other peaks
MISFIT = 5.0  # standard deviations of chi-square at which a fit is given up
BLOCKS = 4  # of a flank, whose means are fitted
MOST_BLOCKS = 16  # of a flank, as steps over other peaks cut blocks short
POSITION, LENGTH, LEVEL, SQUARE = range(4)  # the columns of `blocks`
ROOM = 2 * MOST_BLOCKS, SQUARE + 1  # its shape
TANGENT = 4  # times shorter that a tangent's flanks are
CURVED = 3 * MISFIT  # a line's misfit at which even short flanks show a curve,
SAG_BETTER, ARCH_BETTER = 4, 25  # if that fits so many times better. A peak's tails mimic an arch.
SINGULAR = 1e-12  # keeps a fit to too few blocks finite
TIE = 0.999  # so that rounding does not settle which of two fits is better
MEAN_SQUARE = 1 / 3  # of x from −1 to 1
ENOUGH = 1e-3  # share of the height; a baseline known so well needs no longer flanks


@helper
def fit_flanks(
    sums: Array, noise: Array, blocks: Array, peaks: Records, first: int, last: int
) -> Curve:
    """The baseline under `peaks[first:last]`, with x from −1 at their start to 1 at their end."""
    front, rear = peaks[first], peaks[last - 1]
    centre, half = (front.start + rear.end) / 2, max((rear.end - front.start) / 2, 0.5)
    is_tangent = front.is_tangent or rear.is_tangent
    best = (0.0, 0.0, 0.0, math.inf)
    for stage in range(1 if is_tangent else STAGES):
        count = _flank(blocks, 0, sums, peaks, first, -1, stage, is_tangent)
        count = _flank(blocks, count, sums, peaks, last - 1, 1, stage, is_tangent)
        length = (front.sigma + rear.sigma) / 2 * (1 << stage)
        roughness = min(front.roughness, WANDER)  # wander must not excuse a long flank's misfit
        scatter = roughness * point_noise(noise, length / min(1 << stage, BLOCKS))
        line, curve, line_misfit, curve_misfit = _solve(blocks[:count], centre, half, scatter)
        white = (front.roughness * point_noise(noise, max(length, half))) ** 2
        # A peak's own tails look like an arch from close by, so an arch must hold further out.
        arched = curve[2] < 0
        curved = line_misfit > max(CURVED, (ARCH_BETTER if arched else SAG_BETTER) * curve_misfit)
        turns = abs(curve[1]) < 2 * curve[2]  # unlike a tail, within the limits
        if (arched or turns) and count < 2 * BLOCKS:
            curve, curve_misfit, curved = line, line_misfit, False
        if stage == 1 + arched and curved and last - first <= 2 - arched:
            best = (curve[0], curve[1], curve[2], curve[VARIANCE] * white)
        if stage > 0 and min(line_misfit, curve_misfit) > MISFIT:
            if stage == 1 and arched:
                continue
            break
        # What the line misses of a real curvature counts against it, like its noise.
        bias = max(((line[0] - curve[0]) / scatter) ** 2 - (curve[VARIANCE] - line[VARIANCE]), 0.0)
        straight = stage == 0 or (line_misfit <= MISFIT and line[VARIANCE] + bias < curve[VARIANCE])
        a, b, c, leverage = line if straight else curve
        if stage == 0 or leverage * white < TIE * best[VARIANCE]:
            best = (a, b, c, leverage * white)
        if stage > 0 and best[VARIANCE] < (ENOUGH * min(front.rise, rear.rise)) ** 2:
            break
    return best


@helper
def _flank(
    blocks: Array,
    count: int,
    sums: Array,
    peaks: Records,
    i: int,
    side: int,
    stage: int,
    is_tangent: bool,
) -> int:
    """Append the blocks beside peak `i`: the position, length and level of each."""
    peak = peaks[i]
    unit = max(int(peak.sigma / (TANGENT if is_tangent else 1)), 1)
    position = peak.end if side > 0 else peak.start
    wanted, block = unit << stage, max((unit << stage) // BLOCKS, unit)
    farthest, full = position + side * int(FARTHEST * wanted), count + MOST_BLOCKS
    while wanted > 0 and count < full and side * (farthest - position) > 0:
        last_gap = not 0 <= i + side < peaks.size
        if last_gap:
            border = sums.size - 2 if side > 0 else 0
        else:
            border = peaks[i + side].start if side > 0 else peaks[i + side].end
        length = min(wanted, block, side * (border - position) + 1)
        if length > 0:
            blocks[count, POSITION], blocks[count, LENGTH] = (
                position + side * (length - 1) / 2,
                length,
            )
            blocks[count, LEVEL] = outward(sums, position, length, side)
            count, wanted, position = count + 1, wanted - length, position + side * length
        elif last_gap or stage == 0 or peaks[i + side].awaits_riders:
            break
        else:
            i += side
            position = (peaks[i].end if side > 0 else peaks[i].start) + side
    return count


@helper
def _solve(
    blocks: Array, centre: float, half: float, scatter: float
) -> tuple[Curve, Curve, float, float]:
    """The least-squares line and parabola, with the leverage of a, and the misfit of each."""
    weight = mean_x = mean_q = mean_y = 0.0
    for k in range(blocks.shape[0]):
        x, length = (blocks[k, POSITION] - centre) / half, blocks[k, LENGTH]
        blocks[k, POSITION], blocks[k, SQUARE] = (
            x,
            x * x + MEAN_SQUARE * ((length**2 - 1) / (2 * half) ** 2 - 1),
        )
        weight += length
        mean_x += length * x
        mean_y += length * blocks[k, LEVEL]
        mean_q += length * blocks[k, SQUARE]
    mean_x, mean_q, mean_y = mean_x / weight, mean_q / weight, mean_y / weight
    xx = xq = qq = xy = qy = yy = 0.0
    for k in range(blocks.shape[0]):
        x, length = blocks[k, POSITION] - mean_x, blocks[k, LENGTH]
        y, q = blocks[k, LEVEL] - mean_y, blocks[k, SQUARE] - mean_q
        xx, xq, qq = xx + length * x * x, xq + length * x * q, qq + length * q * q
        xy, qy, yy = xy + length * x * y, qy + length * q * y, yy + length * y * y
    xx = max(xx, SINGULAR)
    slope, tilt = xy / xx, xq / xx
    line = (mean_y - slope * mean_x, slope, 0.0, 1 / weight + mean_x**2 / xx)
    # What the parabola's term adds beyond the line.
    qq, qy, offset = max(qq - tilt * xq, SINGULAR), qy - tilt * xy, mean_q - tilt * mean_x
    c = qy / qq
    curve = (line[0] - c * offset, slope - c * tilt, c, line[VARIANCE] + offset**2 / qq)
    rest, count = (yy - slope * xy) / scatter**2, blocks.shape[0]
    return line, curve, _misfit(rest, count - 2), _misfit(rest - c * qy / scatter**2, count - 3)


@helper
def _misfit(chi_square: float, freedom: int) -> float:
    return float((chi_square - freedom) / math.sqrt(2 * freedom)) if freedom > 0 else math.inf
