"""The amounts at which S/N reaches its thresholds."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from chromasn.calibration.arrays import Array, NotApplicable, total
from chromasn.calibration.distributions import TAILS, t_quantile, z_quantile
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels, Line, fit_line
from chromasn.calibration.scatter import fit_scatter
from chromasn.limits.estimators.outcome import Bounds, Outcome

LEAST_LEVELS = 3
NEAR = 2  # a line is read only if its lowest S/N is within this multiple of the LOQ's
ONE_READING_RSD = 0.13  # the median in Vial and Jardy's table 3


def ratio_line(data: Calibration) -> Line:
    """S/N against amount: a weighted line, or a proportion from one level.

    Far above the thresholds, the intercept of a line is chance and would decide the limits.
    """
    ratios, options = data.ratios, data.options
    typical = np.median(ratios.mean.reshape(-1, len(ratios)), axis=0)
    if len(ratios) >= LEAST_LEVELS and typical[0] <= NEAR * options.sn_loq:
        line = fit_line(ratios, _variance(ratios))
        if np.median(line.slope) > 0 and np.median(line.intercept) < options.sn_lod / 2:
            return line
    clear = np.flatnonzero(typical >= min(options.sn_lod, typical.max()))[0]
    return fit_line(ratios[clear : clear + 1], through_zero=True)


def _variance(ratios: Levels) -> Array:
    # The noise reading divides the height, so without replicates a constant RSD is the best guess.
    return np.asarray((ratios.sd if ratios.scatters.all() else ratios.amount) ** 2)


def signal_to_noise(data: Calibration) -> Outcome:
    line, options = ratio_line(data), data.options
    lod, loq = line.amount_at(options.sn_lod), line.amount_at(options.sn_loq)
    way = "on a weighted line of S/N against amount"
    if line.through_zero:
        way = f"in proportion from the standard at {line.levels.amount[0]:g}"
    return Outcome(
        formula=f"The amounts at S/N {options.sn_lod:g} and {options.sn_loq:g}, {way}",
        lod=lod,
        loq=loq,
        inputs={"slope": line.slope, "intercept": line.intercept},
        df=line.df or None,
        bounds=lambda: _bounds(line, lod, loq),
        failure="No standard has a positive S/N.",
    )


def _bounds(line: Line, lod: Array, loq: Array) -> Bounds:
    """The fitted S/N is a weighted sum of the level means, whose variances the model gives."""
    levels = line.levels
    method = f"assumed: one S/N reading has an RSD of {100 * ONE_READING_RSD:.0f} %"
    sd, quantiles = ONE_READING_RSD * levels.mean, z_quantile(TAILS)
    with suppress(NotApplicable):
        scatter = fit_scatter(levels, through_zero=line.through_zero)
        sd, quantiles = scatter.sd_at(levels.amount), t_quantile(TAILS, scatter.df)
        method = "Student's t for the S/N read off the line"

    def ends(amount: Array) -> Array:
        at_centre = 0 if line.through_zero else 1 / levels.size
        pull = at_centre + (amount - line.centre) * (levels.amount - line.centre) / line.leverage
        error = np.sqrt(total(levels.count * (line.weight * pull * sd) ** 2)) / line.slope
        return np.asarray(amount * np.exp(quantiles * error / amount))

    return Bounds(method, ends(lod), ends(loq))
