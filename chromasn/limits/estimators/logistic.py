"""Little's four-parameter logistic of S/N on ln amount."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Array, require
from chromasn.calibration.distributions import TAILS, t_quantile
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels
from chromasn.limits.estimators.outcome import DELTA_METHOD, Bounds, Outcome

STEPS = 60
LEAST_GAIN = 3e-14  # of the sum of squares; a step that gains less is rounding
LEAST_LEVELS = 5  # one more than the parameters
REACH = 10  # a curve is not read further than this factor outside its levels


@dataclass(frozen=True)
class FourParameters:
    """y = bottom + gain u / (1 + bend u), with u = (amount / top)^power.

    This is the four-parameter logistic, written so that it survives data that never level off:
    the bend is then zero, where the usual form's upper plateau would be infinite.
    """

    top: float
    values: Array  # bottom, gain, power, bend

    def ratio_at(self, amount: Array) -> Array:
        bottom, gain, power, bend = self.values.tolist()
        u = (amount / self.top) ** power
        return np.asarray(bottom + gain * u / (1 + bend * u))

    def gradient(self, amount: Array) -> Array:
        _, gain, power, bend = self.values.tolist()
        u = (amount / self.top) ** power
        rise = u / (1 + bend * u)
        by_power = gain * rise / (1 + bend * u) * np.log(amount / self.top)
        return np.array([np.ones(u.size), rise, by_power, -gain * rise**2]).T

    def amount_at(self, ratio: float) -> Array:
        bottom, gain, power, bend = self.values
        u = np.array([(ratio - bottom) / (gain - bend * (ratio - bottom))])
        return np.asarray(self.top * np.where(u > 0, u, np.nan) ** (1 / power))


def fit_four_parameters(ratios: Levels) -> FourParameters:
    """Unweighted least squares by Gauss-Newton steps, halved until they help."""
    require(len(ratios) >= LEAST_LEVELS, "Needs S/N at five levels or more.")
    x, root = ratios.amount, np.sqrt(ratios.count)
    curve = FourParameters(x[-1], np.array([0, 2 * ratios.mean[-1], 1, 1]))

    def misfit(curve: FourParameters) -> Array:
        return np.asarray(root * (ratios.mean - curve.ratio_at(x)))

    before = misfit(curve)
    for _ in range(STEPS):
        design = root[:, None] * curve.gradient(x)
        size = np.sqrt((design**2).sum(axis=0))
        require(0 < size.min() <= size.max() < np.inf, "The S/N follows no S-shaped curve.")
        step = np.linalg.lstsq(design / size, before, rcond=None)[0] / size
        if curve.values[3] + step[3] < 0:  # stop at no bend, and let the others make up for it
            step[3] = -curve.values[3]
            left = before - design[:, 3] * step[3]
            step[:3] = np.linalg.lstsq(design[:, :3], left, rcond=None)[0]
        squares, promised = before @ before, design @ step
        if promised @ promised <= LEAST_GAIN * squares:
            break
        for half in range(20):
            trial = FourParameters(x[-1], curve.values + step / 2**half)
            if (after := misfit(trial)) @ after < (1 - LEAST_GAIN) * squares:
                break
        else:
            break
        curve, before = trial, after
    require(min(curve.values[1:3]) > 0, "The S/N does not rise with the amount.")
    return curve


def four_parameter(data: Calibration) -> Outcome:
    ratios, options = data.ratios, data.options
    curve = fit_four_parameters(ratios)
    x, df = ratios.amount, ratios.size - 4
    rungs = (options.sn_lod_4pl, options.sn_loq_4pl)
    lod, loq = (
        np.where((x[0] / REACH < amount) & (amount < x[-1] * REACH), amount, np.nan)
        for amount in map(curve.amount_at, rungs)
    )

    def ends(amount: Array) -> Array:
        # Each level brings its own scatter, because that of S/N grows with the amount.
        root = np.sqrt(ratios.count)
        pull = curve.gradient(amount) @ np.linalg.pinv(root[:, None] * curve.gradient(x))
        squares = ratios.squares + ratios.count * (ratios.mean - curve.ratio_at(x)) ** 2
        error = np.sqrt(pull**2 @ (squares / ratios.count) * ratios.size / df)
        rise = (curve.ratio_at(amount * 1.001) - curve.ratio_at(amount)) / np.log(1.001)
        return np.asarray(amount * np.exp(t_quantile(TAILS, df) * error / rise))

    return Outcome(
        formula=f"The amounts at S/N {rungs[0]:g} and {rungs[1]:g} on a four-parameter logistic, "
        "S/N = bottom + gain u / (1 + bend u) with u = (x / top level)^power",
        lod=lod,
        loq=loq,
        inputs=dict(zip(("bottom", "gain", "power", "bend"), curve.values, strict=True)),
        df=df,
        bounds=lambda: Bounds(DELTA_METHOD, ends(lod), ends(loq)),
        failure="The fitted curve does not pass this S/N near the levels. Needs lower standards.",
        caution="Little's S/N is the signal over the blank's, not 2H/h, so his thresholds of 2 "
        "and 3 do not stand for the pharmacopoeias' 3 and 10.",
    )
