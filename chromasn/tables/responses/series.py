"""One analyte's injections."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from chromasn.tables.preparation import Preparation


@dataclass(frozen=True)
class Injection(Preparation):
    name: str
    role: str  # "standard", which includes blanks, "confirmation" or "sample"
    amount: float | None
    response: float | None
    signal_to_noise: float | None
    detected: float | None
    retention_time: float | None
    curve: str | None
    nominal: float | None = None  # a check standard is a sample that has one


@dataclass
class Series:
    name: str
    unit: str
    response_unit: str
    injections: list[Injection] = field(default_factory=list)
    is_ratio: bool = False  # to an internal standard's response
    needs_dividing: bool = False  # by each row's `internal_response`, to become such a ratio
    is_ordered: bool = True  # replicates side by side do not tell the order of injection

    def values(self, name: str, role: str = "standard") -> list[Any]:
        return [getattr(one, name) for one in self.injections if one.role == role]

    @property
    def has_internal_standard(self) -> bool:
        return self.is_ratio or self.needs_dividing

    @property
    def points(self) -> list[tuple[float, float]]:
        """The amounts and responses of the standards, less the blanks."""
        pairs = zip(self.values("amount"), self.values("response"), strict=True)
        return [(amount, response) for amount, response in pairs if amount and response is not None]

    @property
    def levels(self) -> set[float]:
        return set(filter(None, self.values("amount")))

    @property
    def sensitivity(self) -> float:
        """Roughly, the slope."""
        return sum(y for _, y in self.points) / (sum(x for x, _ in self.points) or 1)
