"""Describe a stretch of curvature, and tell a peak from whatever else bends a trace."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.finding.pyramid import BLUR
from chromasn.kernels.sums import apex_point, around

TURN = 2.426  # a Gaussian's summed curvature, times its width, over its height: 4/√e
LOPSIDED = 0.25  # the least that one side of a top falls, as a share of the other side's fall
LOBE = 0.22  # share of a bump's turn that each foot must turn back: half in a Gaussian
SLOPE = 0.4  # a rise below this share of the slope over a width is timing jitter
SHARPEST = 0.68  # second difference over strength; a bump that is sharper is all blur
OWN_BLUR = 1.1  # variances of the filter in a bump's width; a little over one, for the halvings
NARROWEST = 0.4  # the variance of a peak of one point, in points of its scale
JITTER = 2.5  # the least width, in points, over which timing jitter makes a bump
TOP = 3  # the top of a bump is this many times narrower than its half-width
RIM = 2.5, 4.0, 5.5  # half-widths from the apex at which the trace is tested for straightness
RIM_BEND, RIM_HEIGHT = 0.3, 0.4  # shares of a bump's height within which it is, and the top lies
RIM_CHANCE = 2.5  # SDs by which noise may lower a top
PLAIN = 20.0  # a blurred bump with this score would have shown at a finer scale, were it real


@helper
def describe(bump: Record, curvature: Array, first: int, last: int, spacing: int) -> float:
    """The Gaussian whose blurred curvature turns as this stretch does. Gives its strength."""
    top, turn, moment = first, 0.0, 0.0
    part, most = curvature[first : last + 1], 0.0
    for i in range(part.size):
        turn, moment = turn + part[i], moment + i * part[i]
        top, most = first + i if abs(part[i]) > most else top, max(abs(part[i]), most)
    before, strength, after = curvature[top - 1], curvature[top], curvature[top + 1]
    bend = 2 * strength - before - after
    left = first - curvature[first] / (curvature[first] - curvature[first - 1])
    right = last + curvature[last] / (curvature[last] - curvature[last + 1])
    squeeze = max(BLUR - (right - left) / 2, 0.0)  # by the feet of tall neighbours
    left, right, half = left - squeeze, right + squeeze, (right - left) / 2 + squeeze
    sigma = math.sqrt(max(half * half - OWN_BLUR * BLUR**2, NARROWEST))
    bump.apex, bump.sigma = (first + moment / turn) * spacing, sigma * spacing
    bump.start, bump.end = int(left * spacing), int(right * spacing) + 1
    bump.rise = turn * half * half / (TURN * sigma)
    bump.apparent_area = bump.rise * bump.sigma
    bump.blurred = spacing > 1 and bend / strength > SHARPEST
    crest: float = strength + (after - before) ** 2 / (8 * bend)
    return abs(crest)


@helper
def falls(sums: Array, bump: Record) -> tuple[float, float]:
    """How far the signal falls from the apex to the front and to the rear."""
    apex, half = apex_point(bump), (bump.end - bump.start) // 2
    top = around(sums, apex, half // TOP)
    front, rear = around(sums, apex - 2 * half, half // 2), around(sums, apex + 2 * half, half // 2)
    return top - front, top - rear


@helper
def is_peak(
    sums: Array, curvature: Array, bump: Record, first: int, last: int, noise: float
) -> bool:
    """Whether a bump has a top of its own or, on a slope, at least a foot on each side.

    The edge of a step or a dip bends like a peak, but has a foot on one side only.
    """
    front, rear = falls(sums, bump)
    bump.summit = min(front, rear) > LOPSIDED * max(front, rear)
    if bump.summit:
        return True
    slope = abs(front - rear) / (2 * (bump.end - bump.start))
    if bump.rise < SLOPE * slope * max(bump.sigma, JITTER) or (bump.blurred and bump.score > PLAIN):
        return False
    turn, reach = 0.0, last - first + 2
    for i in range(first, last + 1):
        turn += curvature[i]
    feet = min(_lobe(curvature, first, -1, reach), _lobe(curvature, last, 1, reach))
    return feet + 2 * noise > LOBE * turn and not _is_rim(sums, bump, -1 if front < rear else 1)


@helper
def _is_rim(sums: Array, bump: Record, side: int) -> bool:
    """Whether the trace on the higher side runs straight into the top, noise allowed for."""
    apex, half = apex_point(bump), (bump.end - bump.start) // 2
    near = around(sums, apex + side * int(RIM[0] * half), half // 2)
    middle = around(sums, apex + side * int(RIM[1] * half), half // 2)
    far = around(sums, apex + side * int(RIM[2] * half), half // 2)
    height = bump.apparent_area / half
    above = around(sums, apex, half // TOP) - middle - (near - far) * RIM[1] / (RIM[2] - RIM[0])
    straight: bool = abs(near - 2 * middle + far) < RIM_BEND * height
    return straight and above < height * (RIM_HEIGHT - RIM_CHANCE / bump.score)


@helper
def _lobe(curvature: Array, edge: int, side: int, reach: int) -> float:
    """How far the slope turns back beyond an inflection point."""
    total = most = 0.0
    for distance in range(1, min(reach, edge if side < 0 else curvature.size - edge)):
        total -= curvature[edge + side * distance]
        most = max(most, total)
    return most
