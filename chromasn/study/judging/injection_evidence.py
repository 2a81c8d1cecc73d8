"""What the injections say about the limits, which their amounts and responses alone do not."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import Interval, NotApplicable
from chromasn.calibration.diagnostics import suspect_point
from chromasn.calibration.distributions import TAILS, t_quantile
from chromasn.display import figure
from chromasn.limits import Estimate, Finding, Limits
from chromasn.limits.intervals import telling
from chromasn.limits.provisional import doubted
from chromasn.limits.result import Recommendation
from chromasn.processing.targeted.signal_to_noise_interval import T_95
from chromasn.study import flags
from chromasn.study.judging.solutions import Solution
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection

FROM_RATIOS = ("signal-to-noise", "signal-to-noise-4pl")
READING_DF = 14  # of one noise reading's own interval


def with_injection_evidence(
    limits: Limits, measured: Measured, solutions: Sequence[Solution]
) -> Limits:
    error = noise_error(measured)
    estimates = {name: _widened(one, error) for name, one in limits.estimates.items()}
    without_top = limits.without_top and with_injection_evidence(
        limits.without_top, measured, solutions
    )
    limits = replace(limits, estimates=estimates, without_top=without_top)
    best = limits.recommended
    if best.lod_estimator in FROM_RATIOS:
        source = limits.straight[best.lod_estimator]
        best = replace(best, lod_interval=source.lod_interval, loq_interval=source.loq_interval)
    return replace(
        limits,
        recommended=_against_blanks(best, limits, measured),
        findings=tuple(_with_file(one, limits, solutions) for one in limits.findings),
    )


def noise_error(measured: Measured) -> float:
    """The 95 % half-width, in ln h, that the standards share by taking their h from blanks."""
    standards = [one for one in measured.used("standard") if one.blank and one.signal_to_noise]
    if not standards:
        return 0
    # The surest S/N has the least error from its height, so its interval is that of h.
    ends = [(one.signal_to_noise, one.signal_to_noise_interval) for one in standards]
    sds = [math.log(span[1] / ratio) / T_95 for ratio, span in ends if ratio and span and ratio > 0]
    within = min(sds, default=0) ** 2
    logs = np.log([one.noise for one in measured.used("blank") if one.noise])
    between = max(float(logs.var(ddof=1)) - within, 0) if logs.size > 1 else 0
    if len(standards) == 1:  # the estimator has allowed for one reading's own error
        within = 0
    if not (variance := within + between):
        return 0
    df = variance**2 / (within**2 / READING_DF + between**2 / max(logs.size - 1, 1))
    readings = defaultdict(set)
    for one in standards:
        readings[one.amount].add(one.noise_run)
    fewest = min(map(len, readings.values()))  # one level may decide the limit
    return float(t_quantile(TAILS[1], df)) * math.sqrt(variance / fewest)


def amount_in(blanks: Sequence[Injection], limits: Limits) -> float | None:
    """Their mean response over the slope. The intercept stays in, as it may be the same analyte."""
    with suppress(NotApplicable), np.errstate(all="ignore"):
        if responses := [one.response for one in blanks if one.response]:
            return float(np.mean(responses) / limits.straight.calibration.line.slope.item())
    return None


def _widened(estimate: Estimate, error: float) -> Estimate:
    """A limit is about proportional to h, so the log half-widths add in squares."""
    if estimate.id not in FROM_RATIOS or not (error and estimate.interval_method):
        return estimate

    def wider(limit: float | None, interval: Interval | None) -> Interval | None:
        if not (limit and interval):
            return None
        with np.errstate(all="ignore"):
            widths = np.hypot(np.log(np.array(interval) / limit), error)
            return telling(limit, limit * np.exp([-1, 1] * widths))

    return replace(
        estimate,
        lod_interval=wider(estimate.lod, estimate.lod_interval),
        loq_interval=wider(estimate.loq, estimate.loq_interval),
        interval_method=f"{estimate.interval_method}; widened by the error of the blanks' noise",
    )


def _against_blanks(best: Recommendation, limits: Limits, measured: Measured) -> Recommendation:
    held = max(
        amount_in([one for one in measured.used("blank") if flag in one.flags], limits) or 0
        for flag in (flags.RESPONSE_IN_BLANK, flags.CARRY_OVER)
    )
    if not best.lod or held <= best.lod:
        return best
    which = "both limits" if best.loq and held > best.loq else "this LOD"
    amount = f"{figure(held)} {measured.target.unit}".strip()
    doubt = f"The blanks that show the analyte hold about {amount}, which is above {which}."
    return doubted(best, doubt)


def _with_file(finding: Finding, limits: Limits, solutions: Sequence[Solution]) -> Finding:
    if finding.code != "suspect-point":
        return finding
    data = limits.straight.calibration
    with np.errstate(all="ignore"):
        suspect = suspect_point(data)
    file = next(one.file for one in solutions if suspect and one.order == data.order[suspect[0]])
    return replace(finding, evidence=f"{file}: t{finding.evidence[1:]}")
