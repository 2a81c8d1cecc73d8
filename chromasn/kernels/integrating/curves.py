"""The curve of a group's baseline: its parent's tail, or else a fit to its flanks."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Records, helper
from chromasn.kernels.integrating.flanks import MEAN_SQUARE, fit_flanks
from chromasn.kernels.integrating.skims import block_length, fit_tail, tail_at
from chromasn.kernels.records import CUT_OFF, KNOTS
from chromasn.kernels.sums import mean_noise

CHORD = 6  # a curve's sag over two knots, over the mean of its sag between one and the next


@helper
def follow_parent(sums: Array, noise: Array, peaks: Records, first: int, last: int) -> bool:
    """Draw the tail of the parent beneath a group of riders. False if they have no one parent."""
    front, rear = peaks[first], peaks[last - 1]
    after, before = front.parents > 0, rear.parents < 0
    if after == before or front.is_tangent or rear.is_tangent:
        return False
    if after:
        room = (peaks[last].start if last < peaks.size else sums.size - 2) - rear.end + 1
        tail = fit_tail(sums, noise, front, front.start, rear.end, room)
    else:
        room = front.start - (peaks[first - 1].end if first else 0) + 1
        tail = fit_tail(sums, noise, rear, rear.end, front.start, room)
    for i in range(first, last):
        peak = peaks[i]
        peak.baseline_variance = mean_noise(noise, peak, block_length(peak)) ** 2
        step = (peak.end - peak.start) / (KNOTS - 1)
        for knot in range(KNOTS):
            x = peak.start + knot * step
            # A little below the curve, as the straight lines between the knots lie above it.
            chords = (tail_at(tail, x - step) + tail_at(tail, x + step)) / 2 - tail_at(tail, x)
            peak.baseline[knot] = tail_at(tail, x) - chords / CHORD
    return True


@helper
def follow_flanks(
    sums: Array, noise: Array, blocks: Array, peaks: Records, first: int, last: int
) -> None:
    a, b, c, variance = fit_flanks(sums, noise, blocks, peaks, first, last)
    start, end = peaks[first].start, peaks[last - 1].end
    # Where the run cuts a peak off, the baseline is carried on level from its other side.
    if start == 0 and peaks[first].bits & CUT_OFF and b < 0:
        a, b, c = a + b + c * (1 - MEAN_SQUARE), 0.0, 0.0
    elif end == sums.size - 2 and peaks[last - 1].bits & CUT_OFF and b > 0:
        a, b, c = a - b + c * (1 - MEAN_SQUARE), 0.0, 0.0
    for i in range(first, last):
        peak = peaks[i]
        peak.baseline_variance = variance
        for knot in range(KNOTS):
            position = peak.start + (peak.end - peak.start) * knot / (KNOTS - 1)
            x = 2 * (position - start) / max(end - start, 1) - 1
            peak.baseline[knot] = a + b * x + c * (x * x - MEAN_SQUARE)
