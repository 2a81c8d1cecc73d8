"""Findings on the calibration curve."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from chromasn.calibration import diagnostics
from chromasn.calibration.arrays import NotApplicable, require
from chromasn.calibration.diagnostics import ALARM, LEAST_BEND
from chromasn.calibration.model import Calibration
from chromasn.calibration.model_choice import Rival, fitting_model, largest_miss
from chromasn.calibration.regression import fit_line, lack_of_fit_test, mandel_test
from chromasn.display import figure
from chromasn.limits.intervals import estimate_all
from chromasn.limits.recommendation import recommend
from chromasn.limits.result import Estimate, Finding, Limits, Recommendation

LEAST_R_SQUARED = 0.99
READ_BACK_TOLERANCE = 0.2  # the usual allowance at the lowest standard
ZIGZAG = 0.05  # levels that miss by less, and in no pattern, show only errors of preparation


def _p(p: float) -> str:
    return "p < 0.0001" if p < 1e-4 else f"p = {figure(p, 2)}"


def _both(limits: Estimate | Recommendation) -> str:
    return f"LOD {figure(limits.lod)} and LOQ {figure(limits.loq)}"


def _use(rival: Rival) -> str:
    how = "fits all the standards" if rival.fits else "fits far better, though not fully"
    return f"model = '{rival.model}' under [calibration], which {how}"


def misreads(limits: Limits) -> bool:
    """Whether a misfit that was found is large enough to matter to a sample."""
    codes, data = {one.code for one in limits.findings}, limits.straight.calibration
    with suppress(NotApplicable):
        rival = fitting_model(limits.calibration) if limits.without_top else None
        if "turns-down" in codes or (rival and rival.fits):
            return True
        least = LEAST_BEND if "curvature" in codes else ZIGZAG if "lack-of-fit" in codes else None
        return bool(least and largest_miss(data.curves, data) > least)
    return False


def top_level_bends(limits: Limits) -> Finding | None:
    if (rest := limits.without_top) is None:
        return None
    bent = diagnostics.bent_top(limits.calibration)
    first, rival = bent[0], fitting_model(limits.calibration)
    side = "above" if first.percent > 0 else "below"
    with_top, without = (figure(one["ols-residual"].loq) for one in (limits, rest))
    return Finding(
        "top-level-bends",
        f"The top bends and is left out: level {first.amount:g} lies "
        f"{figure(abs(first.percent), 2)} % {side} the line ({_p(first.p)}), and ols-residual "
        f"gives LOQ {with_top} with the top, {without} without.",
        f"End the range below it, or set {_use(rival)}."
        if rival
        else "Prepare it afresh, and end the range below it if it still misses.",
    )


def turns_down(limits: Limits) -> Finding | None:
    data = limits.calibration
    if data.model != "quadratic" or (turn := data.curves.pooled.curve.turn) > data.amount[-1]:
        return None
    evidence = f"The parabola turns down at {figure(turn)}, below the highest standard."
    return Finding("turns-down", evidence, "Exclude the standards that saturate the detector.")


def suspect_point(limits: Limits) -> Finding | None:
    straight = limits.straight
    data = straight.calibration
    if (suspect := diagnostics.suspect_point(data)) is None:
        return None
    row, point = suspect
    where = f"at {point.amount:g}" if point.amount else "of a blank"
    others = data.only(np.arange(data.amount.size) != row)
    without = recommend(others, estimate_all(others, intervals=False))
    observed = data.observed[row]
    return Finding(
        "suspect-point",
        f"The response {observed:g} {where} is far from the expected "
        f"{figure(observed + point.expected - point.observed, 4)} ({_p(point.p)}) and is kept in "
        f"the limits; without it they are {_both(without)}.",
        "Look at that chromatogram and its preparation, and exclude it only for a known cause.",
    )


def curvature(limits: Limits) -> Finding | None:
    data = limits.straight.calibration
    f, p = mandel_test(data.by_preparation.line)
    rival = fitting_model(limits.calibration)
    if p < ALARM:
        even = ", even without the top" * bool(limits.without_top)
        evidence = f"The standards bend away from the {_name(data)}{even}"
        evidence += f" (Mandel's F = {figure(f.item())}, {_p(p.item())})."
    elif rival and not limits.without_top:
        evidence = f"The standards bend away from the {_name(data)} ({_p(rival.p)})."
    else:
        return None
    advice = f"Set {_use(rival)}." if rival else "Calibrate over a narrower range."
    return Finding("curvature", evidence, advice)


def _name(data: Calibration) -> str:
    return "line" if data.model == "line" else f"{data.model} curve"


def lack_of_fit(limits: Limits) -> Finding | None:
    data = limits.calibration
    f, p = lack_of_fit_test(data.by_preparation.line)
    if not p < ALARM:
        return None
    rival = fitting_model(data)
    return Finding(
        "lack-of-fit",
        f"The levels miss the {_name(data)} by more than their replicates explain "
        f"(F = {figure(f.item())}, {_p(p.item())}).",
        f"Set {_use(rival)}."
        if rival
        else "Check the residuals, and name replicates of one vial in a column 'preparation'.",
    )


def low_r_squared(limits: Limits) -> Finding | None:
    fit = limits.plain_fit
    if not fit or (r_squared := fit.r_squared or 0) >= LEAST_R_SQUARED:
        return None
    return Finding(
        "low-r-squared",
        f"r² is {np.floor(r_squared * 1e4) / 1e4:.4f}, below the usual {LEAST_R_SQUARED}.",
        "Look at the residuals for a bend or a stray point, unless every level is near the limit.",
    )


def intercept(limits: Limits) -> Finding | None:
    """Whether the line misses zero, or may be forced through it."""
    data = limits.straight.calibration
    require(data.model != "log-log" and not data.one_level, "")
    line = fit_line(data.points, 1 / data.line.weight)
    require(line.scatters, "")
    value, sd = line.intercept.item(), line.intercept_sd.item()
    stated = f"The intercept is {figure(value)} ± {figure(sd)} (SD)"
    if abs(value) < sd and not data.options.through_zero:
        advice = "The line may be forced through zero."
        return Finding("may-force-zero", f"{stated}: smaller than its SD.", advice, "note")
    if (p := diagnostics.intercept_p(data)) >= ALARM:
        return None
    zero = line.amount_at(0).item()
    if value < 0:
        return Finding(
            "negative-intercept",
            f"{stated}, below zero ({_p(p)}): the response reaches zero at {figure(zero)}.",
            "Look for adsorption or an integration that cuts small peaks, and believe no limit "
            "below that amount.",
        )
    return Finding(
        "significant-intercept",
        f"{stated}, above zero ({_p(p)}): as much as an amount of {figure(-zero)} gives.",
        "Look for carry-over, contamination or a peak beneath the analyte.",
    )


def heteroscedastic(limits: Limits) -> Finding | None:
    data = limits.straight.calibration
    if data.model == "log-log" or not (p := np.asarray(data.scatter.p_even).item()) < ALARM:
        return None
    low, high = data.scatter.sd_at(data.standards.amount[[0, -1]])
    return Finding(
        "heteroscedastic",
        f"The SD of the response grows from {figure(low)} to {figure(high)} over the standards "
        f"({_p(p)}).",
        "Prefer the recommended limits to those of an unweighted line, which read high.",
        "note",
    )


def low_standard_reads_badly(limits: Limits) -> Finding | None:
    """Judged against the level's own scatter: near the LOD, a miss of 20 % is only noise."""
    data, straight = limits.calibration, limits.straight.calibration
    require(not data.one_level and data.model == "line", "")
    low, ols = data.standards[:1], data.ols
    relative = fit_line(data.standards, data.standards.amount**2, ols.through_zero)
    read, reread, used = (
        line.amount_at(low.mean).item() for line in (ols, relative, straight.line)
    )
    scatter = straight.sd_at(low.amount) if ols.df > 2 else 0
    allowed = max(READ_BACK_TOLERANCE * low.amount, 3 * scatter / np.sqrt(low.count) / ols.slope)
    lowest = f"The lowest standard, {low.amount[0]:g}, reads back as"
    weighted = f"and as {figure(reread)} with weights of 1/x²."
    if abs(used - low.amount) > allowed:
        evidence = f"{lowest} {figure(used, 2)} on the line in use, {weighted}"
        return Finding("low-standard-reads-badly", evidence, "Set weights = '1/x2' under [limits].")
    if abs(read - low.amount) > allowed:
        evidence = f"{lowest} {figure(read, 2)} on the ordinary line, {weighted}"
        advice = "Read no low sample from an unweighted line."
        return Finding("low-standard-reads-badly", evidence, advice, "note")
    return None
