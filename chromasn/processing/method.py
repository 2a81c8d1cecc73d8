"""The `Method`: everything that an analyst can set. Every setting is optional."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from chromasn.processing.study_settings import Acceptance, LimitSettings, StudySettings

Convention = Literal["2H/h", "H/h", "2H/ASTM", "H/RMS", "H/6SD"]


@dataclass(frozen=True, kw_only=True)
class Integration:
    """Which peaks are reported, and how they are measured."""

    start: float | None = None  # minutes
    end: float | None = None
    least_height: float | None = None
    least_area: float | None = None
    least_signal_to_noise: float | None = None
    baseline: str = "auto"  # or the name of a pybaselines method
    fit: Literal["none", "emg"] = "none"
    subtract_blank: bool = False
    hold_up_time: float | None = None  # minutes, for retention factors


@dataclass(frozen=True, kw_only=True)
class NoiseRule:
    """Where noise is measured, and which ratio is called S/N."""

    convention: Convention = "2H/h"
    widths: float = 20  # half-height widths in the window, 5 to 20
    start: float | None = None  # a fixed window instead, minutes
    end: float | None = None


@dataclass(frozen=True, kw_only=True)
class NamedAnalyte:
    """A name for the peak that elutes within `window` minutes of `retention_time`."""

    name: str
    retention_time: float
    window: float | None = None


@dataclass(frozen=True, kw_only=True)
class Method:
    integration: Integration = field(default_factory=Integration)
    noise: NoiseRule = field(default_factory=NoiseRule)
    analytes: tuple[NamedAnalyte, ...] = ()
    limits: LimitSettings = field(default_factory=LimitSettings)
    study: StudySettings = field(default_factory=StudySettings)
    acceptance: Acceptance = field(default_factory=Acceptance)
