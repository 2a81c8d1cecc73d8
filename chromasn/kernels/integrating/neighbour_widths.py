"""A faint peak's limits follow its noise, which adds to its error. Clear neighbours steady them.

Neighbours in one run mostly have a like shape. They count as far as they agree with each other
and with the faint peak itself, so a peak of another width keeps its own limits.
"""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.integrating.feet import FLAT
from chromasn.kernels.integrating.tails import HIGHEST, follow_tail
from chromasn.kernels.sums import around

CLEAR = 50.0  # the score from which a peak shows its own shape
FAINT = 9.0  # and the score at which its reach is uncertain by the next share
DOUBT = 0.35
GAUSSIAN = 2.9  # widths to the limit, which a lone faint peak leans towards
LEAN = 0.6  # how far, at most
SHORTER = 0.88  # share of a clear peak's reach that a faint one of its shape would be given
LONE_SPREAD = 0.02  # the variance of the logarithms of reaches, where one neighbour cannot show it
TRIM = 0.08  # share of a reach that holds more noise than peak, once the shape is known
NEIGHBOURS = 2  # on each side
FARTHEST = 12  # peaks that are searched for them


@helper
def steady_limits(sums: Array, noise: Array, peaks: Records) -> None:
    """Uses `front[0]` and `rear[0]` for the logarithm of each clear peak's reach."""
    for i in range(peaks.size):
        peak = peaks[i]
        peak.front[0] = peak.rear[0] = math.nan
        if peak.score >= CLEAR and _is_alone(peaks, i):
            level = around(sums, peak.start, int(peak.sigma))
            slope = (around(sums, peak.end, int(peak.sigma)) - level) / (peak.end - peak.start)
            level += slope * (peak.apex - peak.start)
            for side in (-1, 1):
                room = int(side * ((peak.end if side > 0 else peak.start) - peak.apex))
                reach = follow_tail(sums, noise, peak, side, room, level, slope, HIGHEST)
                (peak.rear if side > 0 else peak.front)[0] = math.log(SHORTER * max(reach, 1))
    for i in range(peaks.size):
        peak = peaks[i]
        if peak.score < CLEAR and _is_alone(peaks, i):
            before = min(peaks[i - 1].end + int(peak.sigma), peak.start) if i else 0
            after = sums.size - 2
            if i + 1 < peaks.size:
                after = max(peaks[i + 1].start - int(peak.sigma), peak.end)
            peak.start = max(int(peak.apex - _reach(peaks, i, -1) + 0.5), before)
            peak.end = min(int(peak.apex + _reach(peaks, i, 1) + 0.5), after)


@helper
def _is_alone(peaks: Records, i: int) -> bool:
    peak: Record = peaks[i]
    joined = peak.fused or peak.skimmed or peak.awaits_riders or (i > 0 and peaks[i - 1].fused)
    return not joined and peak.front_foot == FLAT and peak.rear_foot == FLAT


@helper
def _reach(peaks: Records, i: int, side: int) -> float:
    peak = peaks[i]
    doubt = min(FAINT / peak.score, 1.0)
    own = max(side * ((peak.end if side > 0 else peak.start) - peak.apex), 1.0)
    own = math.log(own + (GAUSSIAN * peak.sigma - own) * LEAN * doubt)
    count, total, squares = 0, 0.0, 0.0
    for way in (-1, 1):
        k, wanted = i + way, count + NEIGHBOURS
        while 0 <= k < peaks.size and abs(k - i) <= FARTHEST and count < wanted:
            offset = (peaks[k].rear if side > 0 else peaks[k].front)[0] - own
            if not math.isnan(offset):
                count, total, squares = count + 1, total + offset, squares + offset * offset
            k += way
    if count:
        mean = total / count
        spread = (squares - total * mean) / (count - 1) if count > 1 else LONE_SPREAD
        variance = DOUBT * DOUBT * doubt
        trust = variance / (variance + spread + mean * mean / 2)
        own += (mean - TRIM * doubt) * trust
    return max(math.exp(own), 2.0)
