"""Make one peak of a ragged one, as an unsteady spray gives, whose top is a row of bumps.

A peak's logarithm is nearly a parabola, and its tail's a line. So third differences of the
logarithm show how ragged it is, whatever the level and however the trace was smoothed.
"""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.finding.linking import NARROWER, SURE
from chromasn.kernels.finding.outline import read_outline
from chromasn.kernels.ranks import quantile
from chromasn.kernels.sums import apex_point, around, point_noise

NARROW = 0.7  # share of an outline's Gaussian width below which a bump cannot have shaped it
REACH = 3.5  # Gaussian widths from its middle, within which a bump stands on it
TOWERS = 1.6  # times its height, which no bump of its own has
RAGGED = 8.0  # SDs of its raggedness that the tallest of its bumps may have
BORROWED = 1.5  # times the outline's own curvature that such a bump may owe to it
MOST_RAGGED = 0.35  # a relative SD that no spray has: such an outline is a crowd of peaks
STANDS, SPIKY = 0.7, 2.0  # a bump with this share of its level, and more points, is on the ground
SIDES = 4.0  # times that of its smoother side, beyond which the raggedness is that of true peaks
SMOOTHED = 15.0  # and times that from point to point, most of which smoothing may have taken
SAMPLES = 16  # third differences
QUANTILE, THIRD = 0.4, 2.35  # one that a lone rider leaves alone; its value for white noise of SD 1
LAG = 0.4  # Gaussian widths; at a longer lag, the peak's own tailing would count
USUAL = 0.3  # share of the height at which the baseline's own noise is allowed for
MOST_WAVERING = 0.05  # more than this is a peak's own shape, or noise that its top shows anyway
SHARED = 0.6  # the variance of an area over that of its points, times its Gaussian width in lags


@helper
def join_ragged(
    sums: Array, noise: Array, search: Record, spare: Array, peaks: Records, i: int
) -> None:
    """Drop the bumps that are noise on the outline about peak `i`, which takes the outline's shape
    unless another peak has a share in it."""
    peak, outline = peaks[i], search.outline
    if peak.dropped or not read_outline(sums, search, peak):
        return
    outline.noise = point_noise(noise, 1.0) / (USUAL * outline.height)
    is_noise, (first, last) = _is_noise(sums, peak, search, spare), _members(peaks, i, outline)
    if first == last or (not is_noise and NARROWER * peak.sigma < outline.sigma):  # a true rider
        return
    shared = False
    for k in range(first, last):
        bump = peaks[k]
        if k != i and not bump.dropped:
            bump.dropped = _is_noise(sums, bump, search, spare)
            wide = NARROWER * bump.sigma > outline.sigma or bump.rise > outline.height / 2
            shared |= wide and not bump.dropped and outline.start < bump.apex < outline.end
    peak.dropped = is_noise and shared
    if not shared:
        _take_outline(sums, peak, search, spare)


@helper
def _take_outline(sums: Array, peak: Record, search: Record, spare: Array) -> None:
    outline = search.outline
    if peak.sigma < NARROW * outline.steepest:
        peak.apex, peak.sigma, peak.rise = outline.apex, outline.steepest, outline.height
        peak.apparent_area, peak.score = outline.height * outline.sigma, max(peak.score, SURE)
        peak.summit, peak.obvious, peak.blurred = True, True, False
    lag = int(LAG * outline.sigma + 1)
    ragged = SMOOTHED * _raggedness(sums, outline.start, outline.end, 1, search.floor, spare)
    ragged = min(ragged, _raggedness(sums, outline.start, outline.end, lag, search.floor, spare))
    variance = max(ragged**2 - outline.noise**2, 0.0) * SHARED * lag / outline.sigma
    peak.wavers = min(math.sqrt(variance), MOST_WAVERING)


@helper
def _members(peaks: Records, i: int, outline: Record) -> tuple[int, int]:
    """The range of peaks on an outline; none if one towers over it, as on a baseline's swell."""
    first, last, reach = i, i + 1, REACH * outline.sigma
    while first > 0 and peaks[first - 1].apex > outline.apex - reach:
        first -= 1
    while last < peaks.size and peaks[last].apex < outline.apex + reach:
        last += 1
    for k in range(first, last):
        if peaks[k].rise > TOWERS * outline.height:
            return i, i
    return first, last


@helper
def _is_noise(sums: Array, bump: Record, search: Record, spare: Array) -> bool:
    outline = search.outline
    if bump.sigma > NARROW * outline.steepest:
        return False
    lag, share = int(min(bump.sigma, LAG * outline.sigma) + 1), bump.sigma / outline.sigma
    level = max(around(sums, apex_point(bump), lag) - search.floor, 0.0)
    if bump.rise > STANDS * level and bump.sigma > SPIKY:
        return False
    # Lower down, counts are more ragged.
    level = min(math.sqrt(level * max(level, outline.height / 2)), outline.height)
    chance = RAGGED * _noisiness(sums, search, lag, spare) * level
    bend = max(1 - ((bump.apex - outline.apex) / outline.sigma) ** 2, 0.0) * share**2
    return bool(bump.rise < chance + min(BORROWED * bend * outline.height, chance))


@helper
def _noisiness(sums: Array, search: Record, lag: int, spare: Array) -> float:
    """An outline's raggedness, as far as that is noise: fused peaks are smooth from point to
    point, and on their outer sides."""
    outline, ground = search.outline, search.floor
    ragged = _raggedness(sums, outline.start, outline.end, lag, ground, spare)
    fast = _raggedness(sums, outline.start, outline.end, 1, ground, spare) - outline.noise
    beyond, lag = outline.sigma / 2, max(min(lag, int(outline.sigma / SIDES + 0.5)), 1)
    front = _raggedness(sums, outline.start - beyond, outline.front + lag, lag, ground, spare)
    rear = _raggedness(sums, outline.rear - lag, outline.end + beyond, lag, ground, spare)
    return min(ragged, SIDES * min(front, rear), SMOOTHED * fast) * (ragged < MOST_RAGGED)


@helper
def _raggedness(
    sums: Array, start: float, end: float, lag: int, ground: float, spare: Array
) -> float:
    """The relative SD of the points of a stretch about a smooth peak."""
    first, last, count = int(start), int(end) + 2 - 3 * lag, 0
    for i in range(first, last, max(last - first, 0) // SAMPLES + 1):
        a, b = around(sums, i, 0) - ground, around(sums, i + lag, 0) - ground
        c, d = around(sums, i + 2 * lag, 0) - ground, around(sums, i + 3 * lag, 0) - ground
        if min(a, b, c, d) > 0:
            ratio = d / a * (b / c) ** 3
            spare[count], count = max(ratio, 1 / ratio), count + 1
    return math.log(quantile(spare, count, QUANTILE)) / THIRD if count else 0.0
