"""The noise of the curvature at one scale and place, from blocks that no known peak reaches."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, summing
from chromasn.kernels.finding.level_noise import FOURTH_MEDIAN, scatter_between
from chromasn.kernels.finding.pyramid import BLUR, MARGIN, WHITE_GAIN
from chromasn.kernels.ranks import quantile
from chromasn.kernels.sums import TINY

MASKED = -1.0
BLOCKS, SHORTEST_BLOCK, LONGEST_BLOCK = 96, 3, 32  # enough blocks to follow the noise along a run
LEAST_BLOCKS = 10  # with fewer, a scale is taken to be as noisy as the finer one
RANKED = 256  # blocks that give a quantile within 2 %; more would add only time
MASK, MASK_GROWTH = 3.0, 0.15  # widths that a peak bends; more with the logarithm of its score
CAUTION = 18.0  # sets how rarely noise alone passes the threshold: in one trace of a hundred
ROUNDING = 0.4  # the SD that rounding leaves, as a share of the resolution
FADING = 0.3  # the least share of its noise that a scale hands on; white noise hands on 0.7
QUIETEST = 0.1  # quantile of the blocks that are taken for baseline, even among many small peaks
EVEN, EVEN_SHORT = 2.0, 3.0  # even noise is within this of them; more by this over a block's length
RAISED = 1.5  # noise this many times the expected may be small peaks
MORE_FEET, CHANCE = 0.2, 1.5  # the share, and the SDs, by which feet outnumber tops among peaks
NEARBY = 6  # blocks on each side that judge the local noise
SIDE, JUMPED = 32, 1.3  # points that judge the noise of one side, and a margin for so few
GREATEST_JUMP = 30.0  # times the calm noise; a livelier stretch is a crowd of peaks
STRETCH, THROUGHOUT = 8, 3.0  # noise is no more times that of the calmest so many of them
LOCAL = 0.55  # share of their median that always counts; the rest may be faint peaks
CALMEST = 0.7  # no place is taken to have less than this share of the calm noise
VISIBLE = 0.005  # share of the signal's range above which smooth bumps are peaks, however many
ROUGHEST = 1000  # such a peak's height over the noise that its neighbours may stand for


@helper
def block_size(size: int) -> int:
    return min(max(size // BLOCKS, SHORTEST_BLOCK), LONGEST_BLOCK)


@helper
def fill_blocks(curvature: Array, peaks: Records, search: Record, blocks: Array) -> None:
    """The curvature's SD in each block; MASKED in padding, and where a known peak reaches."""
    length, spacing = search.block, search.spacing
    for block in range(blocks.size):
        part = curvature[MARGIN + block * length : MARGIN + (block + 1) * length]
        blocks[block] = math.sqrt(_squares(part) / (length - 1))  # so that the median is unbiased
        if not search.first <= _middle(search, block) <= search.last:
            blocks[block] = MASKED
    for i in range(peaks.size):
        peak = peaks[i]
        width = math.sqrt((peak.sigma / spacing) ** 2 + BLUR**2)
        reach = (MASK + MASK_GROWTH * math.log(peak.score)) * width
        centre = peak.apex / spacing - MARGIN
        first, last = int((centre - reach) / length), int((centre + reach) / length)
        for block in range(max(first, 0), min(last + 1, blocks.size)):
            blocks[block] = MASKED


