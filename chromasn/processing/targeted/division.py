"""Dividing a window's signal between the analyte, whose shape is known, and all else in it.

Flanks alone cannot tell how a neighbour's tail, a dip or a hump runs on under the analyte. The
analyte's shape can. The fit only draws the baseline: the area is still the signal above that.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from chromasn.processing.result import Stretches
from chromasn.processing.targeted.baseline_windows import FARTHEST, Mask, Place, Windows
from chromasn.processing.targeted.neighbours import (
    BESIDE,
    POSITION,
    Problem,
    curves_of,
    slopes_of,
    with_one_more,
)
from chromasn.processing.targeted.peak_shape import Outline
from chromasn.trace import Array

NEAR, WITHIN = slice(FARTHEST - BESIDE, BESIDE - FARTHEST), slice(BESIDE, -BESIDE)

# No peak has quite the shape that is fitted to it. A slice may be off by this share of the signal's
# rise within so many slices, and by this share of its rise within the limits.
MISSHAPEN, AROUND, OWN_TAIL = 0.02, 3, 0.002
MOVES = np.array([0.1, 0.08])  # in widths: the SDs of the analyte's own apex and width
EVIDENT = 40  # the fall in chi-squared that a neighbour must bring; noise brings up to 25
MOST_NEIGHBOURS = 3
POINTS_EACH = 10  # a neighbour has four unknowns, and the analyte with its baseline five
HUMP = 2.5  # times the analyte's width. Beneath its top, anything narrower is the analyte
VALLEY = 0.03  # of the analyte's height


@dataclass(frozen=True, eq=False)
class Division:
    area: float
    baseline: Array  # at each of POSITION
    gain: float  # the area's SD if each slice had independent noise of SD 1
    sd: float  # by the noise and the misfit
    shape_sd: float  # by the shapes alone
    has_neighbour: bool
    bulge: float  # the part of the area that is either the analyte's odd shape or a shoulder


def divide(
    window: Windows, place: Place, outline: Outline, noise: Array, points: float, known: Stretches
) -> Division:
    """`noise` is each slice's SD, and `points` the number of data points in a slice.

    `known` is where other substances are known to have their tops, in minutes from the apex.
    """
    seen = np.isfinite(window.means[0, NEAR])
    signal = np.interp(POSITION, POSITION[seen], window.means[0, NEAR][seen])
    signal -= (level := float(np.median(signal)))
    shapes, noise = _shapes(outline, place), noise[NEAR]
    flat = signal - POSITION * np.median(np.diff(signal))
    height = np.ptp(flat[WITHIN])
    leeway = np.hypot(MISSHAPEN * _rise(flat), OWN_TAIL * height)
    weights = seen / np.maximum(np.hypot(noise, leeway), 1e-9 * np.abs(signal).max() or 1)
    time = (place.start + place.end) / 2 + place.step * POSITION

    pose = partial(_problem, signal, weights, shapes)
    problem, neighbours = pose(height, 2), np.empty((0, 3))
    fit, left = problem.solve(curves_of(neighbours))
    allowed = partial(_is_no_analyte, time / outline.width)
    for _ in range(min(MOST_NEIGHBOURS, int(points * seen.sum() / POINTS_EACH) - 1)):
        if left @ left < EVIDENT + seen.sum() / 2:
            break
        straight = pose(min(abs(fit[0]), height), 1)
        more = with_one_more(straight, neighbours, allowed)
        new_fit, new_left = straight.solve(curves_of(more))
        if new_left @ new_left > left @ left - EVIDENT:
            break
        problem, neighbours, fit, left = straight, more, new_fit, new_left

    curves, own = curves_of(neighbours), fit[: len(shapes)] @ shapes
    parts = curves * fit[fit.size - len(curves) :, None]
    bulges = np.array([_is_bulge(part, own, time, outline.width, known) for part in parts], bool)
    others = parts[~bulges].sum(axis=0)
    # What the fit leaves over belongs to the analyte, except where a neighbour is far steeper.
    mine = (noise / MISSHAPEN) ** 2 + _rise(own) ** 2 + np.finfo(float).tiny
    share = np.zeros(POSITION.size)
    share[WITHIN] = (mine / (mine + np.gradient(others) ** 2 * (2 * AROUND) ** 2))[WITHIN]
    over = left[: POSITION.size] / np.where(seen, weights, np.inf)
    analyte = own + parts[bulges].sum(axis=0) + share * over

    seconds = 60 * place.step
    free = np.vstack([curves[~bulges], slopes_of(neighbours[~bulges])])
    pull = seconds * _influence(problem, free, shapes, share)
    misfit = max(1, float(left @ left) / max(seen.sum() - fit.size - neighbours.size, 1)) ** 0.5
    return Division(
        area=seconds * float(analyte[WITHIN].sum()),
        baseline=level + signal - analyte - (share == 0) * over,
        gain=float(np.linalg.norm(pull)),
        sd=misfit * float(np.linalg.norm(pull * noise)),
        shape_sd=misfit * float(np.linalg.norm(pull * leeway)),
        has_neighbour=not bulges.all(),
        bulge=seconds * float(parts[bulges, WITHIN].sum()),
    )


@lru_cache(4)
def _shapes(outline: Outline, place: Place) -> Array:
    """The mean in each slice of the analyte, and of what a move and a widening add to it."""
    slope = np.gradient(outline.level, outline.offset)
    step = outline.offset[1] - outline.offset[0]
    edges = place.start + place.step * np.arange(-BESIDE, POSITION.size - BESIDE + 1)
    running = np.cumsum([outline.level, outline.width * slope, outline.offset * slope], axis=1)
    at_edges = [np.interp(edges, outline.offset + step / 2, row) for row in running]
    return np.asarray(np.diff(at_edges) * step / place.step)


def _problem(signal: Array, weights: Array, shapes: Array, height: float, degree: int) -> Problem:
    """The analyte on a polynomial. Priors keep its move and widening in proportion to `height`."""
    curves = np.vstack([shapes, np.vander(POSITION / POSITION[-1], degree + 1).T])
    priors = np.eye(len(curves))[1:3] / (MOVES * max(height, 1 / weights.max()))[:, None]
    columns = np.vstack([(curves * weights).T, priors])
    return Problem(np.append(signal * weights, [0, 0]), columns, weights)


def _rise(values: Array) -> Array:
    return np.asarray(np.ptp(sliding_window_view(values[_PADDED], 2 * AROUND + 1), axis=1))


_PADDED = np.arange(-AROUND, POSITION.size + AROUND).clip(0, POSITION.size - 1)


def _is_no_analyte(widths: Array, curves: Array) -> Mask:
    """`widths` is each slice's distance from the apex, in the analyte's widths."""
    return np.asarray((np.abs(widths[curves.argmax(axis=1)]) > 0.8) | _is_wide(curves, widths))


def _is_wide(curves: Array, widths: Array) -> Mask:
    upper = curves > 0.5
    wide = upper.sum(axis=-1) * (widths[1] - widths[0]) > HUMP
    return np.asarray(wide | upper[..., 0] | upper[..., -1])


def _is_bulge(part: Array, own: Array, time: Array, width: float, known: Stretches) -> bool:
    """Whether this may be the analyte's own shape: it makes no valley, and nothing elutes there."""
    top = int(np.abs(part).argmax())
    if abs(part[top]) > own.max() / 2 or _is_wide(part / (part[top] or 1), time / width):
        return False
    if any(first <= time[top] <= last for first, last in known):
        return False
    apex, both = int(own.argmax()), own + part
    outwards = both[apex:] if top > apex else both[apex::-1]
    valley = (outwards - np.minimum.accumulate(outwards)).max()
    return bool(valley < VALLEY * own.max() and own[top] > OWN_TAIL * own.max())


def _influence(problem: Problem, free: Array, shapes: Array, share: Array) -> Array:
    """How the sum of the analyte's slices moves with each slice, as `free` curves move too."""
    design = np.hstack([problem.columns, problem.weighted(free)])
    sizes = np.sqrt((design**2).sum(axis=0)) + np.finfo(float).tiny
    inverse = np.linalg.pinv(design / sizes, rcond=1e-4) / sizes[:, None]
    to_fit = inverse[:, : POSITION.size] * problem.weights
    weights = np.where(problem.weights > 0, problem.weights, np.inf)
    wanted = -(share / weights) @ design[: POSITION.size]
    wanted[: len(shapes)] += shapes[:, WITHIN].sum(axis=1)
    return np.asarray(wanted @ to_fit + share)
