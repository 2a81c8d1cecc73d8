"""What an expert would remark on. A check is a function from `Limits` to a `Finding` or None."""

from __future__ import annotations

from contextlib import suppress

from chromasn.limits.arrays import NotApplicable
from chromasn.limits.findings import design, limits, line
from chromasn.limits.result import Finding, Limits

CHECKS = (
    line.top_level_bends,
    line.suspect_point,
    line.curvature,
    line.lack_of_fit,
    line.low_r_squared,
    line.intercept,
    line.heteroscedastic,
    line.low_standard_reads_badly,
    design.missing_values,
    design.identical_replicates,
    design.blanks_without_scatter,
    design.blank_response,
    design.few_levels,
    design.few_replicates,
    design.few_blanks,
    design.weights_from_model,
    limits.outside_range,
    limits.above_good_standard,
    limits.low_signal_to_noise,
    limits.estimators_disagree,
    limits.preparation_limits,
)


def examine(result: Limits) -> tuple[Finding, ...]:
    """Warnings first, then notes. A check that the data do not allow says nothing."""
    findings = []
    for check in CHECKS:
        with suppress(NotApplicable):
            if finding := check(result):
                findings.append(finding)
    return tuple(sorted(findings, key=lambda finding: finding.severity == "note"))
