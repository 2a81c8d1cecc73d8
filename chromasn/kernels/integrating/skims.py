"""The tail of a large peak beneath a small one, as an exponential that levels out."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.sums import mean_noise, outward

# The place and level of its inner end; the distance and the fall to its outer end; its decay
# over that distance, as a natural logarithm: 0 for a straight line, and negative for an arch.
Tail = tuple[float, float, float, float, float]

BLOCK = 0.6  # Gaussian widths of the rider, over which each level of the tail is averaged
SLOWEST, FASTEST = -2.0, 14.0  # decays; beyond them, three levels do not fix the curve
HALVINGS = 16  # of that range, which leave an error far below the noise
CHANCE = 7.0  # SDs of a level that a bend must have to count half: three of its own
STRAIGHT = 1e-6  # a decay below this is none


@helper
def block_length(rider: Record) -> int:
    return max(int(BLOCK * rider.sigma + 0.5), 1)


@helper
def fit_tail(sums: Array, noise: Array, rider: Record, inner: int, outer: int, room: int) -> Tail:
    """Through two levels on the parent's side of `inner`, and one within `room` beyond `outer`."""
    side, length = 1 if outer > inner else -1, block_length(rider)
    length = max(min(length, (inner + 1 if side > 0 else sums.size - 1 - inner) // 2), 1)
    last = max(min(length, room), 1)
    near, far = outward(sums, inner, length, -side), outward(sums, outer, last, side)
    place = inner - side * (length - 1) / 2
    distance, fall = outer + side * (last - 1) / 2 - place, near - far
    if not 0 <= inner - side * length < sums.size - 1:
        return place, near, distance, fall, 0.0
    share = length / abs(distance)
    bend = outward(sums, inner - side * length, length, -side) - near - fall * share
    bend *= bend**2 / (bend**2 + (CHANCE * mean_noise(noise, rider, length)) ** 2)
    return place, near, distance, fall, _decay(share, share + bend / fall) if fall > 0 else 0.0


@helper
def _decay(share: float, rise: float) -> float:
    """At which the curve, this share of its length further in, is higher by `rise` falls."""
    low, high = SLOWEST, FASTEST
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if -_fallen(-share, middle) < rise else (low, middle)
    return (low + high) / 2


@helper
def _fallen(share: float, decay: float) -> float:
    return share if abs(decay) < STRAIGHT else math.expm1(-decay * share) / math.expm1(-decay)


@helper
def tail_at(tail: Tail, position: float) -> float:
    place, level, distance, fall, decay = tail
    return level - fall * _fallen((position - place) / distance, decay)


@helper
def tail_beyond(tail: Tail, position: int, ground: float) -> float:
    """The tail's area from a position on, above the level that it falls to or else `ground`."""
    _, level, distance, fall, decay = tail
    if decay > STRAIGHT:
        ground = max(ground, level + fall / math.expm1(-decay))
    ground = min(ground, level - fall)
    return (tail_at(tail, float(position)) - ground) * abs(distance) / max(decay, 1.0)
