"""The sections of a method that concern a whole study."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from chromasn.errors import InputError


@dataclass(frozen=True, kw_only=True)
class LimitSettings:
    """The options of `estimate_limits`, which checks their values."""

    k_lod: float = 3.3
    k_loq: float = 10
    convention: Literal["ich", "vial-jardy"] = "ich"
    target_rsd: float = 12
    alpha: float = 0.05
    beta: float = 0.05
    sn_lod: float = 3
    sn_loq: float = 10
    sn_lod_4pl: float = 2
    sn_loq_4pl: float = 3
    detection_lod: float = 99
    detection_loq: float = 99.95
    detection_link: Literal["logit", "probit"] = "logit"
    weights: Literal["replicates", "1/x", "1/x2", "model"] = "replicates"
    rsd_model: Literal["two-component", "power-law"] = "two-component"
    through_zero: bool = False
    include_blanks: bool = False
    sample_replicates: int = 1


@dataclass(frozen=True, kw_only=True)
class StudySettings:
    """How the injections of a sequence are treated."""

    channel: str | None = None  # for rows of the sheet that name none
    internal_standard: str | None = None  # the name of one of the method's analytes


@dataclass(frozen=True, kw_only=True)
class Acceptance:
    """What every analyte must achieve to pass. Only the criteria that are set are judged."""

    target_lod: float | None = None  # amounts
    target_loq: float | None = None
    max_rsd: float | None = None  # per cent; this and the S/N are judged at the LOQ
    least_signal_to_noise: float | None = None
    least_r_squared: float | None = None
    max_tailing: float | None = None  # this and the next two are judged at the top level
    least_plates: float | None = None
    least_resolution: float | None = None
    standardisation: float | None = None  # per cent between any two levels' response factors

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"{key} is {value}", "Give a number above 0, or leave it out")
        if (self.least_r_squared or 0) > 1:
            raise InputError(
                f"least_r_squared is {self.least_r_squared}", "Give a fraction, such as 0.99"
            )
