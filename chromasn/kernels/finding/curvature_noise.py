"""The noise of the curvature at one scale, from short blocks that no known peak reaches."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Records, helper
from chromasn.kernels.finding.pyramid import BLUR, MARGIN
from chromasn.kernels.ranks import quantile

MASKED = -1.0
LEAST_BLOCKS = 10  # with fewer, a scale is taken to be as noisy as the finer one
LONGEST_BLOCK = 32
RANKED = 256  # blocks that give a quantile within 2 %; more would add only time
NEARBY = 6  # blocks on each side that judge the local noise
LOCAL = 0.55  # share of their median that counts, as it is rough and may hold faint peaks
QUIETEST = 0.1  # quantile of the blocks that are taken for baseline, even among many small peaks
FADING = 0.3  # the least share of its noise that a scale hands on; white noise hands on 0.7
JITTERS = 64  # samples in a median of fourth differences


@helper
def block_size(size: int) -> int:
    return min(max(size // 96, 3), LONGEST_BLOCK)


@helper
def fill_blocks(
    curvature: Array, peaks: Records, spacing: int, live: tuple[int, int], blocks: Array
) -> None:
    """The curvature's SD in each block; MASKED in padding, and where a known peak reaches."""
    length = block_size(curvature.size)
    for block in range(blocks.size):
        part = curvature[MARGIN + block * length : MARGIN + (block + 1) * length]
        total = 0.0
        if length == LONGEST_BLOCK:  # neighbours are so alike that every other one will do
            for i in range(LONGEST_BLOCK // 4):
                total += 2 * (part[4 * i] * part[4 * i] + part[4 * i + 2] * part[4 * i + 2])
        else:
            for i in range(length):
                total += part[i] * part[i]
        blocks[block] = math.sqrt(total / (length - 1))  # so that the median is unbiased
        if not live[0] <= (MARGIN + block * length + length // 2) * spacing <= live[1]:
            blocks[block] = MASKED
    for i in range(peaks.size):
        peak = peaks[i]
        width = math.sqrt((peak.sigma / spacing) ** 2 + BLUR**2)
        reach, centre = (3 + 0.15 * math.log(peak.score)) * width, peak.apex / spacing - MARGIN
        first, last = int((centre - reach) / length), int((centre + reach) / length)
        for block in range(max(first, 0), min(last + 1, blocks.size)):
            blocks[block] = MASKED


@helper
def _rank(blocks: Array, share: float, above: float, spare: Array) -> tuple[float, int]:
    """A quantile of the blocks that exceed `above`, and their number."""
    count, stride = 0, max(blocks.size // RANKED, 1)
    for k in range(blocks.size // stride):
        spare[count] = blocks[k * stride]
        count += blocks[k * stride] > above
    return (quantile(spare, count, share) if count else 0.0), count * stride


@helper
def scale_noise(
    signal: Array, curvature: Array, blocks: Array, finer: float, rounding: float, spare: Array
) -> tuple[float, float, int, int]:
    """The usual noise; the calm noise, if small peaks raise the usual; a calm block; and the
    number of free blocks. `finer` is the calm noise of the last scale, or infinite."""
    usual, free = _rank(blocks, 0.5, MASKED, spare)
    if free < LEAST_BLOCKS and finer < math.inf:
        usual = finer
    elif 2 * free < blocks.size:
        usual = min(usual, finer)
    rounding = max(rounding, FADING * finer) if finer < math.inf else rounding
    calm = usual = max(usual, rounding)
    quietest, lively = _rank(blocks, QUIETEST, rounding, spare)
    if lively >= max(LEAST_BLOCKS, free // 2):  # even noise stays well within this factor
        calm = min(calm, 2 * quietest * (1 + 3 / block_size(curvature.size)))
    if (finer == math.inf or calm > 1.5 * finer) and _is_peaked(curvature, blocks, 1e-6 * calm):
        ceiling = finer if finer < math.inf else jitter(signal, 0, signal.size, spare)
        calm = max(min(calm, ceiling), rounding)
    place = 0
    while place < blocks.size - 1 and blocks[place] != quietest:
        place += 1
    return usual, calm, place, free


@helper
def local_noise(blocks: Array, block: int, usual: float, calm: float, spare: Array) -> float:
    near, count = _rank(blocks[max(block - NEARBY, 0) : block + NEARBY + 1], 0.5, MASKED, spare)
    if count < NEARBY:
        return usual
    return max(min(max(usual, LOCAL * near), 2 * near), 0.7 * calm)


@helper
def _is_peaked(curvature: Array, blocks: Array, tiny: float) -> bool:
    """Noise bends up as often as down. Peaks have short tops and long feet."""
    length, tops, feet = block_size(curvature.size), 0, 0
    for block in range(blocks.size):
        if blocks[block] != MASKED:
            value = curvature[MARGIN + block * length + length // 2]
            tops, feet = tops + (value > tiny), feet + (value < -tiny)
    return feet - tops > 0.2 * (feet + tops) + 1.5 * math.sqrt(feet + tops)


@helper
def jitter(signal: Array, centre: int, half: int, spare: Array) -> float:
    """The median fourth difference about a point: fast noise, to which peaks add little."""
    first, last = max(centre - half, 2), min(centre + half, signal.size - 2)
    stride = (last - first) // JITTERS + 1
    count = (last - first + stride - 1) // stride
    for k in range(count):
        i = first + k * stride
        outer, inner = signal[i - 2] + signal[i + 2], signal[i - 1] + signal[i + 1]
        spare[k] = abs(outer - 4 * inner + 6 * signal[i])
    return quantile(spare, count, 0.5)
