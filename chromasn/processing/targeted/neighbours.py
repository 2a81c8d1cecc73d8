"""A least-squares fit of what else lies in an analyte's window.

Each neighbour is an exponentially modified Gaussian. With its centre far off that is a tail, with
a negative height a dip, with a large width a hump, and with an endless tail a step.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product

import numpy as np

from chromasn.processing.targeted.baseline_windows import SLICES, Mask
from chromasn.trace import Array

BESIDE = 12  # slices on each side of the limits: enough to show the top of a fused neighbour
POSITION = np.arange(SLICES + 2 * BESIDE) - (SLICES - 1) / 2 - BESIDE  # in slices

# First guesses, in slices, and the range that a fit may move them in.
CENTRES = (-40, -30, -24, *np.linspace(-20, 20, 27), 24, 30, 40)
SIGMAS = (0.5, 1.1, 2, 3, 4.5, 7, 11)
TAILS = (-5, 0.3, 1.5, 5, 200)  # the time constant over sigma; a negative one fronts
LOWEST, HIGHEST = np.array([-80, np.log(0.2), -4]), np.array([80, np.log(40), 9])
STEPS = 12  # of the refinement, which gains nearly all in the first few
NUDGE = 1e-3  # for derivatives
ALIKE = 1e-4  # of a curve's power. With less left over, the fit already holds its like


@dataclass(frozen=True, eq=False)
class Problem:
    """Slices, each over its uncertainty, and the curves that every fit to them includes.

    Rows beyond those of POSITION hold priors, in which the neighbours have no part.
    """

    values: Array
    columns: Array
    weights: Array  # one for each of POSITION

    def weighted(self, curves: Array) -> Array:
        """Rows over POSITION, as further columns."""
        columns = np.zeros((self.values.size, len(curves)))
        columns[: POSITION.size] = (curves * self.weights).T
        return columns

    def solve(self, curves: Array) -> tuple[Array, Array]:
        """The coefficients, with these curves' last, and the residuals."""
        design = np.hstack([self.columns, self.weighted(curves)])
        sizes = np.sqrt((design**2).sum(axis=0)) + np.finfo(float).tiny
        coefficients = np.linalg.lstsq(design / sizes, self.values, rcond=1e-8)[0] / sizes
        return coefficients, self.values - design @ coefficients


def curves_of(neighbours: Array) -> Array:
    """A row of height 1 for each row of centre, ln sigma and arsinh (tau / sigma)."""
    curves = np.zeros((len(neighbours), POSITION.size))
    for curve, row in zip(
        curves, np.minimum(np.maximum(neighbours, LOWEST), HIGHEST).tolist(), strict=True
    ):
        curve[:] = _curve(*row)
    return curves


def slopes_of(neighbours: Array) -> Array:
    """How the curves change with each of their parameters."""
    nudged = (neighbours[:, None] + NUDGE * np.eye(3)).reshape(-1, 3)
    return (curves_of(nudged) - np.repeat(curves_of(neighbours), 3, axis=0)) / NUDGE


def with_one_more(problem: Problem, neighbours: Array, allowed: Callable[[Array], Mask]) -> Array:
    """The neighbours, refitted with the `allowed` one that explains most of what they leave."""
    guesses, curves = _guesses()
    basis = np.linalg.qr(np.hstack([problem.columns, problem.weighted(curves_of(neighbours))]))[0]
    offered = problem.weighted(curves)
    new = offered - basis @ (basis.T @ offered)
    power = (new**2).sum(axis=0) + ALIKE**2 * (offered**2).sum(axis=0) + np.finfo(float).tiny
    explained = (problem.values @ new) ** 2 / power * allowed(curves)
    return refitted(problem, np.vstack([neighbours, guesses[np.argmax(explained)]]), allowed)


def guessed(tops: Array, width: float) -> Array:
    """Neighbours with their tops at these positions, as wide as this at half height."""
    sigma = width / 2.5
    return np.reshape([(top - sigma / 2, np.log(sigma), 0.5) for top in tops], (-1, 3))


def refitted(problem: Problem, first: Array, allowed: Callable[[Array], Mask]) -> Array:
    from scipy.optimize import leastsq

    best, least = first, np.inf
    # The curves that stay are taken out once, which leaves at most three heights to each trial.
    basis = np.linalg.qr(problem.columns)[0]
    rest = np.eye(len(basis)) - basis @ basis.T
    values, to_rest = rest @ problem.values, problem.weights[:, None] * rest[: POSITION.size]

    def residuals(moves: Array) -> Array:
        nonlocal best, least
        tried = first + moves.reshape(-1, 3) - 1
        left: Array = values
        for part in _apart((drawn := curves_of(tried)) @ to_rest, drawn * problem.weights):
            left = left - (left @ part) * part
        if left @ left < least and allowed(drawn).all():
            best, least = tried, float(left @ left)
        return left

    # From ones, as MINPACK scales its steps by the size of each parameter.
    most = STEPS * (first.size + 1)
    leastsq(residuals, np.ones(first.size), full_output=True, ftol=0.01, maxfev=most, factor=0.5)
    return np.asarray(np.clip(best, LOWEST, HIGHEST))


def _apart(rows: Array, whole: Array) -> list[Array]:
    """Orthonormal rows, by Gram and Schmidt; none for what is mere rounding of the `whole`."""
    parts: list[Array] = []
    for row, size in zip(rows, (whole * whole).sum(axis=1).tolist(), strict=True):
        for part in parts:
            row = row - (row @ part) * part
        if (power := float(row @ row)) > 1e-16 * size:
            parts.append(row / power**0.5)
    return parts


@lru_cache(16)  # a derivative moves one curve and leaves the others
def _curve(centre: float, log_sigma: float, tail: float) -> Array:
    from chromasn.processing.editing.emg import emg

    sigma = math.exp(log_sigma)
    tau = sigma * math.sinh(tail)
    curve = emg(POSITION, 1, centre + tau, sigma, tau)
    return curve / (curve.max() or 1)


@cache
def _guesses() -> tuple[Array, Array]:
    guesses = np.array(list(product(CENTRES, np.log(SIGMAS), np.arcsinh(TAILS))))
    return guesses, curves_of(guesses)
