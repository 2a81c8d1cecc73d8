"""One analyte, from its responses to its limits and verdicts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.limits import Limits, assess_reliability
from chromasn.study.judging import injection_findings, samples
from chromasn.study.judging.acceptance import judge
from chromasn.study.judging.confirming import not_confirmed, with_confirmations
from chromasn.study.judging.criterion_values import Evidence, standardisation
from chromasn.study.judging.injection_evidence import with_injection_evidence
from chromasn.study.judging.performance import grouped
from chromasn.study.judging.run import calibrate, judge_run, sample_settings
from chromasn.study.measuring.responses import Measured
from chromasn.study.noise.prediction import baseline_noise, predicted_sd, refusal
from chromasn.study.noise.proof import prove
from chromasn.study.noise.sensitivity import sensitivity
from chromasn.study.noise.unusable import unusable_blank
from chromasn.study.results import Analyte


def conclude(measured: Measured, standard: Measured | None, thorough: bool) -> Analyte:
    """`standard` is the internal standard, by which the responses have been divided."""
    method, name, unit = measured.method, measured.target.name, measured.target.unit
    settings = sample_settings(method, measured.target.named, is_ratio=standard is not None)
    solutions, measured = samples.solutions_of(measured, settings.injection_volumes)
    try:
        limits = calibrate(solutions, method, measured.target.named, predicted_sd(measured))
    except InputError as error:
        raise InputError(error.cause, error.remedy, place=name) from None
    limits = with_injection_evidence(limits, measured, solutions)
    notes = list(injection_findings.on_injections(measured, limits))
    if standard:
        notes += injection_findings.on_internal_standard(standard)
    if reason := refusal(measured):
        limits = _with_refusal(limits, reason)
        notes += filter(None, [unusable_blank(measured)])
    confirming = grouped(
        (x for x in solutions if x.role == "confirmation"), lambda x: x.amount or 0
    )
    confirming.pop(0, None)
    limits = with_confirmations(limits, confirming, measured.acceptance)
    run = judge_run(solutions, limits, unit, settings, measured.acceptance)
    evidence = Evidence(measured.acceptance, solutions, limits, unit)
    criteria = (*judge(evidence, measured), *run.criteria)
    notes += run.findings
    proof = prove(measured, limits) if thorough else None
    notes += injection_findings.on_proof(proof, limits) if proof else ()
    trace = measured.series[0].result.trace
    divided = f" Each area was divided by that of {standard.target.name}." if standard else ""
    return Analyte(
        name=name,
        channel=trace.channel,
        unit=unit,
        signal_unit=trace.unit,
        response_unit="area ratio" if standard else f"{trace.unit or 'signal'}·s",
        retention_time=float(np.median([one.retention_time for one in measured.used("standard")])),
        width_half=measured.rule.outline.width,
        integration=f"{measured.rule}{divided}",
        injections=tuple(sorted(measured.injections.values(), key=lambda one: one.run)),
        limits=limits,
        findings=(*notes, *injection_findings.on_verdicts(criteria), *not_confirmed(limits)),
        criteria=criteria,
        samples=run.samples,
        performance=run.performance,
        confirmations=limits.confirmations,
        standardisation=standardisation(evidence),
        baseline_noise=baseline_noise(measured, limits),
        proof=proof,
        sensitivity=sensitivity(measured, limits) if thorough else (),
        reliability=assess_reliability(limits) if thorough else {},
    )


def _with_refusal(limits: Limits, reason: str) -> Limits:
    refused = replace(limits["baseline-noise"], reason=reason)
    without_top = limits.without_top and _with_refusal(limits.without_top, reason)
    estimates = {**limits.estimates, "baseline-noise": refused}
    return replace(limits, estimates=estimates, without_top=without_top)
