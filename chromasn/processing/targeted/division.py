"""Dividing a window's signal between the analyte, whose shape is known, and all else in it.

Flanks alone cannot tell how a neighbour's tail, a dip or a hump runs on under the analyte. The
analyte's shape can. The fit only draws the baseline: the area is still the signal above that.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache, partial
from statistics import median

import numpy as np

from chromasn.processing.targeted.baseline_windows import FARTHEST, Mask, Place, Windows
from chromasn.processing.targeted.neighbours import (
    BESIDE,
    POSITION,
    Problem,
    curves_of,
    guessed,
    refitted,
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
# In the analyte's widths. A curve whose top is nearer to it, and which is narrower, is the analyte.
APART, HUMP = 0.8, 2.5
VAGUER = 3  # times the area's doubt without that neighbour
TALLER = 1.5  # times all that the signal rises and falls, which no analyte in it can be
VALLEY = 0.03  # of the analyte's height

_NEAR_EACH = np.add.outer(range(-AROUND, AROUND + 1), range(POSITION.size)).clip(
    0, POSITION.size - 1
)
_POWERS = np.vander(POSITION / POSITION[-1], 3).T
_IS_WITHIN = np.pad(np.ones(POSITION.size - 2 * BESIDE), BESIDE)
_TINY = np.finfo(float).tiny * np.eye(6)


@dataclass(frozen=True, eq=False)
class Division:
    area: float
    height: float
    move: float  # of the apex, in widths
    baseline: Array  # at each of POSITION
    chi_squared: float
    neighbours: Array
    gain: float  # the area's SD if each slice had independent noise of SD 1
    sd: float  # by the noise and the misfit
    shape_sd: float  # by the shapes alone
    has_neighbour: bool
    bulge: float  # the part of the area that is either the analyte's odd shape or a shoulder

    @property
    def merit(self) -> float:
        return -self.chi_squared - EVIDENT * len(self.neighbours)

    @property
    def doubt(self) -> float:
        return math.hypot(self.sd, self.shape_sd)


@dataclass(frozen=True, eq=False)
class Scene:
    """The slices at POSITION."""

    signal: Array
    noise: Array  # each one's SD
    leeway: Array  # and that by which the fitted shapes may miss it
    shapes: Array  # the analyte's
    widths: Array  # the distance from the apex, in the analyte's widths
    known: Mask  # whether another substance is known to have its top there
    seconds: float  # in each


def divide(
    window: Windows, place: Place, outline: Outline, noise: Array, points: float, tops: Array
) -> Division:
    """`noise` is each slice's SD, and `points` the number of data points in a slice.

    `tops` are those of the other peaks that were detected, in minutes from the apex.
    """
    signal = window.means[0, NEAR]
    if not (seen := np.isfinite(signal)).all():
        signal = np.interp(POSITION, POSITION[seen], signal[seen])
    flat = signal - POSITION * median((signal[1:] - signal[:-1]).tolist())
    height = flat[WITHIN].max() - flat[WITHIN].min()
    leeway = np.hypot(MISSHAPEN * _rise(flat), OWN_TAIL * height)
    weights = seen / np.maximum(np.hypot(noise[NEAR], leeway), 1e-9 * np.abs(signal).max() or 1)
    shapes, level, count = _shapes(outline, place), median(signal.tolist()), int(seen.sum())
    pose = partial(_problem, signal - level, weights, shapes)
    alone = _alone(pose(height, 2), signal, level, noise[NEAR], leeway, 60 * place.step)
    if alone.chi_squared <= (enough := EVIDENT + count / 2):
        return alone

    time = (place.start + place.end) / 2 + place.step * POSITION
    widths = time / outline.width
    known = [(top - outline.width / 2, top + outline.width / 2) for top in tops]
    known += [(first, last) for first, last in place.avoided if not first < 0 < last]
    firsts, lasts = np.reshape(known, (-1, 2)).T
    taken = ((firsts <= time[:, None]) & (time[:, None] <= lasts)).any(axis=1)
    scene = Scene(signal, noise[NEAR], leeway, shapes, widths, taken, 60 * place.step)
    allowed = partial(_is_no_analyte, widths)
    most, tallest = (
        min(MOST_NEIGHBOURS, int(points * count / POINTS_EACH) - 1),
        TALLER * np.ptp(flat),
    )

    def extended(best: Division) -> Division:
        last = best
        while len(last.neighbours) < most and last.chi_squared > enough:
            problem = pose(min(abs(last.height), height), 1)
            more = with_one_more(problem, last.neighbours, allowed)
            before, last = last, _divided(scene, problem, more)
            if last.merit < before.merit:
                break
            # Curves that nearly cancel can fit anything, and then say nothing of the area.
            is_sure = last.doubt < max(VAGUER * best.doubt, abs(last.area - best.area))
            if is_sure and abs(last.height) <= tallest:
                best = last
        return best

    near = (time[0] < tops) & (tops < time[-1]) & (np.abs(tops) > APART * outline.width)
    tops = tops[near][np.argsort(np.abs(tops[near]))][: max(most, 0)]
    if not tops.size:
        return extended(alone)
    # Found one by one, two neighbours may be taken for one hump. So begin with those detected.
    problem = pose(height, 1)
    first = guessed(np.interp(tops, time, POSITION), outline.width / place.step)
    seeded = extended(_divided(scene, problem, refitted(problem, first, allowed)))
    rivals = [alone if seeded.chi_squared <= enough else extended(alone), seeded]
    return max(rivals, key=lambda one: (abs(one.height) <= tallest, one.merit))


def _alone(
    problem: Problem, signal: Array, level: float, noise: Array, leeway: Array, seconds: float
) -> Division:
    """With no neighbour, as nearly always: the baseline is the parabola, at this `level`."""
    columns = problem.columns
    normal = columns.T @ columns
    normal.flat[:: len(normal) + 1] *= 1 + 1e-12  # too few slices may leave it singular
    inverse = np.linalg.solve(normal + _TINY, columns.T)
    fit = inverse @ problem.values
    left = problem.values - columns @ fit
    baseline = level + fit[-3:] @ _POWERS
    pull = seconds * (_IS_WITHIN - _POWERS @ _IS_WITHIN @ inverse[-3:, :-2] * problem.weights)
    freedom = max(int(np.count_nonzero(problem.weights)) - fit.size, 1)
    misfit = math.sqrt(max(1, float(left @ left) / freedom))
    squares = pull * pull
    return Division(
        area=seconds * float((signal - baseline) @ _IS_WITHIN),
        height=float(fit[0]),
        move=float(-fit[1] / (fit[0] or np.inf)),
        baseline=baseline,
        chi_squared=float(left @ left),
        neighbours=np.empty((0, 3)),
        gain=math.sqrt(squares.sum()),
        sd=misfit * math.sqrt(squares @ noise**2),
        shape_sd=misfit * math.sqrt(squares @ leeway**2),
        has_neighbour=False,
        bulge=0,
    )


def _divided(scene: Scene, problem: Problem, neighbours: Array) -> Division:
    curves = curves_of(neighbours)
    fit, left = problem.solve(curves)
    own = fit[: len(scene.shapes)] @ scene.shapes
    parts = curves * fit[fit.size - len(curves) :, None]
    bulges = np.array([_is_bulge(part, own, scene) for part in parts], bool)
    # What the fit leaves over belongs to the analyte, except where a neighbour is far steeper.
    mine = (scene.noise / MISSHAPEN) ** 2 + _rise(own) ** 2 + np.finfo(float).tiny
    theirs = (2 * AROUND * np.gradient(parts[~bulges].sum(axis=0))) ** 2
    share = np.zeros(POSITION.size)
    share[WITHIN] = (mine / (mine + theirs))[WITHIN]
    seen = problem.weights > 0
    over = left[: POSITION.size] / np.where(seen, problem.weights, np.inf)
    analyte = own + parts[bulges].sum(axis=0) + share * over

    free = np.vstack([curves[~bulges], slopes_of(neighbours[~bulges])])
    pull = scene.seconds * _influence(problem, free, scene.shapes, share)
    misfit = max(1, float(left @ left) / max(seen.sum() - fit.size - neighbours.size, 1)) ** 0.5
    return Division(
        area=scene.seconds * float(analyte[WITHIN].sum()),
        height=float(fit[0]),
        move=float(-fit[1] / (fit[0] or np.inf)),
        baseline=scene.signal - analyte - (share == 0) * over,
        chi_squared=float(left @ left),
        neighbours=neighbours,
        gain=float(np.linalg.norm(pull)),
        sd=misfit * float(np.linalg.norm(pull * scene.noise)),
        shape_sd=misfit * float(np.linalg.norm(pull * scene.leeway)),
        has_neighbour=not bulges.all(),
        bulge=scene.seconds * float(parts[bulges, WITHIN].sum()),
    )


@lru_cache(4)
def _shapes(outline: Outline, place: Place) -> Array:
    numbers = np.arange(-BESIDE, POSITION.size - BESIDE + 1)
    return outline.slices(place.start + place.step * numbers)


def _problem(signal: Array, weights: Array, shapes: Array, height: float, degree: int) -> Problem:
    """The analyte on a polynomial. Priors keep its move and widening in proportion to `height`."""
    columns = np.zeros((POSITION.size + 2, len(shapes) + degree + 1))
    columns[:-2] = (np.concatenate([shapes, _POWERS[2 - degree :]]) * weights).T
    columns[-2, 1], columns[-1, 2] = 1 / (MOVES * max(height, 1 / weights.max()))
    return Problem(np.concatenate([signal * weights, [0, 0]]), columns, weights)


def _rise(values: Array) -> Array:
    near = values[_NEAR_EACH]
    return np.asarray(near.max(axis=0) - near.min(axis=0))


def _is_no_analyte(widths: Array, curves: Array) -> Mask:
    upper = curves > 0.5
    wide = upper.sum(axis=1) * (widths[1] - widths[0]) > HUMP
    apart = np.abs(widths[curves.argmax(axis=1)]) > APART
    return np.asarray(apart | wide | upper[:, 0] | upper[:, -1])


def _is_bulge(part: Array, own: Array, scene: Scene) -> bool:
    """Whether this may be the analyte's own shape, as it shows no peak, dip or hump of its own."""
    top, apex, height = int(np.abs(part).argmax()), int(own.argmax()), own.max()
    size, ends = abs(part[top]), np.abs(part[[0, -1]])
    if ends.max() > size / 2 or np.abs(part[WITHIN][[0, -1]]).min() > size / 4:
        return False  # it runs on beyond the analyte, or to both its sides
    both = own + part
    if part[top] < 0:
        return bool(both.min() > -VALLEY * height)
    outwards = both[apex:] if top > apex else both[apex::-1]
    valley = (outwards - np.minimum.accumulate(outwards)).max()
    on_flank = size < height / 2 and own[top] > OWN_TAIL * height
    return bool(on_flank and valley < VALLEY * height and not scene.known[top])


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
