"""One analyte, from its responses to its limits and verdicts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.limits import Finding, Limits, assess_reliability
from chromasn.study.judging import injection_findings, samples
from chromasn.study.judging.acceptance import judge
from chromasn.study.judging.confirming import not_confirmed, with_confirmations
from chromasn.study.judging.injection_evidence import with_injection_evidence
from chromasn.study.measuring.responses import Measured, limits_of
from chromasn.study.measuring.results import Injection
from chromasn.study.noise.prediction import baseline_noise, predicted_sd, refusal
from chromasn.study.noise.proof import prove
from chromasn.study.noise.sensitivity import sensitivity
from chromasn.study.results import Analyte


def conclude(measured: Measured, standard: Measured | None, thorough: bool) -> Analyte:
    """`standard` is the internal standard, by which the responses have been divided."""
    limits = with_injection_evidence(limits_of(measured, predicted_sd(measured)), measured)
    notes = list(injection_findings.on_injections(measured, limits))
    if standard:
        notes += injection_findings.on_internal_standard(standard)
    if reason := refusal(measured):
        limits = _with_refusal(limits, reason)
        if any(entry.is_used("blank") for entry in measured.series):
            advice = "Until then there is no limit from baseline noise, and no proof on it."
            notes.append(Finding("unusable-blank", reason, advice))
    limits = with_confirmations(limits, _confirming(measured), measured.acceptance)
    criteria = judge(measured, limits)
    proof = prove(measured, limits) if thorough else None
    notes += injection_findings.on_proof(proof, limits) if proof else ()
    trace = measured.series[0].result.trace
    divided = f" Each area was divided by that of {standard.target.name}." if standard else ""
    return Analyte(
        name=measured.target.name,
        channel=trace.channel,
        unit=measured.target.unit,
        signal_unit=trace.unit,
        response_unit="area ratio" if standard else f"{trace.unit or 'signal'}·s",
        retention_time=float(np.median([one.retention_time for one in measured.used("standard")])),
        width_half=measured.rule.outline.width,
        integration=f"{measured.rule}{divided}",
        injections=tuple(sorted(measured.injections.values(), key=lambda one: one.run)),
        limits=limits,
        findings=(*notes, *injection_findings.on_verdicts(criteria), *not_confirmed(limits)),
        criteria=criteria,
        samples=samples.read_samples(measured, limits),
        confirmations=limits.confirmations,
        standardisation=samples.standardisation(measured, limits),
        baseline_noise=baseline_noise(measured, limits),
        proof=proof,
        sensitivity=sensitivity(measured, limits) if thorough else (),
        reliability=assess_reliability(limits) if thorough else {},
    )


def _confirming(measured: Measured) -> dict[float, list[Injection]]:
    by_amount: dict[float, list[Injection]] = {}
    for one in measured.used("confirmation"):
        if one.amount:
            by_amount.setdefault(one.amount, []).append(one)
    return by_amount


def _with_refusal(limits: Limits, reason: str) -> Limits:
    refused = replace(limits["baseline-noise"], reason=reason)
    without_top = limits.without_top and _with_refusal(limits.without_top, reason)
    estimates = {**limits.estimates, "baseline-noise": refused}
    return replace(limits, estimates=estimates, without_top=without_top)
