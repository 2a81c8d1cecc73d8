"""Compare a lone peak's baseline with the slope of the trace on each side of it."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.records import KNOTS, SKIMMED
from chromasn.kernels.sums import fast_noise, mean_noise, outward

BLOCK = 0.7  # Gaussian widths in each of the means that give the slopes
CHANCE = 4.0  # SDs of such a mean by which noise may part them
SUDDEN = 0.45  # the area that a step under a peak may move, over its height and the peak's length
PLAIN = 0.2  # share of the peak's height from which a step is surely more than uneven ground
ARCH = 0.3  # share of the area under an arch that stays in doubt


@helper
def follow_ground(sums: Array, noise: Array, peak: Record) -> None:
    """A straight baseline arches as the ground on both sides does. One that is steeper than that
    ground hides a step or the edge of a dip, and where that lies is in doubt."""
    length, span = int(BLOCK * peak.sigma) + 1, peak.end - peak.start
    if peak.start < 3 * length or peak.end + 3 * length >= sums.size - 1:
        return
    front, before = _slopes(sums, peak.start, length, -1)
    rear, after = _slopes(sums, peak.end, length, 1)
    first, last = peak.baseline[0], peak.baseline[KNOTS - 1]
    chord, chance = (last - first) / span, CHANCE * mean_noise(noise, peak, length) / length
    fast = CHANCE * fast_noise(noise, peak, length) / length  # an arch is itself slow wander
    bend = (front - rear - 2 * fast) / (span + 2 * length)
    if not peak.bits & SKIMMED:  # a peak's own tails slope like an arch, but do not bend like one
        bend = min(bend, (before - front + rear - after - 2 * fast) / length)
    arch = bend * span**2 / 2 - 4 * (peak.baseline[KNOTS // 2] - (first + last) / 2)
    if bend > 0 and arch > 0 and rear < chord < front:
        for knot in range(KNOTS):
            x = knot / (KNOTS - 1)
            peak.baseline[knot] += arch * x * (1 - x)
        doubt = ARCH * arch * span / 6
    else:
        steeper = max(chord - max(before, after), min(before, after) - chord) - chance
        step = max(steeper, 0.0) * span
        doubt = SUDDEN * step * span * min(step / (PLAIN * peak.rise), 1.0) ** 2
    peak.less, peak.more = peak.less + doubt, peak.more + doubt


@helper
def _slopes(sums: Array, limit: int, length: int, side: int) -> tuple[float, float]:
    """Of the trace just beyond a limit, and a little further out."""
    near, step = outward(sums, limit, length, side), side * length
    middle, far = (
        outward(sums, limit + step, length, side),
        outward(sums, limit + 2 * step, length, side),
    )
    return (middle - near) / step, (far - middle) / step
