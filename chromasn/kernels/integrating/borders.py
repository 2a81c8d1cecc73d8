"""Divide two neighbours: by a drop line while that is fair to both, or else by a skim."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.integrating.feet import FLAT, OPEN
from chromasn.kernels.integrating.neighbour_widths import CLEAR
from chromasn.kernels.integrating.skims import Tail, block_length, fit_tail, tail_at, tail_beyond
from chromasn.kernels.integrating.tails import RIDER_FOOT
from chromasn.kernels.integrating.valleys import valley
from chromasn.kernels.sums import (
    GAUSSIAN_AREA,
    apex_point,
    around,
    level_noise,
    mean_noise,
    smoothing,
)

UNFAIR = 0.05  # share of a small peak's area that a drop line may add from its neighbour's tail
CHANCE = 4.0  # SDs by which that tail must stand above the ground, to be more than noise
LOWER, MINOR = (
    0.7,
    0.15,
)  # shares of its neighbour's height below which a peak may ride, or is minor
SMALLER = 3.0  # a taller one may ride if it is this many times smaller or narrower
DWARFED, DWARFED_TALL = 4.0, 8.0  # times narrower, at which a peak (or a far taller one) rides
SLOW, FAST = 0.3, 0.9  # a tail's decay in a rider's Gaussian width; the second, if that is minor
BURIED = 0.5  # share of a peak's height that the tail beneath it must have, for a tangent skim
CUTS = 0.02  # share of it by which the tail may pass above the valley
PERSISTS = 0.2  # and that it must still have past the peak, which a Gaussian side has not
SPENT = 0.1  # a share below which there is no tail left, some way further on
NEAREST_FOOT = 2.4  # Gaussian widths from its apex, within which a rider hides the tail
AT_FOOT = 0.3  # share of its height that a rider has there at most; a Gaussian has 0.06
FLANK = 1.5  # and from the parent's apex, beyond which its side decays like a tail
CORE = 5.5  # and within which a peak of a like width is fused with it
PARENT_FOOT = 2.0  # where a parent ends for now, while its riders are measured
BEYOND = 4, 13  # Gaussian widths between which the trace beyond a rider is at its lowest
FRONT = 0.4  # a peak's area before a valley, over its width and its own height there


@helper
def meet(sums: Array, noise: Array, left: Record, right: Record, may_skim: bool) -> None:
    """Settle the border of two neighbours, unless there is baseline between them."""
    feet = left.rear_foot, right.front_foot
    gap = (left.sigma + right.sigma) / (2 if min(feet) == FLAT else 1)
    if max(feet) != OPEN and right.start - left.end > gap:
        return
    if may_skim and (_rides(sums, noise, right, left, 1) or _rides(sums, noise, left, right, -1)):
        return
    left.end = right.start = valley(sums, left, right, True)
    left.fused = True


@helper
def _rides(sums: Array, noise: Array, peak: Record, parent: Record, side: int) -> bool:
    """Make a peak the rider of its neighbour, if it is one. It lies on this side of the parent."""
    outer = _lowest_beyond(sums, peak, side)
    beyond = around(sums, outer, smoothing(peak))
    height = around(sums, apex_point(peak), smoothing(peak)) - beyond
    tall = around(sums, apex_point(parent), smoothing(parent)) - beyond
    smaller, minor = SMALLER * peak.apparent_area < parent.apparent_area, height < MINOR * tall
    lesser = smaller or height < LOWER * tall or SMALLER * peak.sigma < parent.sigma
    if not lesser or side * (outer - peak.apex) < 1:
        return False
    low = valley(sums, parent, peak, False) if side > 0 else valley(sums, peak, parent, False)
    inner, room = _inner_foot(peak, parent, side, low)
    tail, shows = fit_tail(sums, noise, peak, inner, outer, 1), room > NEAREST_FOOT
    gain = _gain(sums, noise, peak, parent, tail, low) if room > 1 else 0.0
    fits = gain > 0 and _passes_below(sums, noise, peak, tail, low, height)
    fits = fits and _is_as_narrow(sums, peak, tail, side)
    unfair = shows and fits and _is_unfair(peak, tail, gain, minor or 2 * peak.sigma < parent.sigma)
    past = around(sums, int(peak.apex + side * CORE * peak.sigma), smoothing(peak)) - beyond
    unfair = unfair and not _is_beside(peak, parent, minor, past < SPENT * height)
    buried = fits and _is_buried(sums, peak, parent, tail, height)
    narrow = around(sums, int(peak.apex + side * parent.sigma / 2), 0) - beyond < height / 2
    dwarfed = _is_dwarfed(peak, parent) and ((shows and narrow) or buried or room <= 1)
    landed = (peak.front_foot if side > 0 else peak.rear_foot) == FLAT
    if landed and smaller and not (unfair and peak.score > CLEAR):  # its flanks will do
        _carry(peak, parent, side, peak.start if side > 0 else peak.end)
    elif unfair or dwarfed or (buried and minor and smaller):
        peak.skimmed, peak.is_tangent, peak.parents = True, not shows, peak.parents + side
        _carry(peak, parent, side, inner if shows else low)
        note_rider(parent, peak)
    else:
        gain = max(min(gain, height * peak.sigma), 0.0)
        peak.less, parent.more = peak.less + gain, parent.more + gain
        return False
    return True


@helper
def _lowest_beyond(sums: Array, peak: Record, side: int) -> int:
    """The lowest place, as another peak may follow."""
    place, lowest = 0, math.inf
    for widths in range(*BEYOND):
        position = min(max(int(peak.apex + side * widths * peak.sigma + 0.5), 0), sums.size - 2)
        level = around(sums, position, smoothing(peak))
        if level < lowest:
            place, lowest = position, level
    return place


@helper
def _inner_foot(peak: Record, parent: Record, side: int, low: int) -> tuple[int, float]:
    """Where the parent's tail is read, and the Gaussian widths of room that the peak has there.

    Without room for its foot, that is just short of the valley at `low`.
    """
    nearest = FLANK * parent.sigma + 2 * block_length(peak)
    room = min((side * (peak.apex - parent.apex) - nearest) / peak.sigma, RIDER_FOOT)
    if room > NEAREST_FOOT:
        return int(peak.apex - side * room * peak.sigma + 0.5), room
    short = max(peak.sigma, min(parent.sigma, side * (low - parent.apex) - nearest))
    return low - side * int(short / 2 + 1), room


@helper
def _ground(sums: Array, parent: Record, side: int) -> float:
    """The level at a parent's foot, away from its rider."""
    return around(sums, parent.start if side > 0 else parent.end, smoothing(parent))


