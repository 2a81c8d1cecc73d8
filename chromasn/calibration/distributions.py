"""Quantiles and tail areas, from scipy.special because scipy.stats is slow to import."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from chromasn.calibration.arrays import Array

TAILS = np.array([0.025, 0.975])  # of every interval


def z_quantile(probability: ArrayLike) -> Array:
    return np.asarray(special.ndtri(probability))


def z_tail(z: ArrayLike) -> Array:
    """The area above z."""
    return np.asarray(special.ndtr(np.negative(z)))


def t_quantile(probability: ArrayLike, df: float) -> Array:
    return np.asarray(special.stdtrit(df, probability))


def t_tails(t: ArrayLike, df: float) -> Array:
    """The two-sided p-value."""
    return np.asarray(2 * special.stdtr(df, -np.abs(t)))


def f_tail(f: ArrayLike, df_above: float, df_below: float) -> Array:
    return np.asarray(special.fdtrc(df_above, df_below, f))


def noncentrality(df: float, alpha: float, beta: float) -> float:
    """ISO 11843's δ: a non-central t stays below t(1 - α) with probability β."""
    t = t_quantile(1 - alpha, df)
    near = special.nctdtrinc(df, beta, t) * np.array([1.001, 0.999, 1])
    # That inverse is good to five digits at few degrees of freedom; a Newton step mends it.
    above, below, at = special.nctdtr(df, near, t)
    return float(near[2] - np.nan_to_num((at - beta) * (near[0] - near[1]) / (above - below)))


def chi_square_quantile(probability: float, df: float) -> float:
    return float(special.chdtri(df, 1 - probability))


def sd_factors(df: float) -> Array:
    """What to multiply an SD by for its 95 % interval."""
    return np.asarray(np.sqrt(df / special.chdtri(df, TAILS)))


def limit_factors(df: float) -> Array:
    """The same for a limit, whose interval must also hold the value that repeats settle on.

    That lies below the true SD: half of all SDs from three results are under 0.83 of it.
    """
    return np.asarray(sd_factors(df) * [np.sqrt(special.chdtri(df, 0.5) / df), 1])
