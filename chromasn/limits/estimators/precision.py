"""Limits from the way precision changes with the amount."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from chromasn.calibration.arrays import Array, minimise, require, total
from chromasn.calibration.distributions import TAILS, t_quantile
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels, fit_line
from chromasn.calibration.scatter import KNEE_REACH, Scatter
from chromasn.limits.estimators.outcome import Bounds, Outcome, k_sigma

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
    """The SD is read at the lowest amount that shows scatter, and never extrapolated below it."""
    scatter = data.scatter
    lowest = 0.0 if data.blanks_scatter else data.standards.amount[0]
    meaning = "the SD at the lowest amount, by variance = σ₀² + (c b x)² fitted to all injections"
    sigma = scatter.sd_at(lowest)
    outcome = k_sigma(data, scatter.line, sigma, meaning, scatter.df, chi_square=False)

    def bounds() -> Bounds:
        shift = (_likely_sds(scatter, lowest) - sigma) / scatter.line.slope
        options = data.options
        lod, loq = outcome.lod + options.k_lod * shift, options.k_loq * shift + outcome.loq
        return Bounds("profile likelihood of σ", lod, loq)

    return replace(outcome, inputs={**outcome.inputs, "c": scatter.plateau}, bounds=bounds)


def _likely_sds(scatter: Scatter, amount: float) -> Array:
    """The least and the greatest SD at this amount, over all models that the data leave likely.

    A simulation would take the fitted knee for true, though few injections hardly place it.
    """
    df, rivals = scatter.df, scatter.likelihood.rivals()
    allowed = df * np.log1p(t_quantile(TAILS[1], df) ** 2 / df)  # 3.84 for a large study
    spare = (allowed + scatter.deviance - rivals.deviance) / df
    # Multiplying a variance by r costs df (ln r + 1/r - 1), which Lambert's W solves for r.
    ratios = -1 / special.lambertw(-np.exp(-1 - spare), [-1, 0]).real
    sds = np.where(spare > 0, rivals.sd_at(amount) * np.sqrt(ratios), scatter.sd_at(amount))
    return np.array([sds.min(), sds.max()])
