"""From an analyte's injections to its responses and limits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import numpy as np

from chromasn.errors import InputError
from chromasn.limits import Limits, NoiseSd, estimate_limits
from chromasn.method.settings import Acceptance, Method
from chromasn.study import flags
from chromasn.study.identifying.identity import Target
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry, Series

FAINT_STANDARD = 0.1  # of its usual area; an internal standard below this was not added
ODD_STANDARD = 0.45  # off its usual area, as when it was added twice or half was lost


@dataclass(frozen=True, eq=False)
class Measured:
    """One substance in a series. `injections` are in the order in which they were made."""

    target: Target
    rule: Rule
    series: Series
    injections: Mapping[Entry, Injection]

    @property
    def method(self) -> Method:
        return self.series[0].result.method

    @property
    def acceptance(self) -> Acceptance:
        """The method's criteria, with this analyte's own targets."""
        wanted, own = self.method.acceptance, self.target.named
        return replace(
            wanted,
            target_lod=(own and own.target_lod) or wanted.target_lod,
            target_loq=(own and own.target_loq) or wanted.target_loq,
        )

    def used(self, *roles: str) -> list[Injection]:
        return [one for entry, one in self.injections.items() if entry.is_used(*roles)]

    @cached_property
    def top(self) -> list[Injection]:
        """The standards of the highest level."""
        standards = self.used("standard")
        highest = max(one.amount or 0 for one in standards)
        return [one for one in standards if (one.amount or 0) == highest]

    @cached_property
    def response_per_area(self) -> float:
        """1, unless there is an internal standard."""
        ratios = [one.response / one.area for one in self.used("standard") if one.response]
        return float(np.median(ratios)) if ratios else 1.0


def over_standard(
    injections: Mapping[Entry, Injection], standard: Measured, own_amounts: bool
) -> dict[Entry, Injection]:
    """Responses as ratios to the internal standard's area.

    A blank may lack it, and is then divided by its usual area. If the sheet gives the internal
    standard amounts of its own, each ratio is brought to the usual one.
    """
    usual_area = float(np.median([one.area for one in standard.used("standard")]))
    usual_amount = float(np.median([one.amount or 0 for one in standard.used("standard")]))
    divided = {}
    for entry, one in injections.items():
        mark, divisor, marks = standard.injections.get(entry), None, []
        if mark and mark.peak and mark.area > FAINT_STANDARD * usual_area:
            added = (
                mark.amount / usual_amount if own_amounts and mark.amount and usual_amount else 1
            )
            divisor = mark.area / added
            marks = [flags.ODD_STANDARD] * (abs(divisor / usual_area - 1) > ODD_STANDARD)
        elif one.role == "blank":
            divisor = usual_area
        divided[entry] = replace(
            one,
            response=divisor and one.area / divisor,
            internal_standard_area=divisor,
            flags=(*one.flags, *(marks if divisor else [flags.NO_STANDARD])),
        )
    return divided


def limits_of(measured: Measured, noise: NoiseSd | None, intervals: bool = True) -> Limits:
    rows = [
        (one.amount, one.response, one.signal_to_noise, one.detected, one.curve)
        for one in measured.used("blank", "standard")
        if one.amount is not None
    ]
    amount, response, ratio, detected, curve = zip(*rows, strict=True)
    options = asdict(measured.method.limits)
    try:
        return estimate_limits(
            amount, response, ratio, detected, curve, noise=noise, intervals=intervals, **options
        )
    except InputError as error:
        raise InputError(error.cause, error.remedy, place=measured.target.name) from None
