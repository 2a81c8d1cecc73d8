"""The `baseline-noise` route: an area's scatter predicted from the baseline, after ISO 11843-7."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from chromasn.display import figure
from chromasn.limits import Limits, NoiseSd
from chromasn.processing.targeted.area_noise import AreaNoise
from chromasn.processing.targeted.integration import above_flanks
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.responses import Measured
from chromasn.study.noise.results import BaselineNoise, LevelScatter
from chromasn.study.noise.unusable import refusal as refusal

# What the SD at the analyte's place, over a whole sequence, may differ by from the one that was
# measured beside it in a few runs: SDs of its logarithm, as found on real sequences.
BETWEEN_RUNS = 0.22  # for two runs
BETWEEN_PLACES = (0.15, 0.48)  # on a featureless baseline, and on one that is all repeating wiggles
Z_95 = 1.96
PROFILE_POINTS = 40
LOW_END = 3  # levels up to this many LOQs show what scatter a result at the limit meets
NOTABLY = 1.5  # times the predicted SD; preparation then adds more variance than the detector


def predicted_sd(measured: Measured) -> NoiseSd | None:
    """Of the response."""
    return None if refusal(measured) else sd_by(measured.rule, measured.response_per_area)


def sd_by(rule: Rule, response_per_area: float) -> NoiseSd | None:
    """For baselines that are known to stand for the noise."""
    if not ((noise := rule.noise) and noise.sd):
        return None
    sd = noise.sd * _neighbour_gain(rule) * response_per_area
    error = _log_error(noise)
    # The analyte's place may have been calm by luck, as where the baseline jumps now and then.
    interval = (
        sd * math.exp(-Z_95 * error),
        sd * max(math.exp(Z_95 * error), noise.around / noise.sd),
    )
    return NoiseSd(sd, interval, 0.5 / error**2)


def _neighbour_gain(rule: Rule) -> float:
    """By how much fitting a neighbour makes an area noisier than the flanks that were slid."""
    if not (rule.divided and rule.flanks):
        return 1
    seen = [one for one in rule.sightings.values() if not one.is_sample]
    gains = [one.division.gain / above_flanks(one.window, rule.flanks).gain for one in seen]
    return max(float(np.median(gains)), 1)


def _log_error(noise: AreaNoise) -> float:
    """A single run cannot tell how much of its baseline repeats, so half is taken to."""
    repeats = 0.5 if noise.repeating is None else (noise.repeating / noise.with_repeating) ** 2
    return math.hypot(
        math.sqrt(0.5 / noise.degrees_of_freedom),
        BETWEEN_RUNS * math.sqrt(2 / noise.runs),
        float(np.interp(repeats, (0, 1), BETWEEN_PLACES)),
    )


def baseline_noise(measured: Measured, limits: Limits) -> BaselineNoise | None:
    """The prediction, set beside the scatter that was measured."""
    predicted, estimate = limits.calibration.noise, limits.straight["baseline-noise"]
    noise, lod, loq = measured.rule.noise, estimate.lod, estimate.loq
    if not (predicted and predicted.interval and noise and lod and loq):
        return None
    levels = tuple(
        LevelScatter(level.amount, level.count, level.sd, level.sd / predicted.sd)
        for level in limits.levels
        if level.sd
    )
    as_amount = lod / limits.options.k_lod
    amounts = np.geomspace(lod / 2, max(limits.levels[-1].amount, 2 * loq), PROFILE_POINTS)
    limited_by, conclusion = _conclude(limits.straight, levels)
    blanks = [one.response for one in measured.used("blank") if one.response is not None]
    response = float(np.mean(blanks)) if blanks else None
    return BaselineNoise(
        sd=predicted.sd,
        sd_interval=predicted.interval,
        degrees_of_freedom=predicted.degrees_of_freedom or noise.degrees_of_freedom,
        blanks=min(len(blanks), noise.runs),
        minutes=noise.minutes,
        rsd_profile=tuple((amount, 100 * as_amount / amount) for amount in amounts.tolist()),
        measured=levels,
        limited_by=limited_by,
        conclusion=conclusion,
        runs=noise.runs,
        repeating=noise.repeating and noise.repeating * measured.response_per_area,
        blank_response=response,
        blank_response_sd=predicted.sd / math.sqrt(len(blanks)) if blanks else None,
        blank_amount=response and response * as_amount / predicted.sd,
    )


def _conclude(
    limits: Limits, levels: Sequence[LevelScatter]
) -> tuple[Literal["detector", "preparation"] | None, str]:
    """By the pooled scatter of the low standards' replicates."""
    loq = limits["baseline-noise"].loq
    if not (loq and (standards := [level for level in levels if level.amount])):
        return None, "There are no replicate standards to set this prediction against."
    reach = LOW_END * max(loq, limits["two-component"].loq or 0)
    if not (low := [level for level in standards if level.amount <= reach]):
        return None, (
            f"The lowest replicates are {figure(standards[0].amount / loq, 2)} times the predicted "
            "LOQ. Only lower standards can show what sets the limit."
        )
    squares = [level.over_predicted**2 for level in low]
    ratio = math.sqrt(np.average(squares, weights=[level.count - 1 for level in low]))
    found = f"At the low end the responses scatter {figure(ratio, 2)} times as much as predicted"
    if ratio < NOTABLY:
        return "detector", f"{found}: the detector's noise sets the limit."
    if any(finding.code == "preparation-limits" for finding in limits.findings):
        return "preparation", f"{found}: preparation or injection sets the limit, not the detector."
    return None, f"{found}, which with so few replicates may be chance."
