"""How each limit moves with the noise window, the S/N convention and the baseline."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from chromasn.errors import InputError
from chromasn.limits import Estimate, Limits
from chromasn.limits.result import Recommendation
from chromasn.processing.method import Convention, NoiseRule
from chromasn.processing.place.noise import NEAR, WIDEST
from chromasn.study.measuring.injections import measure
from chromasn.study.measuring.ratios import rated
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
            estimates: dict[str, Estimate | Recommendation] = {"recommended": changed.recommended}
            estimates |= changed.straight.estimates
            lod = {name: estimate.lod for name, estimate in estimates.items()}
            loq = {name: estimate.loq for name, estimate in estimates.items()}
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
    for flanks in dict.fromkeys([rule.flanks, *NEAR[:2], WIDEST, None]):
        whole = measured.method.integration.baseline.replace("auto", "as in the peak table")
        name = flanks.words(rule.place) if flanks else whole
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
        per_area = first.response / first.area if first.response else measured.response_per_area
        response = None if first.response is None else one.area * per_area
        injections[entry] = rated(replace(one, response=response), entry, rule, noise_rule)
    changed = replace(measured, rule=rule, injections=injections)
    return limits_of(changed, predicted_sd(changed), intervals=False)
