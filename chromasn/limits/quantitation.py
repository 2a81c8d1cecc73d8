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

    def __str__(self) -> str:
        if self.status in ("not detected", "detected, below LOQ"):
            return self.status
        interval = f" ({span(self.interval)})" if self.interval else ""
        return (
            f"{figure(self.amount)}{interval}{f', {self.status}' * (self.status != 'quantified')}"
        )


def classify(amount: float, lod: float | None, loq: float | None, top: float = np.inf) -> Status:
    if lod is None:
        return "no limits"
    if amount < lod:
        return "not detected"
    if loq is None or amount < loq:
        return "detected, below LOQ"
    return "above range" if amount > top else "quantified"


def quantify(limits: Limits, response: float, replicates: int = 1) -> Quantity:
    """The amount behind a response, or the mean of several, judged by the recommended limits.

    The line is weighted if the scatter grows, and leaves out a top that bends.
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
    recommended = limits.recommended
    return Quantity(
        response=float(response),
        amount=amount,
        sd=known,
        interval=(low, high) if known else None,
        status=classify(amount, recommended.lod, recommended.loq, data.amount[-1]),
    )
