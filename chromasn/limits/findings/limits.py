"""Findings on the limits themselves."""

from __future__ import annotations

from chromasn.display import figure
from chromasn.limits.distributions import sd_factors
from chromasn.limits.recommendation import FAR
from chromasn.limits.result import Finding, Limits

DISAGREEMENT = 3  # a factor
# Why an estimator may lie far above, or far below, the recommended one.
READS_HIGH = {
    "ols-residual": "the scatter or misfit of the high standards enters its SD",
    "ols-intercept": "the scatter or misfit of the high standards enters its SD",
    "wls-residual": "it averages the scatter of all levels, the high ones too",
    "signal-to-noise": "it rests on height and the noise's range, while an area averages the noise",
    "blank-sd": "the blanks scatter more than the standards",
}
READS_LOW = {
    "ols-intercept": "it measures how well the line is known, not how one result scatters",
    "wls-intercept": "it measures how well the line is known, not how one result scatters",
    "wls-residual": "a level whose replicates happen to agree takes most of the weight",
    "signal-to-noise": "it sees the detector's noise, but no error of preparation or integration",
    "blank-sd": "blanks hold no analyte, and so miss the errors that come with it",
}


def outside_range(limits: Limits) -> Finding | None:
    amounts = limits.straight.calibration.amount
    lowest, highest = amounts[amounts > 0][[0, -1]]
    lod, loq = limits.recommended.lod, limits.recommended.loq
    if lod and lowest > FAR * lod:
        evidence = f"The LOD, {figure(lod)}, lies far below the lowest standard, {lowest:g}."
    elif (limit := loq or lod) and limit > highest:
        evidence = f"A limit of {figure(limit)} lies above the highest standard, {highest:g}."
    else:
        return None
    advice = "It is an extrapolation. Add standards around it: 'chromasn plan' proposes them."
    return Finding("limit-outside-range", evidence, advice)


def above_good_standard(limits: Limits) -> Finding | None:
    """A level that is measured with the precision of an LOQ cannot lie below the LOD."""
    lod, target = limits["ols-residual"].lod, limits.options.target_rsd
    for level in limits.levels:
        if lod and level.rsd and level.amount < lod:
            # An RSD that is low by luck proves nothing, so its interval must stay below an LOD's.
            highest = level.rsd * min(sd_factors(level.count - 1)[1], 10)
            if level.rsd < target and highest < 100 / limits.options.k_lod:
                return Finding(
                    "limit-above-good-standard",
                    f"The ols-residual LOD, {figure(lod)}, lies above the standard at "
                    f"{level.amount:g}, whose RSD is only {figure(level.rsd, 2)} %.",
                    "That LOD reflects the high standards. Do not report it.",
                )
    return None


def estimators_disagree(limits: Limits) -> Finding | None:
    if (believed := limits.recommended.lod) is None:
        return None
    remarks = []
    for name, estimate in limits.straight.estimates.items():
        ratio = (estimate.lod or believed) / believed
        if ratio > DISAGREEMENT and name in READS_HIGH:
            remarks.append(f"{name} is {figure(ratio, 2)} times higher: {READS_HIGH[name]}")
        elif ratio < 1 / DISAGREEMENT and name in READS_LOW:
            remarks.append(f"{name} is {figure(1 / ratio, 2)} times lower: {READS_LOW[name]}")
    if not remarks:
        return None
    return Finding(
        "estimators-disagree",
        f"Against the recommended LOD, {'; '.join(remarks)}.",
        "Name the estimator beside any limit that you report.",
        "note",
    )


def preparation_limits(limits: Limits) -> Finding | None:
    straight = limits.straight
    predicted, measured = straight["baseline-noise"], straight["two-component"]
    if not (predicted.lod and predicted.lod_interval and measured.lod and measured.lod_interval):
        return None
    if measured.lod_interval[0] <= predicted.lod_interval[1]:
        return None
    return Finding(
        "preparation-limits",
        f"At the low end the responses scatter {figure(measured.lod / predicted.lod, 2)} times as "
        "much as the baseline noise explains.",
        "Preparation, injection or a varying background sets that scatter, not the detector.",
        "note",
    )
