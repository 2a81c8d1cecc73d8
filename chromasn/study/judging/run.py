"""All that an analyte's responses say of its samples and its run, with or without traces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from chromasn.limits import Finding, Limits, NoiseSd, estimate_limits
from chromasn.method.acceptance import Acceptance
from chromasn.method.settings import Method, NamedAnalyte, SampleSettings
from chromasn.study.judging import performance
from chromasn.study.judging.contents import read_samples
from chromasn.study.judging.results import Criterion, Performance, Sample
from chromasn.study.judging.run_criteria import RunJudge
from chromasn.study.judging.run_findings import marked, on_run
from chromasn.study.judging.solutions import Solution


@dataclass(frozen=True)
class JudgedRun:
    samples: tuple[Sample, ...]
    performance: Performance
    criteria: tuple[Criterion, ...]
    findings: tuple[Finding, ...]


def calibrate(
    solutions: Sequence[Solution],
    method: Method,
    own: NamedAnalyte | None,
    noise: NoiseSd | None = None,
) -> Limits:
    """The curve and the limits. `own` is the method's entry for this analyte."""
    rows = [one for one in solutions if one.role in ("blank", "standard")]
    columns = "amount", "response", "signal_to_noise", "detected", "curve"
    amount, response, ratio, hit, day = ([getattr(one, c) for one in rows] for c in columns)
    return estimate_limits(
        *(amount, response, ratio, hit, day),
        noise=noise,
        model=(own and own.model) or method.calibration.model,
        drift=method.calibration.drift,
        preparation=[one.row.preparation for one in rows],
        order=[one.order for one in rows],
        **vars(method.limits),
    )


def sample_settings(method: Method, own: NamedAnalyte | None, is_ratio: bool) -> SampleSettings:
    """With the analyte's own threshold. An internal standard cancels the injection volume."""
    settings = method.samples
    return replace(
        settings,
        reporting_threshold=(own and own.reporting_threshold) or settings.reporting_threshold,
        injection_volumes="ignore" if is_ratio else settings.injection_volumes,
    )


@np.errstate(all="ignore")
def judge_run(
    solutions: Sequence[Solution],
    limits: Limits,
    unit: str,
    settings: SampleSettings,
    wanted: Acceptance,
) -> JudgedRun:
    """A table of S/N or detections alone has no curve, and so nothing to show but its criteria."""
    shown = Performance()
    if any(one.amount for one in limits.levels):
        curves = limits.straight.calibration.curves
        shown = Performance(
            read_back=tuple(performance.read_back(solutions, curves)),
            drift=tuple(performance.drift(solutions, curves)),
            carry_over=performance.carry_over(solutions),
        )
        if any(one.role == "sample" for one in solutions):
            solutions = marked(solutions, limits, shown.drift)
    samples = read_samples(solutions, limits, unit, settings)
    shown = replace(shown, levels=tuple(performance.accuracy(samples)))
    confirms = any(one.limit == "loq" for one in limits.confirmations)
    judge = RunJudge(wanted, samples, shown, confirms)
    return JudgedRun(
        tuple(samples),
        replace(shown, validated_loq=judge.validated_loq()),
        tuple(judge.criteria()),
        tuple(on_run(solutions, samples, shown.drift, limits)),
    )
