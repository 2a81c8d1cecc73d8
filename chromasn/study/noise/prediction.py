"""The `baseline-noise` route: an area's scatter predicted from the blanks, after ISO 11843-7."""

from __future__ import annotations

from typing import Literal

import numpy as np

from chromasn.calibration.distributions import sd_factors
from chromasn.display import figure
from chromasn.limits import Limits, NoiseSd
from chromasn.processing.peak_free import LEAST_WIDTHS
from chromasn.processing.targeted.area_noise import is_crowded, is_flat
from chromasn.study.measuring.responses import Measured
from chromasn.study.noise.results import BaselineNoise, LevelScatter

LEAST_FREE_WIDTHS = 10  # of places, and about 20 with their flanks; fewer leave the SD in doubt
PROFILE_POINTS = 40
LOW_END = 3  # levels up to this many LOQs show what scatter a result at the limit meets
NOTABLY = 1.5  # times the predicted SD; preparation then adds more variance than the detector


def refusal(measured: Measured) -> str:
    """Why the baseline of these runs cannot stand for the noise; empty if it can."""
    if any(entry.is_used("blank") for entry in measured.series):
        return _refusal(measured, "blank")
    if _refusal(measured, "standard"):
        return (
            "Needs a blank, as the standards show too little baseline noise: "
            "add one to the sheet with the amount 0."
        )
    return ""


def _refusal(measured: Measured, role: str) -> str:
    blanks = [entry.result for entry in measured.series if entry.is_used(role)]
    noise, width = measured.rule.noise, measured.rule.outline.width
    needed = LEAST_FREE_WIDTHS * width
    if all(is_flat(blank) for blank in blanks) or (noise and not noise.sd):
        return (
            "The blank has no noise: it is flat, calculated or rounded too coarsely. "
            "Export the raw signal with all its digits."
        )
    apexes = zip(measured.series, measured.rule.course.apexes.tolist(), strict=True)
    first, apex = next((entry.result, at) for entry, at in apexes if entry.is_used(role))
    if is_crowded(first, measured.rule.place, apex):
        return "The blank is full of peaks, with no baseline between them. Inject a cleaner one."
    if noise and noise.minutes >= needed:
        return ""
    whole = needed + 2 * LEAST_WIDTHS * width
    length = sum(float(np.ptp(blank.trace.time)) for blank in blanks)
    if length < 1.25 * whole or not measured.used("blank"):
        return (
            f"The blank is too short: about {figure(1.25 * whole, 2)} min around the analyte are "
            f"needed, and it runs from {blanks[0].trace.time[0]:.3g} to "
            f"{blanks[0].trace.time[-1]:.3g} min. Record a longer blank, or several."
        )
    return (
        f"The blank is full of peaks: the integration can be repeated over only "
        f"{figure(noise.minutes if noise else 0, 2)} min of free baseline, and "
        f"{figure(needed, 2)} are needed. Inject a cleaner blank, or several."
    )


def predicted_sd(measured: Measured) -> NoiseSd | None:
    """Of the response."""
    if refusal(measured) or (noise := measured.rule.noise) is None:
        return None
    sd = noise.sd * measured.response_per_area
    low, high = (sd * sd_factors(noise.degrees_of_freedom)).tolist()
    return NoiseSd(sd, (low, high), noise.degrees_of_freedom)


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
    limited_by, conclusion = _conclude(limits.straight)
    return BaselineNoise(
        sd=predicted.sd,
        sd_interval=predicted.interval,
        degrees_of_freedom=noise.degrees_of_freedom,
        blanks=noise.runs,
        minutes=noise.minutes,
        rsd_profile=tuple((amount, 100 * as_amount / amount) for amount in amounts.tolist()),
        measured=levels,
        limited_by=limited_by,
        conclusion=conclusion,
    )


def _conclude(limits: Limits) -> tuple[Literal["detector", "preparation"] | None, str]:
    """By the scatter at the low end, as one model of all the injections gives it."""
    predicted, measured = limits["baseline-noise"], limits["two-component"]
    lowest = next((level.amount for level in limits.levels if level.amount and level.sd), None)
    if not (lowest and measured.lod and predicted.lod and predicted.loq):
        return None, "There are no replicate standards to set this prediction against."
    if lowest > LOW_END * max(predicted.loq, measured.loq or 0):
        return None, (
            f"The lowest replicates are {figure(lowest / predicted.loq, 2)} times the predicted "
            "LOQ. Only lower standards can show what sets the limit."
        )
    ratio = measured.lod / predicted.lod
    found = f"At the low end the responses scatter {figure(ratio, 2)} times as much as predicted"
    if ratio < NOTABLY:
        return "detector", f"{found}: the detector's noise sets the limit."
    if any(finding.code == "preparation-limits" for finding in limits.findings):
        return "preparation", f"{found}: preparation or injection sets the limit, not the detector."
    return None, f"{found}, which with so few replicates may be chance."
