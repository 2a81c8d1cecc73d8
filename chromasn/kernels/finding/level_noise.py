"""Noise that grows with the signal, as that of ion counts, a spray or a flame does.

It is measured by fourth differences, to which the smooth outline of a peak adds little.
"""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.finding.pyramid import WHITE_GAIN
from chromasn.kernels.ranks import quantile
from chromasn.kernels.sums import apex_point, around, fast_noise, unsigned

# Points count above the first. Where they stand higher above the second than the third, their noise
# is scaled down to that height, or a tall neighbour's would hide a small peak.
Levels = tuple[float, float, float]
ANY_LEVEL = -math.inf, 0.0, math.inf
HIGHER = 1.3  # times a bump's own height, for the noise on its top

FOURTH_MEDIAN = 5.64  # the median size of a fourth difference of white noise of unit SD
SAMPLES, LEAST_SAMPLES = 40, 5  # differences in a median, which is then good to a quarter
NEARBY = 16  # means on each side of a bump that show the noise at its place and level
CHANCE = 1.5  # times the usual scatter, which a place may have by chance
CORRELATED = 1.6  # a spray's noise is slow, so that fourth differences miss part of it
TOP, LEAST_TOP = 1.2, 4  # Gaussian widths, and points, on each side of an apex that form its top
TOP_CHANCE = 2.5  # as CHANCE, for the few points of a top
OUTLINE = 0.4  # what a Gaussian's own outline adds to the scatter, in heights over widths⁴
ROUGHEST_TOP = 0.3  # share of the height; a rougher top is several peaks
RIPPLE = 0.2  # share of a peak's height below which a row of bumps on it is its noise
SMOOTHED = 10.0  # such a bump over the scatter that fourth differences show of slow noise
RIPPLES, CROWDED = 3, 6.0  # such a row: so many, no more than this many Gaussian widths apart
NARROWER, REACH = 2.5, 2.5  # how much narrower than the peak they are, and within how many widths


