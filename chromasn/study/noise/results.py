"""What the baseline's noise says of the limits."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from chromasn.calibration.arrays import Interval


@dataclass(frozen=True)
class LevelScatter:
    """The scatter of one level's replicates, beside what baseline noise alone would give."""

    amount: float
    count: int
    sd: float  # of the response
    over_predicted: float


@dataclass(frozen=True)
class BaselineNoise:
    """What stands behind `limits["baseline-noise"]`. Show `caveat` wherever it is shown."""

    sd: float  # of the response
    sd_interval: Interval
    degrees_of_freedom: float
    blanks: int
    minutes: float  # of peak-free baseline
    rsd_profile: tuple[tuple[float, float], ...]  # amount, predicted RSD in %
    measured: tuple[LevelScatter, ...]
    limited_by: Literal["detector", "preparation"] | None  # None without replicates
    conclusion: str
    caveat: str = (
        "Predicted from baseline noise alone: it leaves out preparation and injection error."
    )


@dataclass(frozen=True)
class ProofLevel:
    amount: float
    trials: int
    detection_rate: float  # 0 to 1
    area_bias: float  # % of the added area


@dataclass(frozen=True)
class Proof:
    """The analyte's own peak, added by computation to the laboratory's blanks."""

    levels: tuple[ProofLevel, ...]
    false_positive_rate: float
    places: int
    amount_95: float | None  # found 95 % of the time; None if no level was
    marks: tuple[tuple[str, float, float], ...]  # estimator, its LOD, the detection rate there
    caveat: str = "Computed, not injected: the measured peak was scaled and added to the blanks."


@dataclass(frozen=True)
class Variant:
    """The limits under one changed setting."""

    setting: str  # "noise window", "S/N convention" or "baseline"
    choice: str
    as_used: bool
    lod: dict[str, float | None]  # by estimator, and "recommended"
    loq: dict[str, float | None]
