"""What `validate` returns. Times are minutes, areas signal × seconds, limits amounts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from chromasn.display import html_table, text_table
from chromasn.study.judging.results import Criterion, Performance, Sample
from chromasn.study.measuring.results import FOR_DRAWING, Injection, OtherPeak, Run
from chromasn.study.noise.results import BaselineNoise, Proof, Variant

if TYPE_CHECKING:
    from chromasn.limits import (
        Confirmation,
        Finding,
        Limits,
        Reliability,
        Standardisation,
    )
    from chromasn.method.settings import Method


SIMULATED = "Simulated"  # how a made-up injection's sample name begins


@dataclass(frozen=True)
class InternalStandard:
    name: str
    injections: tuple[Injection, ...]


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
    performance: Performance = field(default_factory=Performance)
    # The same without the analyst's corrections; None if they changed none of its injections.
    automatic: Analyte | None = field(default=None, repr=False, metadata=FOR_DRAWING)
    internal_standard: InternalStandard | None = field(
        default=None, repr=False, metadata=FOR_DRAWING
    )

    @property
    def passed(self) -> bool:
        return all(criterion.passed for criterion in self.criteria)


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
    understood: tuple[str, ...] = ()  # which columns and rows of the sheet were taken for what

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
                *(one.amount() for one in analyte.limits.reported.pair),
                analyte.unit,
                ("pass" if analyte.passed else "FAIL") if analyte.criteria else "none set",
                str(len(analyte.findings) + len(analyte.limits.findings)),
            ]
            for analyte in self.analytes
        ]
