"""When a sample is called detected, and how often that call is wrong."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from chromasn.calibration.arrays import NotApplicable, number
from chromasn.calibration.diagnostics import blank_excess
from chromasn.calibration.distributions import z_quantile, z_tail
from chromasn.display import figure

if TYPE_CHECKING:
    from chromasn.limits.result import Limits

RULES = {
    "lod": "the LOD",
    "critical": "the critical value",
    "clear": "where a response stands clear of a blank's",
}


@dataclass(frozen=True)
class Decision:
    """Rates are in per cent, for single injections; None where the data show no scatter."""

    rule: Literal["lod", "critical", "clear"]
    threshold: float  # an amount
    false_positives: float | None = None  # blanks that are called detected
    misses: float | None = None  # samples at the reported LOD that are not

    def sentence(self, unit: str = "") -> str:
        amount = f"{figure(self.threshold)} {unit}".strip()
        text = f"A sample with no clear peak is 'not detected' below {amount}, {RULES[self.rule]}."
        if self.false_positives is None or self.misses is None:
            return text
        text += (
            f" That calls {_rate(self.false_positives)} of blanks detected, and misses "
            f"{_rate(self.misses)} of samples at the LOD."
        )
        return text + " The setting decision = 'critical' misses fewer." * (self.rule == "lod")


def _rate(percent: float) -> str:
    return "under 0.1 %" if percent < 0.1 else f"about {figure(percent, 1 + (percent >= 10))} %"


@np.errstate(all="ignore")
def decide(limits: Limits) -> Decision | None:
    if (lod := limits.reported.lod) is None:
        return None
    rule = limits.options.decision
    decision = Decision(rule, lod if rule == "lod" else _critical(limits, lod))
    with suppress(NotApplicable):
        return _with_scatter(decision, limits, lod)
    return decision


def _critical(limits: Limits, lod: float) -> float:
    """The estimator's own, or else the share of the LOD that the two risks imply."""
    reported, options = limits.reported, limits.options
    source = limits if reported.lod_basis == "protocol" else limits.straight
    if reported.lod_estimator and (own := source[reported.lod_estimator].critical):
        return own
    of_blanks, of_samples = z_quantile([1 - options.alpha, 1 - options.beta]).tolist()
    return float(lod * of_blanks / (of_blanks + of_samples))


def _with_scatter(decision: Decision, limits: Limits, lod: float) -> Decision:
    data = limits.straight.calibration
    line, model = data.line, data.low_end
    blank, floor = blank_excess(data) or 0, model.floor / model.line.slope.item()
    if not model.interval[0]:  # replicates lower down bound a floor that the standards hide
        floor = min([floor, *(x.rsd / 100 * x.amount for x in limits.confirmations if x.rsd)])
    # What would be an LOQ by the blanks alone is never 'not detected', whatever the line reads.
    level = line.amount_at(data.blanks.mean).item() if data.blanks else 0
    clear = level + limits.options.k_loq * floor
    if clear < decision.threshold:
        decision, blank = Decision("clear", clear), level
    at_zero, at_lod = floor, np.hypot(floor, model.rsd * lod)
    # From its LOD on, the S/N makes a peak clear too.
    threshold = min(decision.threshold, limits.straight["signal-to-noise"].lod or np.inf)
    return replace(
        decision,
        false_positives=number(100 * z_tail((threshold - blank) / at_zero)),
        misses=number(100 * z_tail((lod - threshold) / at_lod)),
    )
