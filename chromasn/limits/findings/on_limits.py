"""Findings on the limits themselves."""

from __future__ import annotations

from chromasn.calibration.diagnostics import ALARM
from chromasn.calibration.distributions import f_tail, sd_factors
from chromasn.display import figure
from chromasn.limits.provisional import FAR
from chromasn.limits.result import Estimate, Finding, Limits

DISAGREEMENT = 2  # a factor
NOISE_DF = 30  # what one reading of S/N is worth, at an RSD of 13 %
# Why an estimator may lie far above, or far below, the recommended one.
READS_HIGH = {
    "ols-residual": "the scatter or misfit of the high standards enters the ordinary SD",
    "wls-residual": "it averages the scatter of all levels, the high ones too",
    "signal-to-noise": "it rests on height and the noise's range, while an area averages the noise",
    "blank-sd": "the blanks scatter more than the standards",
}
READS_LOW = {
    "wls-residual": "a level whose replicates happen to agree takes most of the weight",
    "signal-to-noise": "it sees the detector's noise, but no error of preparation or integration",
    "blank-sd": "blanks hold no analyte, and so miss the errors that come with it",
}


def protocol_gives_no_limit(limits: Limits) -> Finding | None:
    lacking = [one for one in limits.reported.pair if one.basis == "protocol" and not one.value]
    if not lacking or not (name := lacking[0].estimator):
        return None
    names = " or ".join(one.name for one in lacking if one.estimator == name)
    why = limits[name].reason.partition(". ")[0].rstrip(".")
    evidence = f"The protocol's {name} gives no {names} here: {why[:1].lower()}{why[1:]}."
    return Finding("protocol-gives-no-limit", evidence, "Inject what it needs, or name another.")


def outside_range(limits: Limits) -> Finding | None:
    amounts = limits.straight.calibration.amount
    lowest, highest = amounts[amounts > 0][[0, -1]]
    lod, loq = limits.reported.lod, limits.reported.loq
    if lod and lowest > FAR * lod:
        evidence = f"The LOD, {figure(lod)}, lies far below the lowest standard, {lowest:g}."
    elif (limit := loq or lod) and limit > highest:
        evidence = f"A limit of {figure(limit)} lies above the highest standard, {highest:g}."
    else:
        return None
    advice = "Add standards around it, which 'chromasn plan' proposes."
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
                    "Take an estimator that the high standards do not inflate.",
                    "warning" if limits.reported.lod_estimator == "ols-residual" else "note",
                )
    return None


def low_signal_to_noise(limits: Limits) -> Finding | None:
    """The SOP's last step: S/N must reach 3 at the LOD that was calculated."""
    lod, by_ratio = limits.reported.lod, limits.straight["signal-to-noise"]
    if not (lod and by_ratio.lod and lod < by_ratio.lod):
        return None
    return Finding(
        "low-signal-to-noise",
        f"S/N reaches {limits.options.sn_lod:g} only at {figure(by_ratio.lod)}, above the "
        f"LOD of {figure(lod)}.",
        "If your procedure asks for that S/N at the LOD, set estimator = 'signal-to-noise'.",
        "note",
    )


def estimators_disagree(limits: Limits) -> Finding | None:
    if (chosen := limits.recommended.lod_estimator) is None:
        return None
    believed, gaps = limits.straight[chosen], []
    for name, estimate in limits.straight.estimates.items():
        ratio = estimate.lod / believed.lod if estimate.lod and believed.lod else 1
        way, causes = ("higher", READS_HIGH) if ratio > 1 else ("lower", READS_LOW)
        factor = max(ratio, 1 / ratio)
        # An estimate with a caution is expected to be off, and is no news.
        is_news = factor > DISAGREEMENT and name in causes and not estimate.caution
        if is_news and _beyond_chance(ratio, estimate, believed):
            gap = f"The LOD by {name} is {figure(factor, 2)} times {way} than the recommended one"
            gaps.append((factor, f"{gap}, as {causes[name]}."))
    if not gaps:
        return None
    advice = "Name the estimator beside any limit that you report."
    return Finding("estimators-disagree", max(gaps)[1], advice, "note")


def _beyond_chance(ratio: float, one: Estimate, other: Estimate) -> bool:
    """An F-test, as both limits are multiples of an SD."""
    df = (estimate.degrees_of_freedom or NOISE_DF for estimate in (one, other))
    return not ALARM / 2 < f_tail(ratio**2, *df) < 1 - ALARM / 2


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
