"""What to call a trace's x axis: minutes, or a volume as in protein purification."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from chromasn.trace import Trace


@dataclass(frozen=True)
class XAxis:
    unit: str

    @classmethod
    def of(cls, trace: Trace) -> XAxis:
        return cls(trace.metadata.get("x_unit", "min"))

    @property
    def title(self) -> str:
        return f"{'Time' if self.unit == 'min' else 'Volume'} ({self.unit})"

    @property
    def in_areas(self) -> str:
        """An area is in the signal's unit times this."""
        return "s" if self.unit == "min" else f"{self.unit}/60"
