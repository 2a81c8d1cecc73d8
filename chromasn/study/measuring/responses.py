"""From an analyte's injections to its responses and limits."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chromasn.method.settings import Acceptance, Method
from chromasn.study.identifying.identity import Target
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry, Series
from chromasn.trace import Array


@dataclass(frozen=True, eq=False)
class Measured:
    """One substance in a series. `injections` are in the order in which they were made."""

    target: Target
    rule: Rule
    series: Series
    injections: Mapping[Entry, Injection]
    method: Method  # without its analytes and edits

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

    def calibration(self) -> tuple[Array, Array]:
        """The amounts and areas of the blanks and standards."""
        rows = [(one.amount, one.area) for one in self.used("blank", "standard")]
        amount, area = np.array(rows, dtype=float).T
        return amount, area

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
