"""The shortest design that gives the limits to a wanted precision."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.low_end import quantile, weigh
from chromasn.calibration.options import Options, check_number
from chromasn.calibration.regression import Levels, fit_line
from chromasn.calibration.scatter import Likelihood
from chromasn.calibration.simulation import SEED
from chromasn.errors import InputError

# Multiples of the LOD. Each has the LOD and the LOQ, for confirmation, and rises just far enough
# for an r² of 0.99: higher levels would add their own scatter. Little advises five to seven.
LADDERS = ((0.5, 1, 2, 3, 12), (0.5, 1, 2, 3, 5, 13), (0.5, 1, 1.5, 2, 3, 5, 14))
REPLICATES = range(3, 21)  # from the SOP's triplicate to more than anyone would inject
ROUND_NUMBERS = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
LEAP = 0.75  # of the size that the last trial foretells, so as not to leap past the shortest
STUDIES = 4000  # gives the precision to about a fiftieth of itself
# The truth is known here, so the model's grid can be small. Both are in units of the LOD.
FLOORS, KNEES = np.geomspace(1 / 3, 3, 32) / Options.k_lod, np.geomspace(0.5, 300, 24)


@dataclass(frozen=True)
class Design:
    """`replicates` series, each a blank and then the levels in rising order."""

    levels: tuple[float, ...]
    replicates: int
    precision: float  # 95 % of such studies give an LOD and an LOQ within this % of the truth


def shortest_design(lod: float, precision: float, rsd: float, clear: float = 0) -> Design:
    """`rsd` is that of preparing and injecting a standard far above the limit, in per cent.

    The top level is raised to `clear`, the amount that gives an unmistakable peak.
    """
    check_number("The LOD", lod, 1e-30, 1e30)
    check_number("The precision", precision, 1, 100)
    if rsd != 0:
        check_number("The RSD", rsd, 0, 20)
    base = _rounded(lod)
    sizes = [(ladder, replicates) for ladder in LADDERS for replicates in REPLICATES]
    sizes.sort(key=lambda size: _injections(*size))
    least, best = 0.0, np.inf
    for ladder, replicates in sizes:
        if _injections(ladder, replicates) >= least or (ladder, replicates) == sizes[-1]:
            levels = tuple(float(f"{base * multiple:.6g}") for multiple in ladder)
            if clear > levels[-1]:
                levels = (*levels[:-1], _rounded(clear))
            reached = _precision(np.array(levels) / lod, replicates, rsd)
            if reached <= precision:
                return Design(levels, replicates, reached)
            least = LEAP * _injections(ladder, replicates) * (reached / precision) ** 2
            best = min(best, reached)
    raise InputError(
        f"No sequence of up to {_injections(*sizes[-1])} injections pins the limits to "
        f"±{precision:g} %",
        f"Ask for ±{np.ceil(best):g} % or more" if best < 100 else "Reduce the RSD first",
    )


def _injections(ladder: tuple[float, ...], replicates: int) -> int:
    return (len(ladder) + 1) * replicates


def rounded_up(amount: float) -> float:
    nearby = 10 ** np.floor(np.log10(amount)) * ROUND_NUMBERS
    return float(f"{nearby[nearby >= amount * (1 - 1e-9)][0]:.2g}")


def _rounded(amount: float) -> float:
    decade = 10 ** np.floor(np.log10(amount))
    nearby = decade * ROUND_NUMBERS
    return float(f"{nearby[np.argmin(abs(np.log(nearby / amount)))]:.2g}")


@np.errstate(all="ignore")
def _precision(levels: np.ndarray, replicates: int, rsd: float) -> float:
    """Simulate the studies, in units of the LOD, and take the limits that each would recommend."""
    options, amount = Options(), np.repeat([0, *levels], replicates)
    sd = np.hypot(1 / options.k_lod, rsd / 100 * amount)
    response = np.random.default_rng(SEED).normal(amount, sd, (STUDIES, amount.size))
    every = Levels.of(amount, response)
    standards, log_knees = every[1:], np.log(KNEES)[:, None, None]
    chances = weigh(Likelihood(standards, every[:1], False), None, np.log(FLOORS), log_knees)
    floor = np.exp(quantile(np.log(FLOORS), chances.sum(axis=0), 0.5))
    lod = options.k_lod * floor / fit_line(standards).slope
    return float(100 * np.quantile(abs(lod - 1), 0.95))
