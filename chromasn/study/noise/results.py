"""What the baseline's noise says of the limits."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from chromasn.display import figure

if TYPE_CHECKING:
    from chromasn.calibration.arrays import Interval

BEYOND_NOISE = 3  # SDs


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
    runs: int = 1  # blanks and standards whose baselines were used
    # The RMS response of what the runs' baselines share. None from one run: `sd` then includes it.
    repeating: float | None = None
    blank_response: float | None = None  # the blanks' mean at the analyte's place; None with none
    blank_response_sd: float | None = None
    blank_amount: float | None = None  # the same response as an amount

    def on_the_blank(self, unit: str) -> str:
        """A sentence on the blanks' own response; empty if that is no more than noise."""
        if abs(self.blank_response or 0) <= BEYOND_NOISE * (self.blank_response_sd or 0):
            return ""
        amount = f"{figure(self.blank_amount, 2)} {unit}".strip()
        return (
            f"The blank has a response of its own, worth an amount of {amount}. It shifts every "
            "result alike, so the limits hold only above it, as with a calibration's intercept."
        )


@dataclass(frozen=True)
class ProofLevel:
    amount: float
    trials: int
    detection_rate: float  # 0 to 1
    area_bias: float  # % of the added area
    area_rate: float = 0  # how often the area, less what repeats, stands out of the noise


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
