"""How far another defensible baseline or division would move an area: `less` and `more`."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, Records, helper
from chromasn.kernels.integrating.areas import area_between, net_signal
from chromasn.kernels.records import CUT_OFF, KNOTS, SKIMMED
from chromasn.kernels.sums import apex_point, smoothing

OVERLAP = 0.6  # the area that may lie across a drop line, over its length and the Gaussian width
MOST, FILLED = 0.7, 6  # share of an area in doubt at a full valley, and the power of its height
UNSEEN = 1.5  # likewise beyond the end of the run, where a tail may go on
CURVE = 0.2  # the area in doubt under a curved baseline, over its sag and its length
TAILS = 0.002  # share of any area that may lie beyond its limits
RIDER = 0.04  # share of a rider's area that its feet may hide
TANGENT = 0.3  # share that a tangent may cut off a rider, of its area and that of the slope beneath


@helper
def widen(sums: Array, group: Records, i: int) -> None:
    """For a peak of a group whose baseline has been drawn."""
    peak = group[i]
    area = max(area_between(sums, peak, peak.start, peak.end), 0.0)
    chord = (peak.baseline[0] + peak.baseline[KNOTS - 1]) / 2
    doubt = CURVE * abs(chord - peak.baseline[KNOTS // 2]) * (peak.end - peak.start)
    for side in (-1, 1):
        if 0 <= i + side < group.size:
            doubt += _across(sums, peak, group[i + side], area)
    if peak.skimmed or peak.bits & SKIMMED:
        doubt += RIDER * area
        tilt = abs(peak.baseline[0] - peak.baseline[KNOTS - 1]) * (peak.end - peak.start)
        peak.more += TANGENT * (area + tilt) * peak.is_tangent
    peak.more += TAILS * area
    if peak.bits & CUT_OFF:
        edge = peak.start if peak.start == 0 else peak.end
        peak.more += UNSEEN * _left_at(sums, peak, edge) * peak.sigma
    peak.less, peak.more = min(peak.less + doubt, area), peak.more + doubt


@helper
def _across(sums: Array, peak: Record, neighbour: Record, area: float) -> float:
    """The area in doubt at a drop line. As a valley fills up, a peak may be only a rider."""
    valley = _left_at(sums, peak, peak.end if neighbour.apex > peak.apex else peak.start)
    top = max(_left_at(sums, peak, apex_point(peak)), valley)
    overlap = OVERLAP * valley * min(peak.sigma, neighbour.sigma)
    return float(max(overlap, MOST * area * (valley / top) ** FILLED if top else 0.0))


@helper
def _left_at(sums: Array, peak: Record, limit: int) -> float:
    return max(net_signal(sums, peak, limit, smoothing(peak)), 0.0)


@helper
def hand_to_carrier(peaks: Records, i: int) -> None:
    """What a rider might lose, its carrier would gain."""
    rider = peaks[i]
    for away in range(1, peaks.size):
        for k in (i - away, i + away):
            if 0 <= k < peaks.size and peaks[k].carries and peaks[k].area > rider.area:
                if peaks[k].start <= rider.apex <= peaks[k].end:
                    peaks[k].less += rider.more
                    peaks[k].more += rider.less
                return
