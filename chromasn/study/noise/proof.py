"""Proof on the real baseline: the analyte's peak is added to the blanks, and looked for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from chromasn.limits import Limits
from chromasn.method.settings import Method
from chromasn.processing.pipeline import process
from chromasn.processing.result import Result
from chromasn.processing.targeted.baseline_windows import SLICES, Mask, cut
from chromasn.processing.targeted.detected_peaks import AT_PLACE, found_at, is_clear
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.responses import Measured
from chromasn.study.noise.results import Proof, ProofLevel
from chromasn.trace import Array, Trace

SEED = 11843
TRIALS = 120  # at each amount: a rate of 95 % is then known within 4 %
MOST_ROUNDS = 60
APART = 5  # spans between peaks added at once; closer ones would raise the detector's noise
SPANS = 40  # to each side of the analyte, as for the predicted noise
BLANKS = 6
FIRST, FACTOR, MOST_LEVELS = 0.25, 2**0.5, 20  # amounts, in predicted LODs
FOUND = 0.95


@dataclass(frozen=True, eq=False)
class Comb:
    """Evenly spaced places in one blank, of which the `free` ones have no peak of their own."""

    blank: Result
    centre: float
    apexes: Array
    free: Mask


def prove(measured: Measured, limits: Limits) -> Proof | None:
    """None where the blanks cannot stand for the noise."""
    lod, rule = limits.straight["baseline-noise"].lod, measured.rule
    if not lod or not rule.noise or not (combs := _combs(measured)):
        return None
    area_per_amount = limits.options.k_lod * rule.noise.sd / lod
    levels: list[ProofLevel] = []
    for amount in (lod * FIRST * FACTOR ** np.arange(MOST_LEVELS)).tolist():
        levels.append(_level(combs, rule, amount, amount * area_per_amount))
        if len(levels) > 1 and min(level.detection_rate for level in levels[-2:]) > 0.99:
            break
    false_positives = _false_positives(combs, rule)
    amounts = np.array([0, *(level.amount for level in levels)])
    rates = np.array([false_positives, *(level.detection_rate for level in levels)])
    marks = tuple(
        (name, estimate.lod, float(np.interp(estimate.lod, amounts, rates)))
        for name, estimate in limits.straight.estimates.items()
        if estimate.lod
    )
    return Proof(
        tuple(levels), false_positives, levels[0].trials, _amount_95(amounts, rates), marks
    )


def _combs(measured: Measured) -> list[Comb]:
    """The same places serve every amount, so that the curve is smooth."""
    rule, rng = measured.rule, np.random.default_rng(SEED)
    span = rule.place.end - rule.place.start
    blanks = [
        (_cropped(entry.result, apex, (SPANS + 2 * APART) * span), apex)
        for entry, apex in zip(measured.series, rule.course.apexes.tolist(), strict=True)
        if entry.is_used("blank") and entry in measured.injections
    ]
    combs: list[Comb] = []
    for (blank, apex), _ in zip(cycle(blanks[:BLANKS]), range(MOST_ROUNDS)):
        centre = apex + span * APART * rng.uniform(-0.5, 0.5)
        windows = cut(blank, rule.place, centre, SPANS, APART * SLICES, rule.flanks is None)
        apexes = centre + span * np.arange(-SPANS, SPANS + 1, APART)
        if (free := windows.empty & np.isfinite(windows.fit(rule.flanks).area)).any():
            combs.append(Comb(blank, centre, apexes, free))
        if sum(comb.free.sum() for comb in combs) >= TRIALS:
            break
    return combs


def _cropped(blank: Result, apex: float, reach: float) -> Result:
    near = np.abs(blank.trace.time - apex) <= reach
    trace = Trace(blank.trace.time[near], blank.trace.signal[near])
    return process(trace, _automatic(blank.method))


def _automatic(method: Method) -> Method:
    """The method less what concerns single peaks of the real injections."""
    integration = replace(
        method.integration, start=None, end=None, subtract_blank=False, fit="none"
    )
    return Method(integration=integration, noise=method.noise)


def _level(combs: list[Comb], rule: Rule, amount: float, area: float) -> ProofLevel:
    found, areas, height = [], [], area / rule.outline.area
    for comb in combs:
        time, apexes = comb.blank.trace.time, comb.apexes[comb.free]
        nearest = apexes[np.searchsorted((apexes[1:] + apexes[:-1]) / 2, time)]
        signal = comb.blank.trace.signal + height * rule.outline.at(time - nearest)
        result = process(Trace(time, signal), comb.blank.method)
        found += [found_at(result.peaks, apex, rule.outline.width) is not None for apex in apexes]
        windows = cut(result, rule.place, comb.centre, SPANS, APART * SLICES, rule.flanks is None)
        areas += windows.fit(rule.flanks).area[comb.free].tolist()
    bias = 100 * (float(np.nanmean(areas)) / area - 1)
    return ProofLevel(amount, len(found), float(np.mean(found)), bias)


def _false_positives(combs: list[Comb], rule: Rule) -> float:
    """The share of the blanks' length at which a peak would be reported.

    A peak that is clear is no false one: the blank holds something, and the place is left out.
    """
    width, false, length = rule.outline.width, 0.0, 0.0
    for blank in {id(comb.blank): comb.blank for comb in combs}.values():
        clear = [peak for peak in blank.peaks if is_clear(peak)]
        false += 2 * AT_PLACE * width * (len(blank.peaks) - len(clear))
        # Within two widths of a clear peak no false one could show; a hump hides no more than that.
        length += float(np.ptp(blank.trace.time)) - 4 * width * len(clear)
    return false / max(length, false, width)


def _amount_95(amounts: Array, rates: Array) -> float | None:
    """Where the rate rises through 95 % for the last time."""
    last = int(np.flatnonzero(rates < FOUND)[-1]) if rates.min() < FOUND else 0
    if last == rates.size - 1:
        return None
    return float(np.interp(FOUND, rates[last : last + 2], amounts[last : last + 2]))
