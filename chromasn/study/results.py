"""What `validate` returns. Times are minutes, areas signal × seconds, limits amounts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from chromasn.display import figure, html_table, text_table
from chromasn.study.flags import DOUBTS

if TYPE_CHECKING:
    from chromasn.limits import (
        Confirmation,
        Finding,
        Limits,
        Quantity,
        Reliability,
        Standardisation,
    )
    from chromasn.processing.method import Method
    from chromasn.processing.result import Peak, Result, Stretches
    from chromasn.trace import Array

Role = Literal["blank", "standard", "confirmation", "sample"]
Interval = tuple[float, float]  # 95 %

FOR_DRAWING = {"json": False}  # kept out of results.json
SIMULATED = "Simulated"  # how a made-up injection's sample name begins


@dataclass(frozen=True)
class Run:
    """One row of the sheet: a file's channel, and how it was processed."""

    file: str  # as the sheet has it
    path: Path = field(metadata=FOR_DRAWING)
    name: str  # the sheet's name for the sample, else the file's
    role: Role
    channel: str
    curve: str | None
    excluded: str | None  # the analyst's reason
    note: str
    sha256: str | None  # None, like `result`, only for an excluded file that cannot be read
    blank: str | None  # the file that the noise was measured in; None for its own baseline
    warnings: tuple[str, ...]
    result: Result | None = field(repr=False, metadata=FOR_DRAWING)


@dataclass(frozen=True)
class Injection:
    """One analyte in one run, measured at its place whether or not a peak was detected."""

    file: str
    role: Role
    amount: float | None  # None for a sample
    curve: str | None
    excluded: str | None
    detected: bool
    retention_time: float  # the peak's own where it is clear, else where drift puts it
    start: float
    end: float
    area: float
    area_sd: float | None
    response: float | None  # the area, or its ratio to the internal standard's
    height: float
    noise: float | None
    noise_window: Stretches
    blank: str | None
    signal_to_noise: float | None
    signal_to_noise_interval: Interval | None
    flags: tuple[str, ...]
    peak: Peak | None  # as the detector found it, with its width, tailing, plates and resolution
    run: int  # index into `Study.runs`
    noise_run: int  # the same for the run that the noise was measured in
    # Time and level, from `start` to `end`.
    baseline: tuple[Array, Array] = field(repr=False, compare=False, metadata=FOR_DRAWING)
    internal_standard_area: float | None = None  # what the area was divided by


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


@dataclass(frozen=True)
class Analyte:
    """One analyte's injections, limits and verdicts."""

    name: str
    channel: str
    unit: str  # of the amounts
    signal_unit: str
    response_unit: str
    retention_time: float
    width_half: float
    integration: str  # how its areas were obtained, in a sentence
    injections: tuple[Injection, ...] = field(repr=False)  # sheet order, excluded ones too
    limits: Limits
    findings: tuple[Finding, ...] = ()  # on the injections; `limits.findings` has the rest
    criteria: tuple[Criterion, ...] = ()
    samples: tuple[Sample, ...] = ()
    confirmations: tuple[Confirmation, ...] = ()
    standardisation: Standardisation | None = None
    baseline_noise: BaselineNoise | None = None  # else its estimate in `limits` says why not
    proof: Proof | None = None  # these three if thorough; a finding says why one cannot be had
    sensitivity: tuple[Variant, ...] = ()
    reliability: Mapping[str, Reliability] = field(default_factory=dict)  # by estimator

    @property
    def passed(self) -> bool:
        return all(criterion.passed for criterion in self.criteria)


@dataclass(frozen=True)
class OtherPeak:
    """A peak of the standards that is no analyte."""

    channel: str
    retention_time: float
    area: float  # the median where it was seen
    kind: str


@dataclass(frozen=True, repr=False)
class Study:
    """A validated sequence."""

    sheet: Path
    sheet_sha256: str
    method: Method
    options: dict[str, str | bool]  # `validate(sheet, method, **options)` repeats the study
    simulated: bool  # a file's sample name says so
    runs: tuple[Run, ...]
    analytes: tuple[Analyte, ...]
    other_peaks: tuple[OtherPeak, ...]
    findings: tuple[Finding, ...]  # on the sheet and the sequence as a whole

    @property
    def passed(self) -> bool:
        """False if any acceptance criterion failed."""
        return all(analyte.passed for analyte in self.analytes)

    def __repr__(self) -> str:
        return text_table(*self._summary(), align="<")

    def _repr_html_(self) -> str:
        return html_table(*self._summary())

    def _summary(self) -> tuple[list[str], list[list[str]]]:
        headings = ["Analyte", "Time (min)", "LOD", "LOQ", "Unit", "Criteria", "Findings"]
        return headings, [
            [
                analyte.name,
                f"{analyte.retention_time:.3f}",
                figure(analyte.limits.recommended.lod),
                figure(analyte.limits.recommended.loq),
                analyte.unit,
                ("pass" if analyte.passed else "FAIL") if analyte.criteria else "none set",
                str(len(analyte.findings) + len(analyte.limits.findings)),
            ]
            for analyte in self.analytes
        ]
