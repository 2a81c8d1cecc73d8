"""What the baseline's noise says of a response's SD."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array, Interval
from chromasn.calibration.distributions import TAILS, sd_factors, t_quantile
from chromasn.calibration.options import check_number
from chromasn.errors import InputError

TAIL_DF, T_HEIGHT = 5, 0.38  # of Student's t, and its density at zero
# Small peaks in a crowded baseline pass for noise, which no interval allows for. That happens with
# this chance, and then by a factor whose logarithm is exponential with a mean of 1.
CHANCE_TOO_HIGH = 0.1
LEAST_ERROR = 0.1  # in ln SD: however long the baseline, it is not the analyte's own place


@dataclass(frozen=True)
class NoiseSd:
    """The SD of the response that baseline noise predicts, with its 95 % interval or its df."""

    sd: float
    interval: Interval | None = None
    degrees_of_freedom: float | None = None

    def __post_init__(self) -> None:
        check_number("The SD predicted from noise", self.sd)
        if self.interval is None and self.degrees_of_freedom is None:
            raise InputError("The SD predicted from noise needs an interval or degrees of freedom")

    @property
    def factors(self) -> Array:
        """The ends of the interval, over the SD."""
        if self.interval:
            return np.asarray(np.array(self.interval) / self.sd)
        return sd_factors(self.degrees_of_freedom or np.nan)

    def log_chance(self, log_sd: Array) -> Array:
        """Of each true SD: Student's t in the logarithm, with the interval's width on each side."""
        widths = abs(np.log(np.maximum(self.factors, 1e-3))) / t_quantile(TAILS[1], TAIL_DF)
        below, above = np.fmax(widths, LEAST_ERROR)
        off = log_sd - np.log(self.sd)
        t = off / np.where(off < 0, below, above)
        sound = T_HEIGHT * 2 / (below + above) * (1 + t**2 / TAIL_DF) ** (-(TAIL_DF + 1) / 2)
        too_high = np.exp(-abs(off)) * (off < 0)
        return np.asarray(np.log((1 - CHANCE_TOO_HIGH) * sound + CHANCE_TOO_HIGH * too_high))
