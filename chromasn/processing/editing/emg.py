"""A sum of exponentially modified Gaussians, fitted by least squares."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.special import erfc, erfcx

from chromasn.trace import Array

MOST_STEPS = 200  # a sound fit takes 10 to 50
NUDGE = 1e-6  # of a peak's width, for derivatives


class Fit(NamedTuple):
    parameters: Array  # a row for each peak: area, mean, sigma, tau
    residuals: Array
    influence: Array  # a row for each peak: how its area moves with each point of the signal


def emg(x: Array, area: float, mean: float, sigma: float, tau: float) -> Array:
    """A Gaussian that tails with the time constant `tau`, or fronts if that is negative.

    Each side has the form that neither overflows nor loses its digits.
    """
    ratio = sigma / max(abs(tau), 1e-9 * sigma)
    u = np.copysign(1, tau) * (x - mean + tau) / sigma
    z = (ratio - u) / np.sqrt(2)
    near, far = z >= 0, z < 0
    shape = np.empty(x.size)
    shape[near] = np.exp(-(u[near] ** 2) / 2) * erfcx(z[near])
    shape[far] = np.exp(ratio * (ratio / 2 - u[far])) * erfc(z[far])
    return area * ratio / (2 * sigma) * shape


def fit_emgs(x: Array, y: Array, areas: Array, apexes: Array, sigmas: Array) -> Fit:
    """The better of two fits: from peaks that all tail, and from peaks that all front."""
    size = float(np.abs(y).max())  # so that the tolerances do not depend on the signal's unit
    scale = np.column_stack([areas / size, sigmas, sigmas, sigmas]).ravel()
    lowest = np.column_stack([0 * areas, apexes - 20 * sigmas, sigmas / 10, -20 * sigmas]).ravel()

    def residuals(flat: Array) -> Array:
        return np.asarray(sum(emg(x, *row) for row in flat.reshape(-1, 4)) - y / size)

    def jacobian(flat: Array) -> Array:
        columns = []
        for row, steps in zip(flat.reshape(-1, 4), NUDGE * scale.reshape(-1, 4), strict=True):
            here = emg(x, *row)
            columns += [(emg(x, *(row + step)) - here) / step.sum() for step in np.diag(steps)]
        return np.column_stack(columns)

    fits = []
    for tau in 0.7 * sigmas, -0.7 * sigmas:
        guess = np.column_stack([areas / size, apexes + tau / 4, 0.8 * sigmas, tau]).ravel()
        bounds = lowest, np.inf
        fits.append(
            least_squares(residuals, guess, jacobian, bounds, x_scale=scale, max_nfev=MOST_STEPS)
        )
    best = min(fits, key=lambda fit: fit.cost)
    influence = (scale[:, None] * np.linalg.pinv(best.jac * scale, rcond=1e-7))[::4]
    return Fit(best.x.reshape(-1, 4) * [size, 1, 1, 1], size * best.fun, influence)
