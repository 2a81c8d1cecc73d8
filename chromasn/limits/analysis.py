"""`estimate_limits`: from amounts and responses to every limit, the findings and the advice."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from chromasn.calibration.arrays import NotApplicable
from chromasn.calibration.diagnostics import bent_top
from chromasn.calibration.fit_statistics import summarise_fits, summarise_levels
from chromasn.calibration.inputs import Values, gather
from chromasn.calibration.model import Calibration
from chromasn.calibration.noise_sd import NoiseSd
from chromasn.calibration.options import Drift, Model, Options
from chromasn.calibration.regression import ROUNDING
from chromasn.calibration.straightening import straightened
from chromasn.display import figure
from chromasn.errors import InputError, suggest
from chromasn.limits.findings import examine
from chromasn.limits.intervals import estimate_all
from chromasn.limits.provisional import provisional_by
from chromasn.limits.recommendation import recommend
from chromasn.limits.result import Limits


def estimate_limits(
    amount: Values,
    response: Values | None,
    signal_to_noise: Values | None = None,
    detected: Values | None = None,
    curve: Values | None = None,
    *,
    noise: NoiseSd | None = None,
    intervals: bool = True,
    **options: Any,
) -> Limits:
    """Every LOD and LOQ that the data allow, with 95 % intervals, and the one to believe.

    Give one value an injection, and None where there is none. Amount 0 marks a blank.
    `detected` is yes or no, and `curve` names the calibration that an injection belongs to.
    `intervals=False` saves the time of the simulation. `estimator` names the one that a protocol
    demands, which `.reported` then follows; `lod_estimator` and `loq_estimator` name one each.

    The option `model` may be "quadratic" or "log-log". Injections of one amount that share a
    `preparation` are of one vial. `order` numbers the injections through the run, the samples
    counted too; drift="interpolate" needs it.

    The options, with their defaults, are k_lod=3.3, k_loq=10, convention="ich", target_rsd=12,
    alpha=0.05, beta=0.05, weights="replicates", through_zero=False, include_blanks=False and
    the rarer ones in `chromasn.calibration.options.Options`.
    """
    model, drift = options.pop("model", "line"), options.pop("drift", "none")
    preparation, order = options.pop("preparation", None), options.pop("order", None)
    for name, given, kind in ("model", model, Model), ("drift", drift, Drift):
        if given not in get_args(kind):
            raise InputError(f"{name} cannot be {given!r}", suggest(str(given), get_args(kind)))
    if drift != "none" and order is None:
        raise InputError("Drift cannot be corrected without the order of injection", "Give order")
    chosen = Options.named(options)
    data = gather(
        amount, response, signal_to_noise, detected, curve, chosen, noise, preparation, order
    )
    with np.errstate(all="ignore"):
        _check_slope(data)
        try:
            data = straightened(replace(data, model=model, drift=drift))
        except NotApplicable as need:
            raise InputError(str(need).rstrip("."), "Choose another model") from None
        without_top = None
        if model == "line" and (bent := bent_top(data)):
            without_top = _analyse(data.only(data.amount < bent[0].amount), data, intervals)
        return _analyse(data, data, intervals, without_top)


def _check_slope(data: Calibration) -> None:
    with suppress(NotApplicable):
        top = data.standards.amount[-1]
        slope = min(data.line.slope, (data.line if data.one_level else data.ols).slope)
        if not slope * top > ROUNDING * np.nanmax(abs(data.response)):
            raise InputError(
                f"The response does not rise with the amount (slope {figure(slope.item())})",
                "Check that each amount stands beside its own response, and that the peak is right",
            )


def _analyse(
    data: Calibration, whole: Calibration, intervals: bool, without_top: Limits | None = None
) -> Limits:
    estimates = estimate_all(data, intervals)
    if without_top is None:
        recommended = recommend(data, estimates)
    else:
        kept = without_top.calibration.amount[-1]
        recommended = replace(
            without_top.recommended,
            reason=f"The response bends above {kept:g}, so these figures leave out the higher "
            f"standards. {without_top.recommended.reason}",
            left_out=tuple(np.unique(data.amount[data.amount > kept]).tolist()),
        )
    limits = Limits(
        recommended=recommended,
        estimates=estimates,
        fits=summarise_fits(data, whole),
        findings=(),
        levels=summarise_levels(data),
        options=data.options,
        without_top=without_top,
        calibration=data,
    )
    findings = examine(limits)
    if without_top is None:  # else it has been done for the straight part
        recommended = provisional_by(findings, recommended)
    return replace(limits, recommended=recommended, findings=findings)
