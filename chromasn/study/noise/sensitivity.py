"""How each limit moves with the noise window, the S/N convention and the baseline."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np

from chromasn.calibration.arrays import NotApplicable
from chromasn.calibration.inputs import gather
from chromasn.calibration.model import Calibration
from chromasn.calibration.straightening import straightened
from chromasn.limits import Estimate, Limits, NoiseSd
from chromasn.limits.intervals import estimate_all, estimate_one
from chromasn.limits.recommendation import recommend
from chromasn.limits.result import Recommendation
from chromasn.method.settings import Convention, NoiseRule
from chromasn.processing.noise import CONVENTIONS
from chromasn.processing.targeted.area_noise import NEAR, WIDEST
from chromasn.processing.targeted.baseline_windows import Flanks
from chromasn.study import flags
from chromasn.study.measuring.injection_signal_to_noise import rated
from chromasn.study.measuring.injections import integrated
from chromasn.study.measuring.integration_rule import Rule, with_flanks
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection
from chromasn.study.noise.prediction import sd_by
from chromasn.study.noise.results import Variant
from chromasn.study.sequence.series import Entry

WINDOWS = (5, 10, 20)  # half-height widths; the pharmacopoeias have asked for 5 and for 20
FROM_RATIOS = ("signal-to-noise", "signal-to-noise-4pl")

Estimates = dict[str, Estimate | Recommendation]


def sensitivity(measured: Measured, limits: Limits) -> tuple[Variant, ...]:
    variants = []
    for setting, choice, as_used, change in _choices(measured):
        with np.errstate(all="ignore"):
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


def _calibrating(measured: Measured) -> dict[Entry, Injection]:
    used = measured.injections.items()
    return {e: one for e, one in used if e.is_used("blank", "standard") and one.amount is not None}


def _with_noise(noise: NoiseRule, measured: Measured, limits: Limits) -> Estimates:
    used = _calibrating(measured)
    ratios = _ratios(used, measured.rule, noise)
    responses = [one.response for one in used.values()]
    data = _gathered(measured, responses, ratios, limits, limits.calibration.noise)
    estimates = dict(limits.straight.estimates)
    estimates |= {name: estimate_one(name, data) for name in FROM_RATIOS}
    # Only without the baseline's noise may the recommendation rest on S/N.
    rests = not data.noise or limits.recommended.lod_estimator in FROM_RATIOS
    return {"recommended": recommend(data, estimates) if rests else limits.recommended, **estimates}


def _ratios(used: Mapping[Entry, Injection], rule: Rule, noise: NoiseRule) -> list[float | None]:
    """The standards' S/N, without the intervals and flags that `rated` spends its time on."""
    (heights, kind), divisors = CONVENTIONS[noise.convention], dict[Entry, float | None]()
    sources = {entry: entry.blank or entry for entry in used if entry.is_used("standard")}
    for source in dict.fromkeys(sources.values()):
        entries = [entry for entry in sources if sources[entry] is source]
        times = np.array([used[entry].retention_time for entry in entries])
        widths = np.full(times.size, rule.outline.width)
        found = source.result._peak_free.divisors(times, widths, noise, kind)
        divisors |= {entry: value for entry, (value, _) in zip(entries, found, strict=True)}

    def ratio(entry: Entry, one: Injection) -> float | None:
        if flags.MOVED_WINDOW in one.flags and one.noise_window:  # the analyst's choice stands
            moved = replace(noise, start=one.noise_window[0][0], end=one.noise_window[-1][1])
            return rated(one, entry, rule, moved).signal_to_noise
        if divisor := divisors[entry]:
            return heights * one.height / divisor
        return rated(one, entry, rule, noise).signal_to_noise

    return [ratio(entry, one) if entry in sources else None for entry, one in used.items()]


def _with_baseline(flanks: Flanks | None, measured: Measured, limits: Limits) -> Estimates:
    """The internal standard's areas stay as they were: they lie far above the noise."""
    rule = with_flanks(measured.rule, flanks, measured.target, measured.series)
    sightings = {measured.series[number]: seen for number, seen in rule.sightings.items()}
    used, responses, ratios = _calibrating(measured), [], []
    for entry, one in used.items():
        area, height = one.area, one.height
        if not (one.automatic and one.area != one.automatic.area):  # else the analyst drew it
            _, integral, _, height = integrated(rule, entry, sightings[entry])
            area = integral.area
        responses.append(one.response and one.response * area / one.area)
        ratios.append(one.signal_to_noise and one.signal_to_noise * height / one.height)
    noise = limits.calibration.noise and sd_by(rule, measured.response_per_area)
    data = _gathered(measured, responses, ratios, limits, noise)
    estimates = estimate_all(data, intervals=False)
    return {"recommended": recommend(data, estimates), **estimates}


def _gathered(
    measured: Measured,
    responses: Sequence[float | None],
    ratios: Sequence[float | None],
    limits: Limits,
    noise: NoiseSd | None,
) -> Calibration:
    """Over the range that gave the limits, so that only the setting differs."""
    made = (entry for entry in measured.series if not entry.row.excluded)
    turns, used = {entry: turn for turn, entry in enumerate(made)}, _calibrating(measured)
    rows = [(i.amount, i.detected, i.curve, e.row.preparation, turns[e]) for e, i in used.items()]
    amounts, detected, curves, vials, order = zip(*rows, strict=True)
    data = gather(amounts, responses, ratios, detected, curves, limits.options, noise, vials, order)
    with suppress(NotApplicable):
        model, drift = limits.calibration.model, limits.calibration.drift
        data = straightened(replace(data, model=model, drift=drift))
    return data.only(data.amount <= limits.straight.calibration.amount[-1])
