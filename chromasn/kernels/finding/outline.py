"""The outline of a tall peak on level baseline, read from where it crosses three heights."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.finding.excursions import NARROW
from chromasn.kernels.finding.linking import run_length
from chromasn.kernels.sums import HALF_WIDTH, apex_point, around

TALL = 3.0  # times the baseline's spread, from which an outline can be read
FOOT, TO_FOOT = 0.125, 0.862  # a share of the height; Gaussian widths from half height down to it
TOE, TO_TOE = 0.03, 0.43  # and on down to this share, less a margin for the baseline's noise
MIDDLE = 0.94  # a Gaussian's mean over the middle half of its width, as a share of its height
BLUR = 10  # a half-height width over the points on each side of a level
ONE_PEAK = 0.5, 1.7  # its steeper side's Gaussian width over its own; a fused pair has under 0.5
RULES = 0.3  # share of the range that one must have, if it is broad enough to be the baseline's
STRIDES = 8  # of the walk, to its distance


@helper
def read_outline(sums: Array, search: Record, peak: Record) -> bool:
    """Fill `search.outline` for the ground about a peak. False if it is not like one peak's."""
    outline, ground = search.outline, search.floor
    height = around(sums, apex_point(peak), int(2 * peak.sigma + 1)) - ground
    if height < TALL * min(search.spread, search.unevenness):
        return False
    front, rear = _crossings(sums, peak.apex, HALF_WIDTH * peak.sigma, ground + height / 2)
    middle, width = (front + rear) / 2, rear - front
    height = (around(sums, int(middle + 0.5), int(width / 4)) - ground) / MIDDLE
    if width > NARROW * run_length(sums.size) and height < RULES * search.extent:
        return False
    front, rear = _crossings(sums, middle, width, ground + height / 2)
    middle, width = (front + rear) / 2, rear - front
    start, end = _crossings(sums, middle, width, ground + FOOT * height)
    sigma, side = width / HALF_WIDTH, min(front - start, end - rear) / TO_FOOT
    if not ONE_PEAK[0] * sigma < side < ONE_PEAK[1] * sigma:
        return False
    # A row of true peaks may have gentle sides, but not gentle toes.
    toes = _crossings(sums, middle, width, ground + TOE * height)
    outline.steepest = min(sigma, side, min(start - toes[0], toes[1] - end) / TO_TOE)
    outline.apex, outline.sigma, outline.height = middle, sigma, height
    outline.start, outline.front, outline.rear, outline.end = start, front, rear, end
    return True


@helper
def _crossings(sums: Array, middle: float, width: float, level: float) -> tuple[float, float]:
    half = int(width / BLUR)
    return _crossing(sums, middle, -1, half, level), _crossing(sums, middle, 1, half, level)


@helper
def _crossing(sums: Array, middle: float, side: int, half: int, level: float) -> float:
    """Where the trace first falls below a level, or ends."""
    position, stride = int(middle + 0.5), side * (half + 1)
    here = around(sums, position, half)
    while 0 <= position + stride < sums.size - 1:
        beyond = around(sums, position + stride, half)
        if beyond < level < here:
            return position + stride * (here - level) / (here - beyond)
        position, here = position + stride, beyond
        stride = side * max(half + 1, int(abs(position - middle) / STRIDES))
    return float(position)