@helper
def _differences(
    sums: Array, first: int, last: int, length: int, levels: Levels, spare: Array
) -> int:
    """Put in `spare` those of means of `length` points at these levels, and count them."""
    floor, ground, top = levels
    first, last = max(first, 2 * length), min(last, sums.size - 1 - 3 * length)
    count, stride = 0, max((last - first) // SAMPLES + 1, length)
    scale, third = 1 / (FOURTH_MEDIAN * length), 1 / (3 * length)
    for k in range((last - first) // stride + 1):
        i = first + k * stride
        # The fourth difference of five means is the fifth of their running sums.
        outer = sums[unsigned(i + 3 * length)] - sums[unsigned(i - 2 * length)]
        inner = sums[unsigned(i + 2 * length)] - sums[unsigned(i - length)]
        middle = sums[unsigned(i + length)] - sums[unsigned(i)]
        difference, level = scale * abs(outer - 5 * inner + 10 * middle), inner * third
        if level - ground > top:
            difference *= top / (level - ground)
        spare[unsigned(count)] = difference
        count += level > floor
    return count


@helper
def _beyond(differences: Array, count: int, usual: float) -> float:
    """The SD that their median shows beyond the usual. Mostly there is none, which is quick."""
    above = 0
    for k in range(count):
        above += differences[k] > usual
    if count < LEAST_SAMPLES or 2 * above < count:
        return 0.0
    return math.sqrt(max(quantile(differences, count, 0.5) ** 2 - usual**2, 0.0))


@helper
def scatter_between(sums: Array, first: int, last: int, length: int, spare: Array) -> float:
    """The SD of means of `length` points; 0 if there are too few."""
    count = _differences(sums, first, last, length, ANY_LEVEL, spare)
    return quantile(spare, count, 0.5) if count >= LEAST_SAMPLES else 0.0


@helper
def usual_scatter(sums: Array, search: Record, spare: Array) -> float:
    """Of the whole trace, in means that are half as long as the scale's spacing."""
    length = max(search.spacing // 2, 1)
    return float(
        min(
            scatter_between(sums, search.first, search.last, length, spare),
            search.spread,
        )
    )


@helper
def noise_at_level(sums: Array, bump: Record, search: Record, spare: Array) -> float:
    """The curvature's noise, beyond the usual, near a bump and as high up as it stands.

    A true peak stands on the baseline, so its own noise is not held against it.
    """
    length, apex = max(search.spacing // 2, 1), apex_point(bump)
    reach = max(NEARBY * length, bump.end - bump.start)
    lowest = min(around(sums, apex - reach, length), around(sums, apex + reach, length))
    beneath = around(sums, apex, length // 2) - bump.rise
    floor = (lowest + beneath) / 2 if beneath - lowest > bump.rise / 2 > 0 else -math.inf
    top = HIGHER * max(beneath + bump.rise - lowest, abs(bump.rise))
    count = _differences(sums, apex - reach, apex + reach, length, (floor, lowest, top), spare)
    excess = _beyond(spare, count, CHANCE * search.scatter)
    return float(CORRELATED * WHITE_GAIN * excess * math.sqrt(length / search.spacing))


@helper
def _excess(sums: Array, noise: Array, peak: Record, centre: int, half: int, spare: Array) -> float:
    """The SD of the points about a place on a peak, beyond that of the baseline."""
    half = max(half, LEAST_TOP)
    count = _differences(sums, centre - half, centre + half, 1, ANY_LEVEL, spare)
    return _beyond(spare, count, TOP_CHANCE * fast_noise(noise, peak, 1))


@helper
def set_top_noise(sums: Array, noise: Array, peak: Record, spare: Array) -> None:
    excess = _excess(sums, noise, peak, apex_point(peak), int(TOP * peak.sigma), spare)
    excess = max(excess - OUTLINE * peak.rise / peak.sigma**4, 0.0)
    peak.top_noise = min(excess, ROUGHEST_TOP * peak.rise)


@helper
def ripple_height(
    sums: Array, noise: Array, peak: Record, centre: int, half: int, spare: Array
) -> float:
    """The tallest bump that the noise on a peak may make, even if the trace was smoothed."""
    return SMOOTHED * _excess(sums, noise, peak, centre, half, spare)


@helper
def drop_ripples(sums: Array, noise: Array, spare: Array, peaks: Records, i: int) -> None:
    """Low bumps on a peak are its noise if it is rough between them, or if they crowd over it."""
    peak, first, last = peaks[i], i, i + 1
    while first > 0 and peak.apex - peaks[first - 1].apex < REACH * peak.sigma:
        first -= 1
    while last < peaks.size and peaks[last].apex - peak.apex < REACH * peak.sigma:
        last += 1
    count, widths, heights, front, rear = 0, 0.0, 0.0, math.inf, 0.0
    for k in range(first, last):
        if _is_ripple(peaks[k], peak):
            count, widths, heights = count + 1, widths + peaks[k].sigma, heights + peaks[k].rise
            front, rear = min(front, peaks[k].apex), peaks[k].apex
    if count:
        tallest = ripple_height(sums, noise, peak, int(peak.apex), int(TOP * peak.sigma), spare)
        if count >= RIPPLES and (rear - front) / (count - 1) < CROWDED * widths / count:
            tallest = max(tallest, RIPPLES * heights / count)
        for k in range(first, last):
            peaks[k].dropped |= _is_ripple(peaks[k], peak) and peaks[k].rise < tallest


@helper
def _is_ripple(bump: Record, peak: Record) -> bool:
    level = math.exp(-(((bump.apex - peak.apex) / peak.sigma) ** 2) / 2)
    low = bump.rise < RIPPLE * peak.rise * math.sqrt(level)  # as the noise of counts grows
    return bool(low and NARROWER * bump.sigma < peak.sigma)
