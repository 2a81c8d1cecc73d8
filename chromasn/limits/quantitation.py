"""The amount in a sample, and how the limits allow it to be reported."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from chromasn.calibration.arrays import Interval, NotApplicable, number, positive
from chromasn.calibration.distributions import TAILS, t_quantile
from chromasn.calibration.inverse_prediction import Band
from chromasn.calibration.options import check_number
from chromasn.display import figure
from chromasn.errors import InputError
from chromasn.limits.result import Limits, span

Status = Literal["not detected", "detected, below LOQ", "quantified", "above range", "no limits"]


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """An amount read off the line. SD and interval are None if the line shows no scatter."""

    response: float
    amount: float
    sd: float | None
    interval: Interval | None  # 95 %
    status: Status
    integration_range: Interval | None = None  # the amounts that other fair integrations give

    def __str__(self) -> str:
        if self.status in ("not detected", "detected, below LOQ"):
            return self.status
        interval = f" ({span(self.interval)})" if self.interval else ""
        return (
            f"{figure(self.amount)}{interval}{f', {self.status}' * (self.status != 'quantified')}"
        )


def _status(limits: Limits, amount: float, clear: bool) -> Status:
    loq = limits.reported.loq
    if limits.decision is None:
        return "no limits"
    if amount < limits.decision.threshold and not clear:
        return "not detected"
    if loq is None or amount < loq:
        return "detected, below LOQ"
    return "above range" if amount > limits.straight.calibration.amount[-1] else "quantified"


def quantify(
    limits: Limits,
    response: float,
    replicates: int = 1,
    *,
    clear_peak: bool = False,
    response_range: Interval | None = None,
) -> Quantity:
    """The amount behind a response, or the mean of several, judged by the reported limits.

    The line is weighted if the scatter grows, and leaves out a top that bends. A `clear_peak` is
    never "not detected". The interval also covers `response_range`, that of the integration.
    """
    check_number("The response", response, -np.inf)
    check_number("replicates", replicates)
    data = limits.straight.calibration
    with np.errstate(all="ignore"):
        try:
            line = data.line
        except NotApplicable as need:
            raise InputError("There is no calibration line to read", str(need)) from None
        amount = line.amount_at(response).item()
        sd = Band.around(line, data.shape, replicates).sd_at(max(amount, 0))
        known = number(positive(sd * line.scatters))
    low, high = (amount + t_quantile(TAILS, line.df) * (known or 0)).tolist()
    ends = None
    if response_range:
        least, most = line.amount_at(np.array(response_range)).tolist()
        ends, low, high = (least, most), min(low, least), max(high, most)
    return Quantity(
        response=float(response),
        amount=amount,
        sd=known,
        interval=(low, high) if known else None,
        status=_status(limits, amount, clear_peak),
        integration_range=ends,
    )
