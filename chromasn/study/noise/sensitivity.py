"""How each limit moves with the noise window, the S/N convention and the baseline."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from chromasn.errors import InputError
from chromasn.limits import Limits
from chromasn.processing.method import Convention, NoiseRule
from chromasn.processing.place.noise import NEAR, WIDEST
from chromasn.study.measuring.injections import measure, rated
from chromasn.study.measuring.responses import Measured, limits_of
from chromasn.study.measuring.rule import Rule, with_flanks
from chromasn.study.noise.prediction import predicted_sd
from chromasn.study.results import Variant

WINDOWS = (5, 10, 20)  # half-height widths; the pharmacopoeias have asked for 5 and for 20


def sensitivity(measured: Measured, limits: Limits) -> tuple[Variant, ...]:
    variants = []
    for setting, choice, noise_rule, rule in _choices(measured):
        as_used = noise_rule == measured.method.noise and rule is measured.rule
        with suppress(InputError):  # a baseline so unsuited that no line rises has no limits
            changed = limits if as_used else _limits(measured, noise_rule, rule)
            estimates = {"recommended": changed.recommended, **changed.straight.estimates}
            lod = {name: estimate.lod for name, estimate in estimates.items()}  # type: ignore[attr-defined]
            loq = {name: estimate.loq for name, estimate in estimates.items()}  # type: ignore[attr-defined]
            variants.append(Variant(setting, choice, as_used, lod, loq))
    return tuple(variants)


def _choices(measured: Measured) -> Iterator[tuple[str, str, NoiseRule, Rule]]:
    noise, rule = measured.method.noise, measured.rule
    if fixed := noise.start is not None and noise.end is not None:
        yield "noise window", f"{noise.start:g} to {noise.end:g} min", noise, rule
    for widths in WINDOWS if fixed else sorted({*WINDOWS, noise.widths}):
        changed = replace(noise, widths=widths, start=None, end=None)
        yield "noise window", f"{widths:g} widths", changed, rule
    for convention in get_args(Convention):
        yield "S/N convention", convention, replace(noise, convention=convention), rule
    for flanks in dict.fromkeys([rule.flanks, *NEAR, WIDEST]):
        name = str(flanks or measured.method.integration.baseline)
        same = flanks == rule.flanks
        changed_rule = rule if same else with_flanks(rule, flanks, measured.target, measured.series)
        yield "baseline", name, noise, changed_rule


def _limits(measured: Measured, noise_rule: NoiseRule, rule: Rule) -> Limits:
    again = measured.injections
    if rule is not measured.rule:
        again = measure(measured.target, rule, measured.series)
    injections = {}
    for entry, first in measured.injections.items():
        # The internal standard's areas stay as they were: they lie far above the noise.
        one = again[entry]
        response = first.response and first.response * one.area / first.area
        injections[entry] = rated(replace(one, response=response), entry, rule, noise_rule)
    changed = replace(measured, rule=rule, injections=injections)
    return limits_of(changed, predicted_sd(changed), intervals=False)
