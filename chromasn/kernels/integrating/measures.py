"""Area, apex, height and widths of peaks whose limits and baselines are set."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.integrating.areas import area_between, baseline_at, net_signal
from chromasn.kernels.records import CLIPPED, FUSED, SHOULDER, SKIMMED
from chromasn.kernels.sums import HALF_WIDTH, TINY, apex_point, fast_noise, mean_noise, point_noise

SHARES = 0.05, 0.1, 0.5, 0.7  # of the height, at which widths are measured
WIDEST_FIT = 1.2  # Gaussian widths each side of the apex; a parabola then reads 2 % low
LIMITS = 1.1  # the limits follow the noise too, which added this much in simulations
FIT = 2.2  # Gaussian widths over the fourth root of noise over height, where bias equals scatter
CENTRED = 6  # a fit is repeated until its apex moves by less than its half-length over this
AVERAGED = 1.5  # as FIT, over the square root, for the points averaged at a crossing
NEAREST = 0.25  # points; no crossing is taken to lie nearer to the apex
STEEPEST = 0.7, 1.2  # a side is steepest between these times its reach at 70 and at 50 %
SLOPE = 12  # a Gaussian width over the points on each side that give a slope
TALL, PLATEAU, FLAT_POINTS = 100, 0.99, 2.5  # SDs, share of the height and points of a clipped top
FLAT_TOP = 0.3  # share of the half-height width; a Gaussian is within 1 % of its top for 0.12


@kernel
def measure(signal: Array, sums: Array, noise: Array, peaks: Records) -> None:
    """Fill in the figures of each peak. `signal` has the same origin as `sums`."""
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.awaits_riders or peak.hidden:
            continue
        _area(sums, noise, peak)
        _apex(signal, sums, noise, peak)
        _widths(sums, noise, peak)
        _flat_top(sums, noise, peak)
        if peak.skimmed:
            peak.bits |= SKIMMED
        if (peak.fused and not peaks[i + 1].hidden) or (
            i > 0 and peaks[i - 1].fused and not peaks[i - 1].hidden
        ):
            peak.bits |= FUSED


@helper
def _area(sums: Array, noise: Array, peak: Record) -> None:
    span = peak.end - peak.start
    peak.area = area_between(sums, peak, peak.start, peak.end)
    variance = span * (peak.roughness * point_noise(noise, max(span / 2, 1.0))) ** 2
    peak.area_sd = LIMITS * math.sqrt(variance + span**2 * peak.baseline_variance)


@helper
def _top_noise(noise: Array, peak: Record) -> float:
    return math.hypot(fast_noise(noise, peak, 1), peak.top_noise)


@helper
def _apex(signal: Array, sums: Array, noise: Array, peak: Record) -> None:
    """Fit a parabola to the top, as widely as the noise makes worth its bias."""
    fast = _top_noise(noise, peak) / math.sqrt(peak.sigma + 1)  # a ripple averages out, too
    noisiness = max(fast_noise(noise, peak, int(peak.sigma) + 1), fast) / peak.rise
    half = max(int(peak.sigma * min(FIT * math.sqrt(math.sqrt(noisiness)), WIDEST_FIT) + 0.5), 1)
    half = min(half, (peak.end - peak.start) // 2)
    centre = min(max(apex_point(peak), peak.start + half), peak.end - half)
    peak.height = net_signal(sums, peak, centre, 0)
    if half < 1:
        return
    for _ in range(2 + int(2 * peak.sigma / half)):
        a, b, c = _parabola(signal, centre, half)
        middle = float(centre)
        a -= baseline_at(peak, middle)
        b -= (baseline_at(peak, middle + half) - baseline_at(peak, middle - half)) / (2 * half)
        shift = min(max(-b / (2 * c) if c < 0 else math.copysign(half, b), -half), half)
        if peak.bits & SHOULDER:  # it has no top of its own
            shift = 0.0
        peak.apex, peak.height = centre + shift, a + b * shift + c * shift**2
        moved = min(max(apex_point(peak), peak.start + half), peak.end - half)
        if abs(moved - centre) <= half // CENTRED:
            break
        centre = moved


@helper
def _parabola(signal: Array, centre: int, half: int) -> tuple[float, float, float]:
    """The least-squares a + bx + cx² through the points within `half` of `centre`."""
    count = 2 * half + 1
    spread = half * (half + 1) / 3
    total = slope = bend = 0.0
    for x in range(-half, half + 1):
        value = signal[centre + x]
        total, slope, bend = total + value, slope + x * value, bend + (x * x - spread) * value
    c = bend / (count * spread * (count**2 - 4) / 15)
    return total / count - c * spread, slope / (count * spread), c


@helper
def _crossing(
    sums: Array, peak: Record, share: float, side: int, half: int, within: float
) -> float:
    """How far from the apex the signal falls to a share of the height; NaN if not in the limits.

    It is known not to do so `within` this distance.
    """
    if math.isnan(within):
        return within
    level, limit = share * peak.height, peak.end if side > 0 else peak.start
    inner = apex_point(peak) + side * max(int(within) - 1, 0)
    above, stride = net_signal(sums, peak, inner, half), max(int(peak.sigma / 2), 1)
    while side * (limit - inner) > 0:
        outer = inner + side * min(stride, side * (limit - inner))
        net = net_signal(sums, peak, outer, half)
        if net >= level:
            inner, above = outer, net
        elif stride > half // 2 + 1:
            stride //= 2
        else:
            place = inner + (outer - inner) * max(above - level, 0.0) / max(above - net, TINY)
            return float(max(side * (place - peak.apex), NEAREST))
    return math.nan


@helper
def _widths(sums: Array, noise: Array, peak: Record) -> None:
    noisiness = _top_noise(noise, peak) / max(peak.height, TINY)
    half = int(peak.sigma * min(AVERAGED * math.sqrt(noisiness), 0.5))
    front = rear = 0.0
    for k in range(len(SHARES) - 1, -1, -1):  # downward, each from where the last was found
        peak.front[k] = front = _crossing(sums, peak, SHARES[k], -1, half, front)
        peak.rear[k] = rear = _crossing(sums, peak, SHARES[k], 1, half, rear)
    front, rear = peak.front[2], peak.rear[2]
    if math.isnan(front + rear):
        seen, most = rear if math.isnan(front) else front, HALF_WIDTH * peak.sigma
        front = rear = seen if seen < most else most
    peak.width = front + rear
    valleys = net_signal(sums, peak, peak.start, half), net_signal(sums, peak, peak.end, half)
    peak.valley = max(valleys)
    peak.width_base = _tangent(sums, peak, -1, half) + _tangent(sums, peak, 1, half)


@helper
def _tangent(sums: Array, peak: Record, side: int, half: int) -> float:
    """How far from the apex the steepest tangent of one side meets the baseline."""
    distances = peak.rear if side > 0 else peak.front
    if math.isnan(distances[2]):
        return math.nan
    reach, apex = max(int(peak.sigma / SLOPE), half, 1), apex_point(peak)
    steepest, intercept = 0.0, math.nan
    for distance in range(
        int(STEEPEST[0] * distances[-1]), int(STEEPEST[1] * distances[2]) + 2, (reach + 1) // 2
    ):
        inner = net_signal(sums, peak, apex + side * (distance - reach), half)
        outer = net_signal(sums, peak, apex + side * (distance + reach), half)
        slope = (inner - outer) / (2 * reach)
        if slope > steepest:
            steepest = slope
            intercept = side * (apex - peak.apex) + distance + (inner + outer) / (2 * slope)
    return intercept


@helper
def _is_level(sums: Array, peak: Record, front: float, rear: float) -> bool:
    """A noisy top may stay above its middle point as long as a plateau does, but not so near it."""
    ceiling = net_signal(sums, peak, apex_point(peak), 0) / PLATEAU**2
    for i in range(int(peak.apex - front) + 1, int(peak.apex + rear) + 1):
        if net_signal(sums, peak, i, 0) > ceiling:
            return False
    return bool(TALL * peak.top_noise < 2 * peak.height)


@helper
def _flat_top(sums: Array, noise: Array, peak: Record) -> None:
    """A detector at its limit gives a plateau, whose middle is taken as the apex."""
    if peak.height < TALL * mean_noise(noise, peak, 1):
        return
    share = PLATEAU * net_signal(sums, peak, apex_point(peak), 0) / peak.height
    front, rear = _crossing(sums, peak, share, -1, 0, 0.0), _crossing(sums, peak, share, 1, 0, 0.0)
    if front + rear > max(FLAT_TOP * peak.width, FLAT_POINTS) and _is_level(
        sums, peak, front, rear
    ):
        peak.bits |= CLIPPED
        peak.more += peak.area * (front + rear) / peak.width
        peak.apex += (rear - front) / 2
        peak.height = net_signal(sums, peak, apex_point(peak), 0)
        _widths(sums, noise, peak)
