"""The amount in a sample, and how the limits allow it to be reported."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from chromasn.calibration.arrays import Interval, NotApplicable
from chromasn.calibration.options import check_number
from chromasn.calibration.regression import ROUNDING
from chromasn.display import with_interval
from chromasn.errors import InputError
from chromasn.limits.result import Limits

Status = Literal[
    "not detected", "detected, below LOQ", "below range", "quantified", "above range", "no limits"
]


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """An amount read off the curve. SD and interval are None if the standards show no scatter."""

    response: float
    amount: float
    sd: float | None
    interval: Interval | None  # 95 %
    status: Status
    integration_range: Interval | None = None  # the amounts that other fair integrations give

    def __str__(self) -> str:
        if self.status in ("not detected", "detected, below LOQ"):
            return self.status
        remark = f", {self.status}" * (self.status != "quantified")
        return with_interval(self.amount, self.interval) + remark


def _status(limits: Limits, amount: float, clear: bool, calibrated: Interval) -> Status:
    loq = limits.reported.loq
    if limits.decision and amount < limits.decision.threshold and not clear:
        return "not detected"
    if limits.decision and (loq is None or amount < loq):
        return "detected, below LOQ"
    if not calibrated[0] <= amount * (1 + ROUNDING) or amount > calibrated[1] * (1 + ROUNDING):
        return "above range" if amount > calibrated[1] else "below range"
    return "quantified" if limits.decision else "no limits"


def _is_nothing(limits: Limits, amount: float, curve: str | None, order: float | None) -> bool:
    """A curve that passes below zero reads an amount where there is no response at all."""
    data = limits.straight.calibration
    nothing = np.minimum(data.blanks.mean, 0) if data.blanks else np.zeros(1)
    offset = data.curves.amount_at(nothing, curve, order).item()
    # Half the threshold, so that the ordinary error of an intercept seldom changes a call.
    half = limits.decision.threshold / 2 if limits.decision else np.inf
    return bool(offset > half > amount - offset)


@np.errstate(all="ignore")
def quantify(
    limits: Limits,
    response: float,
    replicates: int = 1,
    *,
    clear_peak: bool = False,
    response_range: Interval | None = None,
    curve: str | None = None,
    order: float | None = None,
) -> Quantity:
    """The amount behind a response, or the mean of one vial's, judged by the reported limits.

    It is read from the `curve` of its own day, and at its `order` if drift is corrected. A line is
    weighted if the scatter grows, and leaves out a top that bends. A `clear_peak` is never
    "not detected". The interval also covers `response_range`, that of the integration.
    """
    check_number("The response", response, -np.inf)
    check_number("replicates", replicates)
    try:
        curves = limits.straight.calibration.curves
    except NotApplicable as need:
        raise InputError("There is no calibration line to read", str(need)) from None
    read = curves.read(response, curve, order, replicates)
    interval, ends = read.interval, None
    if response_range:
        least, most = curves.amount_at(np.array(response_range), curve, order).tolist()
        ends, interval = (
            (least, most),
            interval and (min(interval[0], least), max(interval[1], most)),
        )
    is_beyond = read.amount == curves.of(curve).curve.turn
    status = _status(limits, read.amount, clear_peak, curves.ranges[curves.own(curve)])
    if not clear_peak and _is_nothing(limits, read.amount, curve, order):
        status = "not detected"
    return Quantity(
        response=float(response),
        amount=read.amount,
        sd=read.sd,
        interval=interval,
        status="above range" if is_beyond else status,
        integration_range=ends,
    )
