"""An LOD and an LOQ as they are claimed: their figures, where they come from, and why."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from chromasn.calibration.arrays import Interval
from chromasn.display import ABSENT, figure

Basis = Literal["protocol", "confirmed", "recommended"]


def span(interval: Interval | None) -> str:
    return ABSENT if interval is None else f"{figure(interval[0])} to {figure(interval[1])}"


@dataclass(frozen=True)
class Limit:
    """One of the two."""

    name: str  # "LOD" or "LOQ"
    value: float | None
    interval: Interval | None = None
    estimator: str | None = None  # None for one that replicates confirmed
    basis: Basis = "recommended"
    at_most: bool = False
    provisional: bool = False

    def amount(self, unit: str = "") -> str:
        if self.value is None:
            return "none"
        injected = self.basis == "confirmed" and not self.at_most
        value = f"{self.value:g}" if injected else figure(self.value)
        return f"{'at most ' * self.at_most}{value} {unit}".strip()

    @property
    def origin(self) -> str:
        if self.basis == "confirmed":
            return "by replicates at the LOQ" if self.at_most else "by replicates at that amount"
        named = ", as the protocol names" * (self.basis == "protocol")
        return f"by {self.estimator}{named}" if self.estimator else ""

    def line(self, unit: str = "") -> str:
        within = f" (95 % interval {span(self.interval)})" * bool(self.interval)
        title = f"{'Provisional ' * self.provisional}{self.name}"
        return f"{title} {self.amount(unit)}{within} {self.origin}"


@dataclass(frozen=True, kw_only=True)
class Recommendation:
    """A pair of limits, the estimators that they come from, and why."""

    reason: str
    lod: float | None = None
    loq: float | None = None
    lod_interval: Interval | None = None
    loq_interval: Interval | None = None
    lod_estimator: str | None = None
    loq_estimator: str | None = None
    provisional: bool = (
        False  # of the limits that are recommended; the reason says what is in doubt
    )
    left_out: tuple[float, ...] = ()  # bent top levels; the figures are then `without_top`'s
    lod_at_most: bool = False  # the data give only an upper bound
    loq_at_most: bool = False
    lod_basis: Basis = "recommended"
    loq_basis: Basis = "recommended"
    doubt_beyond_intervals: bool = False  # else even a provisional limit lies within its interval
    doubts: tuple[str, ...] = ()  # the sentences of the reason that make it provisional

    @property
    def pair(self) -> tuple[Limit, Limit]:
        """The LOD and the LOQ."""
        return self._limit("lod"), self._limit("loq")

    def _limit(self, name: str) -> Limit:
        parts = ("interval", "estimator", "basis", "at_most")
        own = {part: getattr(self, f"{name}_{part}") for part in parts}
        provisional = self.provisional and own["basis"] == "recommended"
        return Limit(name.upper(), getattr(self, name), **own, provisional=provisional)

    def lines(self, unit: str = "") -> list[str]:
        """Each limit, then the reason."""
        return [*(one.line(unit) for one in self.pair if one.value is not None), self.reason]

    def __str__(self) -> str:
        return "\n".join(self.lines())
