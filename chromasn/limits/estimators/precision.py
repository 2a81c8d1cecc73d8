"""Limits from the way precision changes with the amount."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.limits.arrays import Array, minimise, require, total
from chromasn.limits.distributions import z_quantile
from chromasn.limits.estimators.outcome import Outcome
from chromasn.limits.fitting.calibration import Calibration
from chromasn.limits.fitting.regression import Levels, fit_line
from chromasn.limits.fitting.scatter import KNEE_REACH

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
    log_knee = minimise(lambda knee: fit(knee)[1], lowest, highest)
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
        formula=f"{model} fitted to ln RSD; LOD at {100 / options.k_lod:.0f} %, "
        f"LOQ at {options.target_rsd:g} % RSD",
        lod=profile.amount_at(1 / options.k_lod),
        loq=profile.amount_at(options.target_rsd / 100),
        inputs=inputs,
        df=profile.levels.size - len(profile.levels),
        failure="The fitted RSD never falls to the target.",
        caution="RSDs from so few replicates make this limit read low." * int(few),
    )


def two_component(data: Calibration) -> Outcome:
    """The SD is read at the lowest amount that shows scatter, and never extrapolated below it."""
    scatter, options = data.scatter, data.options
    lowest = 0.0 if data.blanks_scatter else data.standards.amount[0]
    sigma, slope = scatter.sd_at(lowest), scatter.line.slope
    plateau = scatter.floor / scatter.knee / slope
    return Outcome(
        formula=f"LOD = {options.k_lod:g} σ / b; LOQ = σ / (b √(R² - c²)) for an RSD of "
        f"R = {options.target_rsd:g} %; variance = σ₀² + (c b x)² is fitted to all injections, "
        "and σ is its SD at the lowest amount measured",
        lod=options.k_lod * sigma / slope,
        loq=sigma / slope / np.sqrt((options.target_rsd / 100) ** 2 - plateau**2),
        critical=z_quantile(1 - options.alpha) * sigma / slope,
        inputs={"sigma": sigma, "slope": slope, "c": plateau},
        df=scatter.df,
        failure="The fitted RSD never falls to the target.",
    )