@helper
def _middle(search: Record, block: int) -> int:
    """The point of the trace in the middle of a block."""
    return int((MARGIN + block * search.block + search.block // 2) * search.spacing)


@helper
def _rank(blocks: Array, share: float, above: float, spare: Array) -> tuple[float, int]:
    """A quantile of the blocks that exceed `above`, and their number."""
    count, stride = 0, max(blocks.size // RANKED, 1)
    for k in range(blocks.size // stride):
        spare[count] = blocks[k * stride]
        count += blocks[k * stride] > above
    return (quantile(spare, count, share) if count else 0.0), count * stride


@helper
def set_scale_noise(
    sums: Array, curvature: Array, blocks: Array, search: Record, spare: Array
) -> None:
    """Set the usual noise; the calm noise, if small peaks raise the usual; and the threshold."""
    finer, is_finest = search.calm, search.calm == math.inf
    least = ROUNDING * search.resolution * WHITE_GAIN / math.sqrt(search.spacing)
    least = least if is_finest else max(least, FADING * finer)
    usual, free = _rank(blocks, 0.5, MASKED, spare)
    if free < LEAST_BLOCKS and not is_finest:
        usual = finer
    elif 2 * free < blocks.size:
        usual = min(usual, finer)
    calm = search.usual = max(min(usual, search.spread), least)
    quietest, lively = _rank(blocks, QUIETEST, least, spare)
    if lively >= max(LEAST_BLOCKS, free // 2):
        calm = min(calm, EVEN * quietest * (1 + EVEN_SHORT / search.block))
    if (is_finest or calm > RAISED * finer) and _is_peaked(curvature, blocks, least):
        fast = FOURTH_MEDIAN * scatter_between(sums, 0, sums.size, 1, spare)
        calm = max(min(calm, fast if is_finest else finer), least)
    search.calm, search.calm_block = calm, 0
    while search.calm_block < blocks.size - 1 and blocks[search.calm_block] != quietest:
        search.calm_block += 1
    search.threshold = math.sqrt(2 * math.log(CAUTION * max(free, LEAST_BLOCKS) * search.block))


@helper
def _is_peaked(curvature: Array, blocks: Array, least: float) -> bool:
    """Noise bends up as often as down. Peaks have short tops and long feet."""
    length, tops, feet, tiny = block_size(curvature.size), 0, 0, least / ROUGHEST
    for block in range(blocks.size):
        if blocks[block] != MASKED:
            value = curvature[MARGIN + block * length + length // 2]
            tops, feet = tops + (value > tiny), feet + (value < -tiny)
    return feet - tops > MORE_FEET * (feet + tops) + CHANCE * math.sqrt(feet + tops)


@helper
def local_noise(
    sums: Array, blocks: Array, bump: Record, search: Record, spare: Array
) -> tuple[float, float]:
    """The noise that a bump must stand out from, and the noise that its area will feel."""
    block, here = (int(bump.apex) // search.spacing - MARGIN) // search.block, search.usual
    if not (bump.blurred and blocks[min(block, blocks.size - 1)] == MASKED):  # or it is known
        here = _nearby_noise(sums, blocks, block, search, spare)
    if here <= RAISED * search.calm or abs(bump.rise) <= VISIBLE * search.extent:
        return here, here
    # Among many peaks, the noise is higher only as far as the fast noise is.
    points = search.block * search.spacing
    its_own = NEARBY * points < 2 * MASK * bump.sigma  # the blocks show only the bump itself
    there = _fast_noise(sums, _middle(search, search.calm_block), points // 2, spare)
    rougher = _fast_noise(sums, _middle(search, block), NEARBY * points, spare) / there
    least = min(here, search.calm * max(RAISED, rougher))
    beside = int(MASK * bump.sigma) + NEARBY * points // 2  # the bump's own noise is not its feet's
    front = _fast_noise(sums, int(bump.apex) - beside, NEARBY * points // 2, spare)
    rear = _fast_noise(sums, int(bump.apex) + beside, NEARBY * points // 2, spare)
    felt = min(least, search.calm * max(RAISED, min(front, rear) / there))
    return least, felt if its_own else max(felt, min(here, bump.rise / ROUGHEST))


@helper
def _nearby_noise(sums: Array, blocks: Array, block: int, search: Record, spare: Array) -> float:
    """That of the blocks about one. It counts in full as far as the fast noise has grown too."""
    near, count = _rank(blocks[max(block - NEARBY, 0) : block + NEARBY + 1], 0.5, MASKED, spare)
    usual: float = search.usual
    if count < NEARBY:
        return usual
    here = max(usual, LOCAL * near)
    if near > EVEN * usual and search.scatter > 0:
        middle, reach = _middle(search, block), NEARBY * search.block * search.spacing
        length = max(search.spacing // 2, 1)
        scatter = scatter_between(sums, middle - reach, middle + reach, length, spare)
        here = max(here, min(near, usual * scatter / search.scatter))
    return float(max(min(here, EVEN * near, max(search.spread, usual)), CALMEST * search.calm))


@helper
def noise_beside(
    sums: Array, curvature: Array, bump: Record, search: Record, spare: Array
) -> float:
    """Where the noise has just jumped, it shows on one side only. A side's curvature counts if it
    is high throughout, and if the fast noise has grown too: a neighbouring peak's has not."""
    spacing, most, reach = search.spacing, 0.0, (bump.end - bump.start) // 2
    for first in ((bump.start - reach) // spacing - SIDE, (bump.end + reach) // spacing):
        least = total = 0.0
        for k in range(first, first + SIDE, STRETCH):
            squares = _squares(curvature[max(k, 0) : max(k + STRETCH, 0)])
            least, total = min(least, squares) if k > first else squares, total + squares
        near = math.sqrt(total / SIDE)
        highest = min(THROUGHOUT * math.sqrt(least / STRETCH), GREATEST_JUMP * search.calm)
        if EVEN * search.calm < near < highest:
            scatter = scatter_between(sums, first * spacing, (first + SIDE) * spacing, 1, spare)
            if near * search.jitter < THROUGHOUT * search.usual * scatter:
                most = max(most, near)
    return JUMPED * most


@summing
def _squares(values: Array) -> float:
    total = 0.0
    for i in range(values.size):
        total += values[i] * values[i]
    return total


@helper
def _fast_noise(sums: Array, centre: int, half: int, spare: Array) -> float:
    half = max(half, 2 * MARGIN)
    return max(scatter_between(sums, centre - half, centre + half, 1, spare), TINY)
