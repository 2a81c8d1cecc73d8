"""A sample's result, and a criterion's verdict."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from chromasn.study.flags import DOUBTS

if TYPE_CHECKING:
    from chromasn.limits import (
        Quantity,
    )


@dataclass(frozen=True)
class Sample:
    """An unknown, read from the calibration."""

    file: str
    name: str
    quantity: Quantity | None  # None where `flags` says why it cannot be read
    flags: tuple[str, ...]

    @property
    def result(self) -> str:
        """What to report: the amount with its interval, or why there is none."""
        doubts = ", ".join(flag for flag in self.flags if flag in DOUBTS)
        return f"{self.quantity or 'not measured'}{f'; check: {doubts}' if doubts else ''}"


@dataclass(frozen=True)
class Criterion:
    """One acceptance criterion of the method. One that cannot be judged fails."""

    key: str  # in the method's [acceptance] section, or "confirmation"
    label: str
    relation: Literal["at most", "at least"]
    limit: float
    value: float | None
    passed: bool
    within_chance: bool  # the value's 95 % interval holds the limit
    basis: str  # what was judged, or why nothing could be
