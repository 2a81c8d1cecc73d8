"""Find peaks of any width as stretches of downward curvature, from fine scales to coarse."""

from __future__ import annotations

import numpy as np

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.pyramid import (
    BLUR,
    MARGIN,
    NEARBY,
    WHITE_GAIN,
    block_scatter,
    block_size,
    free_scatter,
    halve,
)
from chromasn.kernels.records import PEAK

SHORTEST_LEVEL = 16
LEAST_BLOCKS = 10
CAUTION = 4.0  # sets how rarely noise alone passes the threshold
NEW_BULK = 2.6  # a peak's apparent area at most doubles from one scale to the next
SURE = 25.0  # a score that needs no second look at a coarser scale
RIPPLE = 0.01  # a bump on a peak's top below this share of its height is that peak's own noise
CROWDED = 0.5


@kernel
def detect(signal: Array, resolution: float) -> tuple[Records, Array]:
    """The peaks in time order, and the noise at each scale (see `point_noise`).

    `resolution` is the least height that means anything in this signal.
    """
    peaks, noise = np.zeros(0, PEAK), np.zeros(64)
    level, scale, finer = signal, 0, np.inf
    while level.size >= SHORTEST_LEVEL:
        spacing = 1 << scale
        curvature, level = halve(level)
        scatter = block_scatter(curvature, peaks, spacing)
        typical, free = free_scatter(scatter, 0, scatter.size)
        if scale > 0 and free < LEAST_BLOCKS:
            typical = finer
        elif free < CROWDED * scatter.size:
            typical = min(typical, finer)
        noise[scale] = typical * np.sqrt(spacing) / WHITE_GAIN
        trials = max(free, LEAST_BLOCKS) * block_size(curvature.size)
        threshold = np.sqrt(2 * np.log(CAUTION * trials))
        typical = max(typical, resolution / threshold)
        found = _bumps(curvature, scatter, typical, threshold, spacing)
        peaks = _combine(peaks, found, spacing, threshold)
        scale, finer = scale + 1, typical
    return peaks, noise[: max(scale, 1)]


@helper
def _bumps(
    curvature: Array, scatter: Array, typical: float, threshold: float, spacing: int
) -> Records:
    """The stretches of downward curvature that stand out of the noise around them."""
    bumps, count = np.zeros(16, PEAK), 0
    gate, i = 0.7 * threshold * typical, MARGIN
    while i < curvature.size - MARGIN:
        if curvature[i] <= gate:
            i += 1
            continue
        first, top = i, i
        while curvature[first - 1] > 0:
            first -= 1
        while curvature[i + 1] > 0:
            i += 1
            top = i if curvature[i] > curvature[top] else top
        block = (top - MARGIN) // block_size(curvature.size)
        local, free = free_scatter(scatter, block - NEARBY, block + NEARBY + 1)
        noise = min(max(typical, 0.7 * local), 2 * local) if free >= NEARBY else typical
        noise = max(noise, 0.7 * typical)
        if count == bumps.size:
            bumps = _grown(bumps)
        _describe(bumps[count], curvature, first, top, i, spacing, noise)
        bumps[count].roughness = noise / typical
        count += bumps[count].score > threshold
        i += 1
    return bumps[:count]


@helper
def _grown(rows: Records) -> Records:
    larger = np.zeros(2 * rows.size, PEAK)
    for i in range(rows.size):
        larger[i] = rows[i]
    return larger


@helper
def _describe(
    bump: Record, curvature: Array, first: int, top: int, last: int, spacing: int, noise: float
) -> None:
    """The Gaussian whose blurred curvature has this strength and these inflection points."""
    before, strength, after = curvature[top - 1], curvature[top], curvature[top + 1]
    shift = (after - before) / (2 * (2 * strength - before - after))
    strength += (after - before) * shift / 4
    left = first - curvature[first] / (curvature[first] - curvature[first - 1])
    right = last + curvature[last] / (curvature[last] - curvature[last + 1])
    half = max((right - left) / 2, BLUR)
    sigma = np.sqrt(max(half**2 - 1.1 * BLUR**2, 0.4))
    bump.apex, bump.sigma = (top + shift) * spacing, sigma * spacing
    bump.start, bump.end = int(left * spacing), int(right * spacing) + 1
    bump.rise = strength * half**3 / (BLUR**2 * sigma)
    bump.bulk = bump.rise * bump.sigma
    bump.score = strength / noise


@helper
def _combine(known: Records, bumps: Records, spacing: int, threshold: float) -> Records:
    """Add this scale's bumps to the peaks of finer scales, unless those peaks explain them."""
    peaks, count, i = np.zeros(known.size + bumps.size, PEAK), 0, 0
    for bump in bumps:
        first = count
        while first > 0 and peaks[first - 1].apex >= bump.start:
            first -= 1
        while i < known.size and known[i].apex <= bump.end:
            peaks[count] = known[i]
            first += known[i].apex < bump.start
            count, i = count + 1, i + 1
        count = first + _explain(peaks[first:], count - first, bump, spacing, threshold)
    for peak in known[i:]:
        peaks[count] = peak
        count += 1
    return peaks[:count]


@helper
def _explain(inside: Records, count: int, bump: Record, spacing: int, threshold: float) -> int:
    """Settle a bump against the `count` finer peaks inside it, and return how many remain."""
    bulk = 0.0
    for peak in inside[:count]:
        bulk += peak.bulk
    if bump.bulk < NEW_BULK * bulk:
        if count == 1 and inside[0].score < min(SURE, bump.score / 1.2):
            inside[0] = bump
        elif bump.bulk > bulk:
            for peak in inside[:count]:
                peak.bulk *= bump.bulk / bulk
        return count
    kept = 0
    for peak in inside[:count]:
        borrowed = (bump.rise / bump.sigma**2) / (peak.rise / peak.sigma**2)
        stands_out = peak.score * (1 - borrowed) > threshold and peak.rise > RIPPLE * bump.rise
        if stands_out and 3 * peak.sigma < bump.sigma:
            inside[kept] = peak
            kept += 1
    place = kept
    while place > 0 and inside[place - 1].apex > bump.apex:
        inside[place] = inside[place - 1]
        place -= 1
    inside[place] = bump
    return kept + 1
