"""What an expert would remark on. A check is a function from `Limits` to a `Finding` or None."""

from __future__ import annotations

from contextlib import suppress

from chromasn.calibration.arrays import NotApplicable
from chromasn.limits.findings import on_calibration, on_design, on_limits
from chromasn.limits.result import Finding, Limits

CHECKS = (
    on_limits.protocol_gives_no_limit,
    on_calibration.top_level_bends,
    on_calibration.turns_down,
    on_calibration.suspect_point,
    on_calibration.curvature,
    on_calibration.lack_of_fit,
    on_calibration.low_r_squared,
    on_calibration.intercept,
    on_calibration.heteroscedastic,
    on_calibration.low_standard_reads_badly,
    on_design.missing_values,
    on_design.identical_replicates,
    on_design.blanks_without_scatter,
    on_design.blank_response,
    on_design.few_levels,
    on_design.few_replicates,
    on_design.few_blanks,
    on_design.weights_from_model,
    on_limits.outside_range,
    on_limits.above_good_standard,
    on_limits.low_signal_to_noise,
    on_limits.estimators_disagree,
    on_limits.preparation_limits,
)


def examine(result: Limits) -> tuple[Finding, ...]:
    """Warnings first, then notes. A check that the data do not allow says nothing."""
    findings = []
    for check in CHECKS:
        with suppress(NotApplicable):
            if finding := check(result):
                findings.append(finding)
    return tuple(sorted(findings, key=lambda finding: finding.severity == "note"))
