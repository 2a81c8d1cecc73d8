"""What must be said in the same breath as the recommended limits, and makes them provisional."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import NotApplicable
from chromasn.calibration.model import Calibration
from chromasn.display import figure
from chromasn.limits.result import Estimate, Finding, Recommendation

FAR = 10  # a standard this many times the LOD says little about the LOD
ENOUGH_DF = 3
FIRM_DF = 6  # with fewer, responses that agree by luck hide an error of preparation too often
TWICE_OFF = 0.07  # the chance, to either side, that a limit which is claimed may have of it
WORSE_RSD = 1.2  # times the RSD that k σ / b stands for
UNSETTLING = {
    "suspect-point": "They include an injection that is suspect.",
    "identical-replicates": "Some replicates are identical, so the true limits may be higher.",
    "curvature": "The response is curved, so they are only rough.",
}


def imprecision(data: Calibration, estimate: Estimate) -> list[str]:
    """Why the data do not pin this limit. Its interval allows for that."""
    if estimate.id != "two-component":
        return []
    model, remedy = data.low_end, "add blanks, and replicate standards near the limits."
    if model.at_most:
        return [f"The standards do not reach down to it, so these are upper bounds: {remedy}"]
    if estimate.lod_interval and not model.interval[0]:
        most = figure(estimate.lod_interval[1])
        return [f"The standards show only that the LOD is at most {most}: {remedy}"]
    if model.twice_off > TWICE_OFF or model.df < FIRM_DF or not model.interval[0]:
        return [f"These injections leave the limits uncertain by a factor of two or more: {remedy}"]
    return []


def other_doubts(data: Calibration, for_lod: Estimate, for_loq: Estimate) -> list[str]:
    """What no interval allows for."""
    doubts = list(_on_the_lod(data, for_lod))
    if for_loq.loq is None:
        doubts.append(f"There is no LOQ: {for_loq.reason[0].lower()}{for_loq.reason[1:]}")
    elif for_loq.id == "two-component":
        rsd = 100 * (data.low_end.sd_at(for_loq.loq) / data.low_end.line.slope).item() / for_loq.loq
        if rsd > max(data.options.target_rsd, WORSE_RSD * 100 / data.options.k_loq):
            doubts.append(f"At this LOQ the RSD is still about {figure(rsd, 2)} %.")
    return doubts


def provisional_by(findings: Iterable[Finding], best: Recommendation) -> Recommendation:
    doubts = [UNSETTLING[one.code] for one in findings if one.code in UNSETTLING]
    return doubted(best, *doubts) if doubts and best.lod else best


def doubted(best: Recommendation, *doubts: str) -> Recommendation:
    return replace(
        best,
        reason=" ".join([best.reason, *doubts]),
        provisional=True,
        doubt_beyond_intervals=True,
        doubts=(*best.doubts, *doubts),
    )


def _on_the_lod(data: Calibration, estimate: Estimate) -> Iterator[str]:
    lod = estimate.lod or 0
    if (lowest := data.amount[data.amount > 0][0]) > FAR * lod:
        yield (
            f"The lowest standard is {figure(lowest / lod, 2)} times this LOD: inject standards "
            "at the limits before you claim them."
        )
    elif (estimate.degrees_of_freedom or ENOUGH_DF) < ENOUGH_DF and estimate.id != "two-component":
        yield "It rests on very few injections."
    with suppress(NotApplicable):
        line = data.line
        if (missed := _highest_missed(data)) > lod:
            yield f"A standard of {missed:g} gave no response, so the true LOD may be above that."
        if line.intercept < -3 * line.intercept_sd and line.amount_at(0) > lod:
            zero = figure(line.amount_at(0).item())
            yield f"The line gives no response below {zero}, so the true limits may be higher."
    if estimate.id == "baseline-noise":
        yield estimate.caution


def _highest_missed(data: Calibration) -> float:
    """The top of the run of lowest levels that each lack a peak. A gap higher up is a mishap."""
    missed = data.amount[~(abs(data.response) > 0)]
    levels = np.unique(data.amount[data.amount > 0])
    return float(levels[np.logical_and.accumulate(np.isin(levels, missed))].max(initial=0))
