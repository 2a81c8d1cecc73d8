"""How each limit moves with the noise window, the S/N convention and the baseline."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np

from chromasn.calibration.inputs import gather
from chromasn.errors import InputError
from chromasn.limits import Estimate, Limits
from chromasn.limits.intervals import estimate_one
from chromasn.limits.result import Recommendation
from chromasn.method.settings import Convention, NoiseRule
from chromasn.processing.targeted.area_noise import NEAR, WIDEST
from chromasn.processing.targeted.baseline_windows import Flanks
from chromasn.study.measuring.injection_signal_to_noise import rated
from chromasn.study.measuring.injections import measure
from chromasn.study.measuring.integration_rule import with_flanks
from chromasn.study.measuring.responses import Measured, limits_of
from chromasn.study.noise.prediction import predicted_sd
from chromasn.study.noise.results import Variant

WINDOWS = (5, 10, 20)  # half-height widths; the pharmacopoeias have asked for 5 and for 20
FROM_RATIOS = ("signal-to-noise", "signal-to-noise-4pl")

Estimates = dict[str, Estimate | Recommendation]


def sensitivity(measured: Measured, limits: Limits) -> tuple[Variant, ...]:
    variants = []
    for setting, choice, as_used, change in _choices(measured):
        with suppress(InputError):  # a baseline so unsuited that no line rises has no limits
            estimates = _estimates(limits) if as_used else change(measured, limits)
            lod = {name: estimate.lod for name, estimate in estimates.items()}
            loq = {name: estimate.loq for name, estimate in estimates.items()}
            variants.append(Variant(setting, choice, as_used, lod, loq))
    return tuple(variants)


def _choices(
    measured: Measured,
) -> Iterator[tuple[str, str, bool, Callable[[Measured, Limits], Estimates]]]:
    noise, rule = measured.method.noise, measured.rule
    fixed = {f"{noise.start:g} to {noise.end:g} min": noise} if noise.end is not None else {}
    windows = fixed | {
        f"{widths:g} widths": replace(noise, widths=widths, start=None, end=None)
        for widths in sorted({*WINDOWS, noise.widths})
    }
    conventions = {name: replace(noise, convention=name) for name in get_args(Convention)}
    for setting, rules in ("noise window", windows), ("S/N convention", conventions):
        for choice, changed in rules.items():
            yield setting, choice, changed == noise, partial(_with_noise, changed)
    whole = measured.method.integration.baseline.replace("auto", "as in the peak table")
    for flanks in dict.fromkeys([rule.flanks, *NEAR[:2], WIDEST, None]):
        choice = flanks.words(rule.place) if flanks else whole
        yield "baseline", choice, flanks == rule.flanks, partial(_with_baseline, flanks)


def _estimates(limits: Limits) -> Estimates:
    return {"recommended": limits.recommended, **limits.straight.estimates}


def _with_noise(noise: NoiseRule, measured: Measured, limits: Limits) -> Estimates:
    injections = {
        entry: rated(one, entry, measured.rule, noise)
        for entry, one in measured.injections.items()
        if entry.is_used("blank", "standard")
    }
    data = limits.straight.calibration
    if not data.noise:  # only then may the recommendation rest on S/N
        return _estimates(limits_of(replace(measured, injections=injections), None, False))
    rows = [(i.amount, i.response, i.signal_to_noise) for i in injections.values()]
    amount, response, ratio = zip(*(row for row in rows if row[0] is not None), strict=True)
    again = gather(amount, response, ratio, None, None, data.options, data.noise)
    data = again.only(again.amount <= data.amount[-1])
    with np.errstate(all="ignore"):
        return _estimates(limits) | {name: estimate_one(name, data) for name in FROM_RATIOS}


def _with_baseline(flanks: Flanks | None, measured: Measured, limits: Limits) -> Estimates:
    """The internal standard's areas stay as they were: they lie far above the noise."""
    rule = with_flanks(measured.rule, flanks, measured.target, measured.series)
    again = measure(measured.target, rule, measured.series)
    injections = {}
    for entry, first in measured.injections.items():
        area, height = again[entry].area, again[entry].height
        injections[entry] = replace(
            first,
            area=area,
            response=first.response and first.response * area / first.area,
            signal_to_noise=first.signal_to_noise and first.signal_to_noise * height / first.height,
        )
    changed = replace(measured, rule=rule, injections=injections)
    return _estimates(limits_of(changed, predicted_sd(changed), intervals=False))
