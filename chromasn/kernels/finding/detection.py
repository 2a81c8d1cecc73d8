"""Find peaks of any width as stretches of downward curvature, from fine scales to coarse."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.baseline_level import survey_baseline
from chromasn.kernels.finding.bumps import describe, falls, is_peak
from chromasn.kernels.finding.curvature_noise import (
    MASKED,
    block_size,
    fill_blocks,
    local_noise,
    noise_beside,
    set_scale_noise,
)
from chromasn.kernels.finding.dips import is_dip, within
from chromasn.kernels.finding.excursions import add_missed
from chromasn.kernels.finding.level_noise import noise_at_level, usual_scatter
from chromasn.kernels.finding.linking import is_known, link
from chromasn.kernels.finding.pyramid import MARGIN, WHITE_GAIN, bend, halve
from chromasn.kernels.finding.steps import is_step
from chromasn.kernels.records import BUMPS, HIDDEN, MERGED, PEAKS
from chromasn.kernels.sums import unsigned

SHORTEST_LEVEL = 12  # points, of which the curvature filter reaches only the middle four
GATE = 0.7  # share of the threshold from which a stretch is looked at, as its place may be calmer
CLEAR_DIP = 2.0  # thresholds; a fainter dip does no harm, and counts as noise
CLEAR_BLUR = 1.5  # thresholds; a blurred bump so clear is worth a search of the finest scales
LEAST_AREA = 5.5  # height × width, in resolutions, of ten counts; fewer come together by chance
STRAIGHT = 1e-6  # share of the gate below which the curvature's sign is that of a rounding error
DONE, FULL, SHARP = range(3)


@kernel
def detect(
    signal: Array, sums: Array, work: Array, rows: Records, noise: Array, searches: Records
) -> tuple[int, int, int, int]:
    """Put the peaks in order in `rows[PEAKS]`, dips and steps in `rows[HIDDEN]`, and each scale's
    noise in `noise`. Gives the outcome, and the numbers of those three.

    The outcome is FULL if `rows` are too short, or SHARP if a peak is too narrow for the finest
    scale that was searched. The one row of `searches` describes the trace. `work` has three rows,
    longer than the signal. `rows[BUMPS]` and `noise` must be zeroed.
    """
    search, level, room = searches[0], signal, work[2]
    search.peaks = search.hidden = search.scales = 0
    search.calm = math.inf
    survey_baseline(signal, sums, search, work[0])
    while level.size >= SHORTEST_LEVEL:
        if search.scales >= search.finest:
            search.spacing, curvature = 1 << search.scales, work[1][: level.size]
            bend(level, curvature)
            outcome = _search_scale(sums, curvature, work[0], rows, search)
            if outcome != DONE:
                return outcome, 0, 0, 0
            noise[search.scales] = search.calm * math.sqrt(search.spacing) / WHITE_GAIN
        coarser = room[: (level.size + 1) // 2]
        halve(level, coarser)
        level, room, search.scales = coarser, room[coarser.size :], search.scales + 1
    for scale in range(search.finest):
        noise[scale] = noise[search.finest]
    add_missed(sums, noise[: max(search.scales, 1)], work[0], rows, search)
    return DONE, search.peaks, search.hidden, max(search.scales, 1)


@helper
def _search_scale(sums: Array, curvature: Array, work: Array, rows: Records, search: Record) -> int:
    search.block = block_size(curvature.size)
    count = (curvature.size - 2 * MARGIN) // search.block
    blocks, spare, peaks = work[:count], work[count:], rows[PEAKS]
    fill_blocks(curvature, peaks[: search.peaks], search, blocks)
    set_scale_noise(sums, curvature, blocks, search, spare)
    search.scatter = usual_scatter(sums, search, spare)
    found = _find_bumps(sums, curvature, blocks, spare, rows, search)
    if found < 0:
        return FULL
    bumps = rows[BUMPS][:found]
    for i in range(found if search.scales == search.finest > 0 else 0):
        if bumps[i].blurred and bumps[i].score > CLEAR_BLUR * search.threshold:
            return SHARP
    search.peaks = link(peaks[: search.peaks], bumps, rows[MERGED], search.threshold, sums.size)
    for i in range(search.peaks):
        peaks[i] = rows[MERGED][i]
    return DONE


@helper
def _find_bumps(
    sums: Array, curvature: Array, blocks: Array, spare: Array, rows: Records, search: Record
) -> int:
    """Count the bumps that stand out at this scale, and note its dips and steps. −1 for no room."""
    gate, found = max(GATE * search.threshold * search.calm, search.resolution), 0
    first, last = _next_stretch(curvature, blocks, MARGIN, gate)
    while first < curvature.size:
        if max(search.peaks + found, search.hidden) >= rows.shape[1] - 1:
            return -1
        bump = rows[BUMPS][found]
        strength = describe(bump, curvature, first, last, search.spacing)
        if bump.rise > 0 or max(falls(sums, bump)) <= 0:  # or it is only the foot of a peak
            here, felt = local_noise(sums, blocks, bump, search, spare)
            stands_out = strength > search.threshold * here * (1 if bump.rise > 0 else CLEAR_DIP)
            if stands_out and not is_known(rows[PEAKS][: search.peaks], bump):
                here = math.hypot(here, noise_at_level(sums, bump, search, spare))
                beside = noise_beside(sums, curvature, bump, search, spare)
                here = beside if strength < search.threshold * beside else here
            bump.score, bump.roughness = strength / here, felt / search.calm
            if (
                bump.apparent_area > LEAST_AREA * search.resolution
                and bump.score > search.threshold
            ):
                bump.dropped = not is_peak(sums, curvature, bump, first, last, felt)
                found += 1
            _note_if_hidden(sums, bump, rows, search)
        first, last = _next_stretch(curvature, blocks, last + 1, gate)
    return found


@helper
def _note_if_hidden(sums: Array, bump: Record, rows: Records, search: Record) -> None:
    """A hollow may be a dip, and a bump that is no peak may be the upper edge of a step."""
    hollow = bump.rise < 0 and bump.score > CLEAR_DIP * search.threshold
    edge = (
        bump.apparent_area > LEAST_AREA * search.resolution
        and bump.score > search.threshold
        and bump.dropped
    )
    if (hollow or edge) and not within(rows[HIDDEN][: search.hidden], bump.apex, bump.sigma):
        rows[HIDDEN][search.hidden] = bump
        row = rows[HIDDEN][search.hidden]
        row.hidden, row.dropped = True, False
        if is_step(sums, row) if edge else is_dip(sums, row, rows[PEAKS][: search.peaks]):
            search.hidden += 1


@helper
def _next_stretch(curvature: Array, blocks: Array, i: int, gate: float) -> tuple[int, int]:
    """The first and last point of the next stretch of one sign that passes the gate.

    Hollows within reach of a known peak are passed over: they are its feet.
    """
    length, end = block_size(curvature.size), curvature.size - MARGIN
    while i < end:
        while i < end and -CLEAR_DIP * gate <= curvature[unsigned(i)] <= gate:
            i += 1
        block = min((i - MARGIN) // length, blocks.size - 1)
        if i < end and (curvature[i] > gate or blocks[block] != MASKED):
            return _same_sign(curvature, i, STRAIGHT * gate)
        i += 1
        while i < min(MARGIN + (block + 1) * length, end) and curvature[i] <= gate:
            i += 1
    return curvature.size, curvature.size


@helper
def _same_sign(curvature: Array, i: int, least: float) -> tuple[int, int]:
    first, last, sign = i, i, math.copysign(1.0, curvature[i])
    while sign * curvature[first - 1] > least:
        first -= 1
    while sign * curvature[last + 1] > least:
        last += 1
    return first, last
