"""Proof on the real baseline: the analyte's peak is added to the blanks, and looked for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from chromasn.limits import Limits
from chromasn.method.settings import Method
from chromasn.processing.pipeline import DEFAULT, process
from chromasn.processing.result import Result
from chromasn.processing.targeted.area_noise import Sample
from chromasn.processing.targeted.baseline_windows import SLICES, cut
from chromasn.processing.targeted.detected_peaks import AT_PLACE, is_clear
from chromasn.processing.targeted.peak_shape import Outline
from chromasn.processing.targeted.sliding import STRIDE
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.responses import Measured
from chromasn.study.noise.results import Proof, ProofLevel
from chromasn.trace import Array, Trace

SEED = 11843
TRIALS = 120  # at each amount: a rate of 95 % is then known within 4 %
APART = 5  # spans between peaks added at once; closer ones would raise the detector's noise
ALIKE = 0.95  # of the places' weight; the rest are too unlike the analyte's to stand for it
BLANKS = 6
STEPS = 0.25 * np.sqrt(2) ** np.arange(20)  # amounts, in predicted LODs
USUAL_STEP = 7  # at which a detector begins to find the peak, and so the search starts
FOUND = 0.95
RESOLVED = (0.002, 0.998)  # rates beyond these look like none or all in some hundred trials
CRITICAL = 1.645  # SDs, which 5 % of blank areas exceed


@dataclass(frozen=True, eq=False)
class Comb:
    """Places in one blank that lie far enough apart to take a peak each at once."""

    blank: Result
    apexes: Array
    added: Array  # peaks of area 1 at all of them

    @classmethod
    def at(cls, blank: Result, apexes: Array, outline: Outline) -> Comb:
        time = blank.trace.time
        added = np.zeros(time.size)
        for apex in apexes.tolist():
            part = slice(*time.searchsorted(apex + outline.offset[[0, -1]]))
            added[part] += outline.at(time[part] - apex)
        return cls(blank, apexes, added / outline.area)

    def spiked(self, area: float) -> Result:
        trace = self.blank.trace
        return process(Trace(trace.time, trace.signal + area * self.added), self.blank.method)

    def found(self, area: float, width: float) -> int:
        times = [peak.retention_time for peak in self.spiked(area).peaks if peak.area > 0]
        near = np.abs(self.apexes[:, None] - times) <= AT_PLACE * width
        return int(np.count_nonzero(near.any(axis=1)))


def prove(measured: Measured, limits: Limits) -> Proof | None:
    """None where the blanks cannot stand for the noise."""
    lod, rule, noise = limits.straight["baseline-noise"].lod, measured.rule, measured.rule.noise
    predicted = limits.calibration.noise
    if not (lod and predicted and noise and noise.sample):
        return None
    if not (combs := _combs(measured, noise.sample)):
        return None
    sd = predicted.sd / measured.response_per_area  # more than `noise.sd` beside a fitted neighbour
    areas = limits.options.k_lod * sd * STEPS
    trials = sum(comb.apexes.size for comb in combs)
    found = _found(combs, rule, areas) / trials
    sure = np.flatnonzero(np.minimum(found[1:], found[:-1]) > 0.99)
    areas = areas[: sure[0] + 2] if sure.size else areas
    in_sds = noise.sample.areas / noise.sd + areas[:, None] / sd
    stands_out = (in_sds > CRITICAL) @ noise.sample.weights
    rows = np.column_stack([lod * STEPS, found])[: areas.size].tolist()
    levels = tuple(
        ProofLevel(amount, trials, rate, bias, min(by_area, 1))
        for (amount, rate), bias, by_area in zip(
            rows, _biases(combs, rule, areas), stands_out.tolist(), strict=True
        )
    )
    false_positives = _false_positives(combs, rule)
    amounts, rates = np.transpose([[0, false_positives], *rows])
    marks = tuple(
        (name, estimate.lod, float(np.interp(estimate.lod, amounts, rates)))
        for name, estimate in limits.straight.estimates.items()
        if estimate.lod
    )
    return Proof(levels, false_positives, trials, _amount_95(amounts, rates), marks)


def _combs(measured: Measured, sample: Sample) -> list[Comb]:
    """At the places that gave the noise. They serve every amount, so that the curve is smooth."""
    rule, span = measured.rule, measured.rule.place.span
    likest = np.argsort(-sample.weights)
    offsets = np.unique(sample.offsets[likest[: np.sum(sample.weights[likest].cumsum() < ALIKE)]])
    phases = np.round(offsets / rule.place.step / STRIDE) % (APART * SLICES // STRIDE)
    apexes = zip(measured.series, rule.course.apexes.tolist(), strict=True)
    runs = [(e.result, at) for e, at in apexes if e.is_used("blank") and e in measured.injections]
    reach = np.abs(sample.offsets).max() + 2 * APART * span
    method = _automatic(measured.method)
    blanks = [(_cropped(run.trace, apex, reach, method), apex) for run, apex in runs[:BLANKS]]
    order = np.random.default_rng(SEED).permutation(np.unique(phases))
    combs: list[Comb] = []
    for turn in range(order.size * len(blanks)):
        lap, number = divmod(turn, len(blanks))
        blank, apex = blanks[number]
        places = apex + offsets[phases == order[(lap + number) % order.size]]
        taken = np.array([peak.retention_time for peak in blank.peaks if is_clear(peak)])
        if (free := (np.abs(places[:, None] - taken) > rule.outline.width).all(axis=1)).any():
            combs.append(Comb.at(blank, places[free], rule.outline))
        if sum(comb.apexes.size for comb in combs) >= TRIALS:
            break
    return combs


def _cropped(trace: Trace, apex: float, reach: float, method: Method) -> Result:
    near = slice(*trace.time.searchsorted([apex - reach, apex + reach]))
    return process(Trace(trace.time[near], trace.signal[near]), method)


def _automatic(method: Method) -> Method:
    """The method less what concerns single peaks of the real injections."""
    if (method.integration, method.noise) == (DEFAULT.integration, DEFAULT.noise):
        return DEFAULT  # which `process` need not look into
    integration = replace(
        method.integration, start=None, end=None, subtract_blank=False, fit="none"
    )
    return Method(integration=integration, noise=method.noise)


def _found(combs: list[Comb], rule: Rule, areas: Array) -> Array:
    """At how many places each area is found.

    Below an area that a comb misses everywhere, or above one found everywhere, none need be tried.
    """
    total, start, width = np.zeros(areas.size), USUAL_STEP, rule.outline.width
    for comb in combs:
        counts = np.where(np.arange(areas.size) > start, comb.apexes.size, 0)
        for steps, settled in (range(start, -1, -1), 0), (range(start + 1, areas.size), 1):
            for step in steps:
                if settled and counts[step - 1] == comb.apexes.size:
                    break
                counts[step] = comb.found(areas[step], width)
                if not (settled or counts[step]):
                    break
        total += counts
        start = max(int(np.argmax(counts > 0)) - 1, 0)
    return total


def _biases(combs: list[Comb], rule: Rule, areas: Array) -> list[float]:
    """By how many per cent the area grows too much or too little, over the blank's own."""

    def integrated(result: Result, apexes: Array) -> Array:
        windows = (cut(result, rule.place, apex, drawn=rule.flanks is None) for apex in apexes)
        return np.array([one.fit(rule.flanks).area[0] for one in windows])

    comb = max(combs, key=lambda comb: comb.apexes.size)
    own = integrated(comb.blank, comb.apexes)

    def bias(area: float) -> float:
        gains = integrated(comb.spiked(area), comb.apexes) - own
        return 100 * (float(np.nanmedian(gains)) / area - 1) if np.isfinite(gains).any() else 0

    if rule.flanks is None:
        return [bias(area) for area in areas.tolist()]
    return [bias(float(areas[-1]))] * areas.size  # a baseline through flanks is linear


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
    # The rate is a sigmoid, and a line between two of its levels would meet 95 % too late.
    probits = map(NormalDist().inv_cdf, [FOUND, *rates[last : last + 2].clip(*RESOLVED)])
    wanted, *ends = probits
    return float(np.interp(wanted, ends, amounts[last : last + 2]))
