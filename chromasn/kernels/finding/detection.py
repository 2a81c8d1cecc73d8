"""Find peaks of any width as stretches of downward curvature, from fine scales to coarse."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Records, helper, kernel
from chromasn.kernels.finding.bumps import describe, falls, is_peak
from chromasn.kernels.finding.curvature_noise import (
    LEAST_BLOCKS,
    MASKED,
    NEARBY,
    block_size,
    fill_blocks,
    jitter,
    local_noise,
    scale_noise,
)
from chromasn.kernels.finding.dips import is_dip
from chromasn.kernels.finding.linking import link
from chromasn.kernels.finding.pyramid import MARGIN, WHITE_GAIN, bend, halve

SHORTEST_LEVEL = 16
CAUTION = 18.0  # sets how rarely noise alone passes the threshold
CLEAR_DIP = 2.0  # thresholds; a fainter dip does no harm, and counts as noise
VISIBLE = 0.005  # share of the signal's range above which smooth bumps are peaks, however many
ROUGHEST = 1000  # such a peak's height over the noise that its neighbours may stand for
FULL, SHARP = -1, -2


@kernel
def detect(
    signal: Array,
    sums: Array,
    resolution: float,
    extent: float,
    live: tuple[int, int],
    finest: int,
    work: Array,
    rows: Records,
    bumps: Records,
    noise: Array,
) -> tuple[int, int, int]:
    """Put the peaks in order in `rows[0]`, dips in `rows[1]` and each scale's noise in `noise`.

    Gives the number of each. The first is FULL if `rows`, whose third is a spare, and the zeroed
    `bumps` are too short. It is SHARP if a peak is too narrow for the `finest` scale, 0 to 2.
    `work` has three rows, longer than the signal. `resolution` is the least height that means
    anything in this signal, `extent` its range, and `live` its first and last unpadded point.
    """
    peaks, dips, merged = rows[0], rows[1], rows[2]
    size, scale, known, sunk, calm = signal.size, 0, 0, 0, math.inf
    level, room = signal, work[2]
    while size >= SHORTEST_LEVEL:
        spacing, length = 1 << scale, block_size(size)
        curvature, coarser = work[1][:size], room[: (size + 1) // 2]
        halve(level, coarser)
        if scale < finest:
            level, room, size, scale = coarser, room[coarser.size :], coarser.size, scale + 1
            continue
        bend(level, curvature)
        count = (size - 2 * MARGIN) // length
        blocks, spare = work[0][:count], work[0][count:]
        fill_blocks(curvature, peaks[:known], spacing, live, blocks)
        rounding = 0.4 * resolution * WHITE_GAIN / math.sqrt(spacing)
        usual, calm, place, free = scale_noise(signal, curvature, blocks, calm, rounding, spare)
        noise[scale] = calm * math.sqrt(spacing) / WHITE_GAIN
        threshold = math.sqrt(2 * math.log(CAUTION * max(free, LEAST_BLOCKS) * length))
        gate, found, last = max(0.7 * threshold * calm, resolution), 0, 0
        while True:
            first, last = _next_stretch(curvature, blocks, last + 1, gate)
            if first == size:
                break
            if known + found == bumps.size or sunk == dips.size:
                return FULL, 0, 0
            bump = bumps[found]
            strength = describe(bump, curvature, first, last, spacing)
            if bump.rise < 0 and max(falls(sums, bump)) > 0:  # only the foot of a peak
                continue
            block = (int(bump.apex) // spacing - MARGIN) // length
            here = felt = usual
            if not (bump.blurred and blocks[min(block, count - 1)] == MASKED):  # or it is known
                here = felt = local_noise(blocks, block, usual, calm, spare)
            if here > 1.5 * calm and bump.rise > VISIBLE * extent:
                rougher = _rougher(signal, block, place, length, spacing, spare)
                here = min(here, calm * max(1.5, rougher))
                felt = max(here, min(felt, bump.rise / ROUGHEST))
            bump.score, bump.roughness = strength / here, felt / calm
            if bump.rise > 0 and bump.score > threshold:
                bump.dropped = not is_peak(sums, curvature, bump, first, last, felt)
                found += 1
            deep = bump.rise < 0 and bump.score > CLEAR_DIP * threshold
            new = deep and not within(dips[:sunk], bump.apex, 0.0)
            if new and is_dip(sums, bump, peaks[:known]):
                dips[sunk] = bump
                dips[sunk].hidden, dips[sunk].dropped = True, False
                sunk += 1
        if scale == finest > 0:
            noise[0] = noise[scale - 1] = noise[scale]
            if _any_blurred(bumps[:found], 1.5 * threshold):
                return SHARP, 0, 0
        known = link(peaks[:known], bumps[:found], merged, threshold, signal.size)
        for i in range(known):
            peaks[i] = merged[i]
        level, room, size, scale = coarser, room[coarser.size :], coarser.size, scale + 1
    return known, sunk, scale


@helper
def _next_stretch(curvature: Array, blocks: Array, i: int, gate: float) -> tuple[int, int]:
    """The first and last point of the next stretch of one sign that passes the gate.

    Hollows within reach of a known peak are passed over: they are its feet.
    """
    length, end = block_size(curvature.size), curvature.size - MARGIN
    block = max(i - MARGIN, 0) // length
    while i < end:
        stop = min(MARGIN + (block + 1) * length, end)
        floor = -math.inf if blocks[min(block, blocks.size - 1)] == MASKED else -CLEAR_DIP * gate
        part, count = curvature[i:stop], 0
        for k in range(part.size):  # all in one go, with vector instructions
            count += (part[k] > gate) | (part[k] < floor)
        if count:
            while floor <= curvature[i] <= gate:
                i += 1
            # On a straight stretch the sign is that of a rounding error.
            first, sign, tiny = i, math.copysign(1.0, curvature[i]), 1e-6 * gate
            while sign * curvature[first - 1] > tiny:
                first -= 1
            while sign * curvature[i + 1] > tiny:
                i += 1
            return first, i
        i, block = stop, block + 1
    return curvature.size, curvature.size


@helper
def _any_blurred(bumps: Records, score: float) -> bool:
    i = 0
    while i < bumps.size and not (bumps[i].blurred and bumps[i].score > score):
        i += 1
    return i < bumps.size


@helper
def _rougher(
    signal: Array, block: int, calm: int, length: int, spacing: int, spare: Array
) -> float:
    """How much more fast noise there is near a block than in the calm one."""
    points, offset = length * spacing, (MARGIN + length // 2) * spacing
    there = jitter(signal, offset + calm * points, max(points // 2, 8), spare)
    return jitter(signal, offset + block * points, NEARBY * points, spare) / max(there, 1e-300)


@helper
def within(dips: Records, position: float, margin: float) -> bool:
    i = 0
    while i < dips.size and not dips[i].start - margin <= position <= dips[i].end + margin:
        i += 1
    return i < dips.size
