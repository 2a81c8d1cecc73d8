"""Findings on the calibration line."""

from __future__ import annotations

import numpy as np

from chromasn.calibration import diagnostics
from chromasn.calibration.arrays import require
from chromasn.calibration.diagnostics import ALARM
from chromasn.calibration.regression import fit_line, lack_of_fit_test, mandel_test
from chromasn.display import figure
from chromasn.limits.intervals import estimate_all
from chromasn.limits.recommendation import recommend
from chromasn.limits.result import Estimate, Finding, Limits, Recommendation

LEAST_R_SQUARED = 0.99
READ_BACK_TOLERANCE = 0.2  # the usual allowance at the lowest standard


def _p(p: float) -> str:
    return "p < 0.0001" if p < 1e-4 else f"p = {figure(p, 2)}"


def _both(limits: Estimate | Recommendation) -> str:
    return f"LOD {figure(limits.lod)} and LOQ {figure(limits.loq)}"


def top_level_bends(limits: Limits) -> Finding | None:
    if (rest := limits.without_top) is None:
        return None
    bent = diagnostics.bent_top(limits.calibration)
    misses = ", and ".join(
        f"level {one.amount:g} lies {figure(abs(one.percent), 2)} % "
        f"{'above' if one.percent > 0 else 'below'}"
        for one in bent
    )
    both_ways = "; ".join(
        f"{name} gives {_both(limits[name])} with the top, {_both(rest[name])} without"
        for name in ("ols-residual", "ols-intercept")
    )
    return Finding(
        "top-level-bends",
        f"The top bends: {misses} the line through the lower levels ({_p(bent[0].p)}). "
        f"So {both_ways}.",
        "Prepare the top standard afresh. If it still misses, the detector is not linear there: "
        f"end the range at {rest.calibration.amount[-1]:g}.",
    )


def suspect_point(limits: Limits) -> Finding | None:
    straight = limits.straight
    data = straight.calibration
    if (suspect := diagnostics.suspect_point(data)) is None:
        return None
    row, point = suspect
    where = f"at {point.amount:g}" if point.amount else "of a blank"
    others = data.only(np.arange(data.amount.size) != row)
    without = recommend(others, estimate_all(others, intervals=False))
    return Finding(
        "suspect-point",
        f"The response {point.observed:g} {where} is far from the "
        f"{figure(point.expected, 4)} that the others predict ({_p(point.p)}). It is kept, and "
        f"gives {_both(straight.recommended)}; without it they are {_both(without)}.",
        "Look at that chromatogram and its preparation. Leave it out only for a known cause.",
    )


def curvature(limits: Limits) -> Finding | None:
    f, p = mandel_test(limits.straight.calibration.line)
    if not p < ALARM:
        return None
    return Finding(
        "curvature",
        f"A parabola fits better than a line (Mandel's F = {figure(f.item())}, {_p(p.item())})"
        f"{', even without the top' * bool(limits.without_top)}.",
        "Curvature inflates the residual SD and shifts the intercept. Calibrate over a narrower "
        "range near the limit.",
    )


def lack_of_fit(limits: Limits) -> Finding | None:
    f, p = lack_of_fit_test(limits.calibration.line)
    if not p < ALARM:
        return None
    return Finding(
        "lack-of-fit",
        "The level means miss the line by more than their replicates explain "
        f"(F = {figure(f.item())}, {_p(p.item())}).",
        "Either the response is not linear, or the replicates share one preparation and hide its "
        "error. Look at the residuals, and prepare each replicate on its own.",
    )


def low_r_squared(limits: Limits) -> Finding | None:
    require("ols" in limits.fits, "")
    if (r_squared := limits.fits["ols"].r_squared or 0) >= LEAST_R_SQUARED:
        return None
    return Finding(
        "low-r-squared",
        f"r² is {np.floor(r_squared * 1e4) / 1e4:.4f}, below the usual {LEAST_R_SQUARED}.",
        "Look at the residuals for a bend or a stray point. Scatter alone does this when every "
        "level is near the limit.",
    )


def intercept(limits: Limits) -> Finding | None:
    """Whether the line misses zero, or may be forced through it."""
    data = limits.straight.calibration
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
            "Look for adsorption, or an integration that cuts small peaks. Believe no limit below "
            "that amount, and do not force the line through zero.",
        )
    return Finding(
        "significant-intercept",
        f"{stated}, above zero ({_p(p)}): as much as an amount of {figure(-zero)} gives.",
        "Look for carry-over, contamination or a peak beneath the analyte. Do not force the line "
        "through zero.",
    )


def heteroscedastic(limits: Limits) -> Finding | None:
    data = limits.straight.calibration
    if not (p := np.asarray(data.scatter.p_even).item()) < ALARM:
        return None
    low, high = data.scatter.sd_at(data.standards.amount[[0, -1]])
    return Finding(
        "heteroscedastic",
        f"The fitted SD of the response grows from {figure(low)} at the lowest standard to "
        f"{figure(high)} at the highest ({_p(p)}).",
        "That is usual in chromatography, but it makes ols-residual, din-32645, iso-11843 and "
        "hubaux-vos read high. The recommended limits allow for it.",
        "note",
    )


def low_standard_reads_badly(limits: Limits) -> Finding | None:
    """Judged against the level's own scatter: near the LOD, a miss of 20 % is only noise."""
    data, straight = limits.calibration, limits.straight.calibration
    require(len(data.standards) > 1, "")
    low, ols = data.standards[:1], data.ols
    relative = fit_line(data.standards, data.standards.amount**2, ols.through_zero)
    read, reread, used = (
        line.amount_at(low.mean).item() for line in (ols, relative, straight.line)
    )
    scatter = straight.sd_at(low.amount) if ols.df > 2 else 0
    allowed = max(READ_BACK_TOLERANCE * low.amount, 3 * scatter / np.sqrt(low.count) / ols.slope)
    evidence = (
        f"The lowest standard, {low.amount[0]:g}, reads back as {figure(read, 2)} on the ordinary "
        f"line, and as {figure(reread)} with weights of 1/x²."
    )
    if abs(used - low.amount) > allowed:
        advice = f"The line in use gives {figure(used)}. Weight it by 1/x2, or narrow the range."
        return Finding("low-standard-reads-badly", evidence, advice)
    if abs(read - low.amount) > allowed:
        advice = "The high standards steer the ordinary line. Read no low sample from it."
        return Finding("low-standard-reads-badly", evidence, advice, "note")
    return None
