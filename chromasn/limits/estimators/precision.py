"""Limits from the way precision changes with the amount."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from chromasn.calibration.arrays import Array, minimise, require, total
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels, fit_line
from chromasn.calibration.scatter import KNEE_REACH
from chromasn.limits.estimators.outcome import Bounds, Outcome, k_sigma, with_slope

LEAST_LEVELS = 3
LOWEST_KNEE = 0.5  # of the lowest level: RSDs that never rise say nothing of a lower one
STEADY_REPLICATES = 5  # the logarithm of an SD reads 25 % low from three, 13 % from five


@dataclass(frozen=True)
class Profile:
    """RSD² = (scale / amount)^(2 power) + plateau², with RSD as a fraction."""

    levels: Levels
    rsd: Array  # as measured at those levels
    scale: Array
    power: Array | float
    plateau: Array | float

    def rsd_at(self, amount: Array) -> Array:
        return np.asarray(np.hypot((self.scale / amount) ** self.power, self.plateau))

    def amount_at(self, rsd: float) -> Array:
        return np.asarray(self.scale / np.sqrt(rsd**2 - self.plateau**2) ** (1 / self.power))


def fit_profile(data: Calibration) -> Profile:
    """Least squares on ln RSD, each level weighted by its degrees of freedom."""
    levels = data.standards[data.standards.scatters]
    require(len(levels) >= LEAST_LEVELS, "Needs three levels with replicates that differ.")
    # A background would flatter the RSD, and a mean lost in its own scatter would make it wild.
    net = levels.mean - np.maximum(data.line.intercept, 0)
    rsd = levels.sd / np.where(net > levels.sd, net, data.line.slope * levels.amount)
    x, df = levels.amount, levels.count - 1
    if data.options.rsd_model == "power-law":
        line = fit_line(Levels(np.log(x), df, np.log(rsd), np.zeros(x.size)))
        power = np.where(line.slope < 0, -line.slope, np.nan)
        return Profile(levels, rsd, np.exp(line.amount_at(0)), power, 0.0)

    def fit(log_knee: Array) -> tuple[Array, Array]:
        offsets = np.log(rsd / np.sqrt(1 + (np.exp(log_knee) / x) ** 2))
        log_plateau = total(df * offsets) / df.sum()
        return log_plateau, total(df * (offsets - log_plateau) ** 2)

    lowest, highest = np.log(x[0] * LOWEST_KNEE), np.log(x[-1] * KNEE_REACH)
    log_knee = minimise(lambda knee: fit(knee)[1], lowest, highest, rsd.ndim)
    plateau = np.exp(fit(log_knee)[0])
    return Profile(levels, rsd, plateau * np.exp(log_knee), 1.0, plateau)


def rsd_profile(data: Calibration) -> Outcome:
    profile, options = fit_profile(data), data.options
    if options.rsd_model == "power-law":
        model, inputs = "RSD = (x₁ / x)^p", {"x1": profile.scale, "p": profile.power}
    else:
        model, inputs = "RSD² = (s₀ / x)² + c²", {"s0": profile.scale, "c": profile.plateau}
    few = profile.levels.count.min() < STEADY_REPLICATES
    return Outcome(
        formula=f"{model} fitted to ln RSD; LOD at {100 / options.k_lod:.0f} % RSD; "
        f"LOQ at {options.target_rsd:g} % RSD",
        lod=profile.amount_at(1 / options.k_lod),
        loq=profile.amount_at(options.target_rsd / 100),
        inputs=inputs,
        df=profile.levels.size - len(profile.levels),
        failure="The fitted RSD never falls to the target.",
        caution="RSDs from so few replicates make this limit read low." * int(few),
    )


def two_component(data: Calibration) -> Outcome:
    model, options = data.low_end, data.options
    top = model.line.levels.amount[-1]
    sources = [
        "the standards" + f" up to {top:g}" * bool(top < data.standards.amount[-1]),
        *["the blanks"] * data.blanks_scatter,
        *["the baseline noise"] * bool(data.noise),
    ]
    meaning = (
        f"{'a bound on ' * model.at_most}σ₀ in variance = σ₀² + (c b x)², "
        f"fitted to {' and '.join(sources)}"
    )
    outcome = k_sigma(
        data, model.line, np.array([model.floor]), meaning, model.df, chi_square=False
    )

    def bounds() -> Bounds:
        sds = model.floor * with_slope(model.interval / model.floor, model.line)
        shift = (sds - model.floor) / model.line.slope
        lod = outcome.lod + options.k_lod * shift
        loq = np.asarray(outcome.loq) + options.k_loq * shift
        method = "the model's own chances for σ₀, widened by the slope's uncertainty"
        return Bounds(method, np.maximum(lod, 0), np.maximum(loq, 0))

    inputs = {**outcome.inputs, "c": model.rsd}
    return replace(outcome, inputs=inputs, bounds=bounds, at_most=model.at_most)
