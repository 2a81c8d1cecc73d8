"""Limits from replicate blanks and low standards."""

from __future__ import annotations

import numpy as np

from chromasn.calibration.arrays import Array, require, total
from chromasn.calibration.distributions import limit_factors, t_quantile, z_quantile
from chromasn.calibration.model import Calibration
from chromasn.calibration.regression import Levels
from chromasn.limits.estimators.outcome import CHI_SQUARE, Bounds, Outcome, k_sigma, with_slope

EPA_REPLICATES = 7
EPA_CONFIDENCE = 0.99
EPA_RANKED_BLANKS = 100  # above this, the 99th percentile replaces the highest blank
EP17_RESULTS = 60
EP17_RANKED_BLANKS = 20  # with fewer, no blank lies above the 95th percentile
EP17_LOW_RANGE = 5  # low-level samples lie within this multiple of the limit of blank


def _blanks(data: Calibration) -> Levels:
    require(data.blanks.size >= 2, "Needs two blanks or more (amount 0); ten are advised.")
    require(data.blanks.scatters, "The blanks all read the same, so they show no scatter.")
    return data.blanks


def _caution(data: Calibration) -> str:
    return "" if data.blanks_scatter else "Most blanks read zero or nothing: their SD is too small."


def _blank_amounts(data: Calibration) -> Array:
    """The blanks that gave a number, read as amounts."""
    blanks = data.response[..., data.amount == 0]
    return data.line.amount_at(np.sort(blanks)[..., : data.blanks.size])


def blank_sd(data: Calibration) -> Outcome:
    blanks = _blanks(data)
    meaning, df = f"the SD of {blanks.size} blanks", blanks.size - 1
    return k_sigma(data, data.line, blanks.sd, meaning, df, chi_square=True, caution=_caution(data))


def blank_mean(data: Calibration) -> Outcome:
    blanks, options = _blanks(data), data.options
    mean, sd = data.line.amount_at(blanks.mean), blanks.sd / data.line.slope
    return Outcome(
        formula=f"LOD = mean + {options.k_lod:g} SD; LOQ = mean + {options.k_loq:g} SD; "
        f"both are of {blanks.size} blanks read as amounts",
        lod=mean + options.k_lod * sd,
        loq=mean + options.k_loq * sd,
        critical=mean + z_quantile(1 - options.alpha) * sd,
        inputs={"blank_mean": mean, "blank_sd": sd, "slope": data.line.slope},
        df=blanks.size - 1,
        failure="The blanks lie so far below the line's intercept that they read as negative.",
        caution=_caution(data),
    )


def din_blank(data: Calibration) -> Outcome:
    blanks, options = _blanks(data), data.options
    df = blanks.size - 1
    unit = blanks.sd / data.line.slope * np.sqrt(1 / options.sample_replicates + 1 / blanks.size)
    critical = t_quantile(1 - options.alpha, df) * unit
    lod = critical + t_quantile(1 - options.beta, df) * unit
    return Outcome(
        formula="LOD = (t(1-α) + t(1-β)) (σ / b) √(1/m + 1/n); σ is the SD of n blanks",
        lod=lod,
        critical=critical,
        inputs={"sigma": blanks.sd, "slope": data.line.slope, "n": blanks.size},
        df=df,
        bounds=lambda: Bounds(CHI_SQUARE, lod * with_slope(limit_factors(df), data.line)),
        caution=_caution(data),
    )


def epa_mdl(data: Calibration) -> Outcome:
    standards = data.standards
    spikes = standards[(standards.count >= EPA_REPLICATES) & standards.scatters][:1]
    require(len(spikes), "Needs seven replicates of a low standard, and seven blanks.")
    df, injected = spikes.size - 1, int(np.sum(data.amount == 0))
    of_spikes = t_quantile(EPA_CONFIDENCE, df) * spikes.sd / data.line.slope
    of_blanks = mdl_of_blanks(_blank_amounts(data), injected)
    few = f"The procedure asks for seven blanks; there are {injected}."
    return Outcome(
        formula="The larger of t(0.99) SD of the spikes and max(mean, 0) + t(0.99) SD of the "
        "blanks; the highest blank if only some give a number",
        lod=(mdl := np.fmax(of_spikes, of_blanks)),
        critical=mdl,
        inputs={"spike": spikes.amount, "mdl_spikes": of_spikes, "mdl_blanks": of_blanks},
        df=df,
        caution=f"An MDL is a decision limit: half of the samples that hold it are missed. "
        f"{few * (injected < EPA_REPLICATES)}".strip(),
    )


def mdl_of_blanks(found: Array, injected: int) -> Array:
    """EPA's MDL_b from the sorted blanks that gave a number; NaN where it does not apply."""
    count = found.shape[-1]
    if count == injected > 1:
        sd = found.std(axis=-1, ddof=1, keepdims=True)
        mean = np.maximum(total(found) / count, 0)
        return np.asarray(mean + t_quantile(EPA_CONFIDENCE, count - 1) * sd)
    rank = int(EPA_CONFIDENCE * injected + 0.5) if injected > EPA_RANKED_BLANKS else injected
    index = rank - (injected - count) - 1  # non-detects rank lowest
    return found[..., index : index + 1] if index >= 0 else np.array([np.nan])


def clsi_ep17(data: Calibration) -> Outcome:
    count, options = _blanks(data).size, data.options
    low = data.standards[data.standards.scatters]
    require(len(low), "Needs replicates of a low standard beside the blanks.")
    limit = limit_of_blank(_blank_amounts(data), options.alpha)
    pooled = (low.amount <= EP17_LOW_RANGE * limit) | (low.amount == low.amount[0])
    df = total(pooled * (low.count - 1.0))
    sd = np.sqrt(total(pooled * low.squares) / df) / data.line.slope
    kind = "the blanks' percentile" if count >= EP17_RANKED_BLANKS else "blank mean + c SD"
    few = f"The guideline asks for 60 blanks and 60 low results; there are {count} blanks."
    return Outcome(
        formula=f"LOD = LoB + c SD of the low standards; LoB is {kind}; c = z / (1 - 1/(4 df))",
        lod=np.maximum(limit, 0) + ep17_multiplier(options.beta, df) * sd,
        critical=limit,
        inputs={"limit_of_blank": limit, "low_level_sd": sd},
        df=df.flat[0],
        caution=_caution(data) or few * (count < EP17_RESULTS),
    )


def limit_of_blank(blanks: Array, alpha: float) -> Array:
    count = blanks.shape[-1]
    if count >= EP17_RANKED_BLANKS:
        return np.asarray(np.quantile(blanks, 1 - alpha, axis=-1, method="hazen", keepdims=True))
    sd = blanks.std(axis=-1, ddof=1, keepdims=True)
    return np.asarray(total(blanks) / count + ep17_multiplier(alpha, count - 1) * sd)


def ep17_multiplier(risk: float, df: Array | int) -> Array:
    """The normal quantile, corrected for the bias of an SD."""
    return np.asarray(z_quantile(1 - risk) / (1 - 1 / (4 * df)))
