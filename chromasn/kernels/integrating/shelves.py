"""Keep a peak from taking the hump that it stands on, or the floor of a dip beside it.

A tail keeps sinking towards the baseline. A side that levels out above it has met something else.
"""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.integrating.areas import area_between, baseline_at, net_signal
from chromasn.kernels.records import KNOTS, ON_HUMP
from chromasn.kernels.sums import apex_point, around, fast_noise, level_noise, mean_noise, smoothing

NEAREST = 2.6  # Gaussian widths from the apex, where a side may first have levelled out
FARTHEST = 4.5  # and up to which it is followed past a drop line
LOWEST = 0.012  # share of the height below which a shelf changes no area that matters
STRAIGHT, LEVEL = 0.06, 0.035  # its bend and its fall over a Gaussian width, as shares of that
AHEAD, REBOUND = 2.5, 0.09  # a rise of this share within so many Gaussian widths is a neighbour
STRIDES = 16  # of the walk, to its distance
LINGERS = 1.0  # at its rate of fall, a shelf would need this many times its distance to land
CHANCE = 4.0  # SDs by which it must lie above the baseline
ONWARD, KEEPS = 4.5, 0.5  # a hump keeps this share of its level, this many widths further out
FULL = 0.38  # its area, over its level and length: half for a slope, a quarter for a tail
ARCH = 0.03  # share of the area that a hump may hold above the line from shelf to shelf
UNDER = 0.08  # and that is left in the range for one which shows on both sides
MARGIN = 1.25  # times what a shelf would take off, which goes in the range
MATTERS = 0.05  # share of the area below which the lower baseline stands


@helper
def leave_shelves(sums: Array, raw: Array, noise: Array, peak: Record, may_lift: bool) -> bool:
    """Lift the baseline to the shelves on a peak's sides. The other reading goes in its range."""
    start, front = _shelf(raw, noise, peak, -1)
    end, rear = _shelf(raw, noise, peak, 1)
    if front == rear == 0:
        return False
    sure = min(front, rear) > 0
    foreign = may_lift and (sure or _goes_on(raw, peak, start if front else end))
    foreign &= (front == 0 or _stays_level(raw, peak, start)) and (
        rear == 0 or _stays_level(raw, peak, end)
    )
    if front == 0:
        start, front = _tangent(sums, peak, -1, end, rear)
    elif rear == 0:
        end, rear = _tangent(sums, peak, 1, start, front)
    whole = area_between(sums, peak, peak.start, peak.end)
    loss = whole - area_between(sums, peak, start, end) + (front + rear) / 2 * (end - start)
    if not (foreign and MATTERS * whole < loss < whole):
        peak.less = min(max(MARGIN * loss, peak.less), max(whole, 0.0))
        return False
    front, rear = front + baseline_at(peak, float(start)), rear + baseline_at(peak, float(end))
    for knot in range(KNOTS):
        peak.baseline[knot] = front + (rear - front) * knot / (KNOTS - 1)
    peak.start, peak.end, peak.less = start, end, ARCH * (whole - loss)
    peak.more = min(loss, UNDER * (whole - loss)) if sure else loss
    peak.bits |= ON_HUMP
    return True


@helper
def _shelf(sums: Array, noise: Array, peak: Record, side: int) -> tuple[int, float]:
    """Where a side levels out above the baseline, and how far above; 0 if it lands or turns up."""
    apex, limit = apex_point(peak), peak.end if side > 0 else peak.start
    half, step = smoothing(peak), max(int(peak.sigma / 2 + 0.5), 1)
    top, distance = net_signal(sums, peak, apex, half), int(NEAREST * peak.sigma) + 1
    room = max(side * (limit - apex), int(FARTHEST * peak.sigma))
    while distance <= min(room, sums.size - 2 - apex if side > 0 else apex):
        position = apex + side * distance
        level = net_signal(sums, peak, position, half)
        scatter = level_noise(noise, peak, 2 * half + 1, level) - mean_noise(
            noise, peak, 2 * half + 1
        )
        scatter += fast_noise(noise, peak, 2 * half + 1)
        if level < max(LOWEST * top, CHANCE * scatter):
            break
        inner = net_signal(sums, peak, position - side * step, half)
        outer = net_signal(sums, peak, position + side * step, half)
        # The baseline that was drawn may slope where the ground does not, or the other way.
        fall = min(
            inner - outer, max(-_rebound(sums, peak, position - side * step, 2 * side * step), 0.0)
        )
        fall = (fall + 2 * scatter) / (2 * step)
        bend, height = abs(inner - 2 * level + outer) * (peak.sigma / step) ** 2, top - level
        if _rebound(sums, peak, position, side * 2 * step) > REBOUND * height / 2:
            break
        flat = bend < STRAIGHT * height and fall * peak.sigma < LEVEL * height
        if flat and level > LINGERS * fall * distance:
            return position, level
        distance += max(step // 2, distance // STRIDES, 1)
    return limit, 0.0


@helper
def _stays_level(sums: Array, peak: Record, shelf: int) -> bool:
    """Whether a shelf is more than the floor of a wide valley."""
    height = net_signal(sums, peak, apex_point(peak), 0) - net_signal(sums, peak, shelf, 0)
    ahead = int(AHEAD * peak.sigma + 1) * (1 if shelf > peak.apex else -1)
    return _rebound(sums, peak, shelf, ahead) < REBOUND * height


@helper
def _rebound(sums: Array, peak: Record, position: int, ahead: int) -> float:
    """How far the trace rises ahead, beyond the slope from the other side to here."""
    half, mirrored = smoothing(peak), int(2 * peak.apex) - position
    here = around(sums, position, half)
    ground = (here - around(sums, mirrored, half)) / (position - mirrored) * ahead
    return around(sums, position + ahead, half) - here - max(ground, 0.0)


@helper
def _goes_on(sums: Array, peak: Record, shelf: int) -> bool:
    """Whether a shelf is wider than a small peak would be, and fuller than a slow tail."""
    side, half = 1 if shelf > peak.apex else -1, smoothing(peak)
    near = net_signal(sums, peak, int(shelf + side * ONWARD / 2 * peak.sigma), half)
    far = net_signal(sums, peak, int(shelf + side * ONWARD * peak.sigma), half)
    level = net_signal(sums, peak, shelf, half)
    first, last = (shelf, peak.end) if side > 0 else (peak.start, shelf)
    full = first >= last or area_between(sums, peak, first, last) > FULL * level * (last - first)
    return full and min(near, far) > KEEPS * level


@helper
def _tangent(sums: Array, peak: Record, side: int, shelf: int, level: float) -> tuple[int, float]:
    """Where a line from a shelf meets the other side, and how far above the baseline."""
    place = limit = peak.end if side > 0 else peak.start
    half = smoothing(peak)
    lift = min(
        max(net_signal(sums, peak, limit, half), 0.0), level
    )  # a hump goes on under a drop line
    position = int(peak.apex + side * NEAREST * peak.sigma)
    while side * (limit - position) > 0:
        net = max(net_signal(sums, peak, position, half), 0.0)
        if (net - level) / abs(position - shelf) < (lift - level) / abs(place - shelf):
            place, lift = position, net
        position += side * (half + 1)
    return place, lift