@helper
def _gain(sums: Array, noise: Array, peak: Record, parent: Record, tail: Tail, low: int) -> float:
    """The area of the parent's tail that a drop line at `low` gives a peak, less what it takes."""
    inner, level, distance, fall, _ = tail
    ground = _ground(sums, parent, 1 if distance > 0 else -1)
    level -= min(ground, level - fall)
    if level < CHANCE * level_noise(noise, peak, block_length(peak), level):
        return 0.0
    low = max(low, int(inner)) if distance > 0 else min(low, int(inner))
    own = max(around(sums, low, smoothing(peak)) - tail_at(tail, float(low)), 0.0)
    return float(tail_beyond(tail, low, ground) - FRONT * own * peak.sigma)


@helper
def _passes_below(
    sums: Array, noise: Array, peak: Record, tail: Tail, low: int, height: float
) -> bool:
    """Whether a tail stays under the valley. A Gaussian side falls faster than any exponential."""
    inner, _, distance, _, _ = tail
    above = tail_at(tail, float(low)) - around(sums, low, smoothing(peak))
    slack = CUTS * height + CHANCE * mean_noise(noise, peak, block_length(peak))
    return bool(above <= slack or (low - inner) * distance <= 0)


@helper
def _is_as_narrow(sums: Array, peak: Record, tail: Tail, side: int) -> bool:
    """As it seemed. If not, the parent's side has hidden its front, and the tail was read on it."""
    foot = int(peak.apex + side * NEAREST_FOOT * peak.sigma + 0.5)
    top = around(sums, apex_point(peak), smoothing(peak)) - tail_at(tail, peak.apex)
    return around(sums, foot, smoothing(peak)) - tail_at(tail, float(foot)) < AT_FOOT * top


@helper
def _is_buried(sums: Array, peak: Record, parent: Record, tail: Tail, height: float) -> bool:
    """Whether most of a peak's height is the tail, which goes on past it."""
    _, level, distance, fall, _ = tail
    side, beyond = 1 if distance > 0 else -1, level - fall
    past = int(peak.apex + side * max(RIDER_FOOT * peak.sigma, FLANK * parent.sigma))
    left = around(sums, past, smoothing(peak)) - min(beyond, _ground(sums, parent, side))
    return bool(left > PERSISTS * height and tail_at(tail, peak.apex) - beyond > BURIED * height)


@helper
def _is_unfair(peak: Record, tail: Tail, gain: float, minor: bool) -> bool:
    """Between peaks of one shape a drop line is the custom, so only a slow tail is skimmed."""
    _, _, distance, _, decay = tail
    slow = 0 < decay * peak.sigma < (FAST if minor else SLOW) * abs(distance)
    return bool(slow and gain > UNFAIR * GAUSSIAN_AREA * peak.rise * peak.sigma)


@helper
def _is_beside(peak: Record, parent: Record, minor: bool, spent: bool) -> bool:
    """Whether a peak is so near one of a like size that it meets that one's side, not its tail.

    There it looks too small and narrow, which is allowed for if the trace is `spent` past it.
    """
    alike = 2 * peak.sigma > parent.sigma and peak.rise > MINOR * parent.rise
    alike |= spent and not minor and SMALLER * peak.sigma > parent.sigma
    return bool(alike and abs(peak.apex - parent.apex) < CORE * parent.sigma)


@helper
def _is_dwarfed(peak: Record, parent: Record) -> bool:
    times = DWARFED if peak.rise < SMALLER * parent.rise else DWARFED_TALL
    return bool(times * peak.sigma < parent.sigma)


@helper
def _carry(peak: Record, parent: Record, side: int, limit: int) -> None:
    """Set the limit of a rider that faces its parent, and make the parent wait."""
    parent.carries = parent.awaits_riders = True
    edge = int(parent.apex + side * PARENT_FOOT * parent.sigma)
    if side > 0:
        peak.start, parent.end = limit, min(edge, limit)
    else:
        peak.end, parent.start = limit, max(edge, limit)


@helper
def note_rider(parent: Record, rider: Record) -> None:
    """A parent reaches at least as far as its riders."""
    side = int(rider.apex > parent.apex)
    parent.carried[side] = max(parent.carried[side], abs(rider.apex - parent.apex) + rider.sigma)
