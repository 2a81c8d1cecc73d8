"""Each analyte of a table: its limits, its samples and the checks that were asked for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.limits import (
    Confirmation,
    Limits,
    Reliability,
    Standardisation,
    assess_reliability,
)
from chromasn.method.acceptance import Acceptance
from chromasn.method.settings import Method
from chromasn.study.judging.acceptance import OF_PEAKS, judge
from chromasn.study.judging.confirming import not_confirmed, with_confirmations
from chromasn.study.judging.criterion_values import Evidence, standardised
from chromasn.study.judging.injection_findings import on_verdicts
from chromasn.study.judging.results import Criterion, Performance, Sample
from chromasn.study.judging.run import calibrate, judge_run, sample_settings
from chromasn.study.judging.solutions import Solution
from chromasn.study.judging.table_rows import solutions_in
from chromasn.tables.response_table import Series, read_responses
from chromasn.tables.summary import listed


@dataclass(frozen=True)
class Checks:
    """The amounts to confirm as limits, and the tolerance of a standardisation in per cent."""

    lod: float | None = None
    loq: float | None = None
    standardisation: float | None = None


@dataclass(frozen=True)
class TableAnalyte:
    name: str
    unit: str
    response_unit: str
    limits: Limits
    reliability: Mapping[str, Reliability]
    samples: tuple[Sample, ...]
    confirmations: tuple[Confirmation, ...]
    standardisation: Standardisation | None
    performance: Performance = field(default_factory=Performance)
    criteria: tuple[Criterion, ...] = ()

    @property
    def verdicts(self) -> list[bool]:
        checks = *self.confirmations, self.standardisation, *self.criteria
        return [check.passed for check in checks if check]


@dataclass(frozen=True)
class TableStudy:
    file: Path
    passed: bool
    analytes: tuple[TableAnalyte, ...]
    warnings: tuple[str, ...]  # on how the table was read
    understood: tuple[str, ...] = ()  # which columns and rows were taken for what


def evaluate_table(
    path: Path,
    method: Method,
    checks: Checks,
    *,
    amount: str | None = None,
    response: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> TableStudy:
    """`amount` and `response` name columns. The rows are taken to be in the order of injection."""
    table = read_responses(
        path,
        amount=amount,
        response=response,
        decimal=decimal,
        encoding=encoding,
    )
    has_ratios = any(x.signal_to_noise is not None for one in table.series for x in one.injections)
    of_traces = [*["least_signal_to_noise"] * (not has_ratios), *OF_PEAKS]
    idle: dict[str, Any] = {name: None for name in of_traces if getattr(method.acceptance, name)}
    wanted, analytes = replace(method.acceptance, **idle), []
    for series in table.series:
        try:
            analytes.append(_analyte(series, method, wanted, checks))
        except InputError as error:
            raise InputError(error.cause, error.remedy, path, series.name or None) from None
    passed = all(all(analyte.verdicts) for analyte in analytes)
    warnings = table.warnings
    named = method.study.internal_standard or any(one.internal_standard for one in method.analytes)
    if named and not all(one.has_internal_standard for one in table.series):
        warnings += ("The method's internal standard was not applied: add a column 'IS area'.",)
    if idle:
        warnings += (f"Not judged, for want of a trace: {listed(idle)}.",)
    return TableStudy(path, passed, tuple(analytes), warnings, table.understood)


def _analyte(series: Series, method: Method, wanted: Acceptance, checks: Checks) -> TableAnalyte:
    own = next((one for one in method.analytes if key(one.name) == key(series.name)), None)
    targets = {name: x for name in ("target_lod", "target_loq") if (x := getattr(own, name, None))}
    wanted = replace(wanted, **targets)
    settings = sample_settings(method, own, series.has_internal_standard)
    rows, remarks = solutions_in(series, settings.injection_volumes, method.limits.sn_lod)
    limits = _confirmed(calibrate(rows, method, own), rows, checks, wanted)
    run = judge_run(rows, limits, series.unit, settings, wanted)
    criteria = *judge(Evidence(wanted, rows, limits, series.unit)), *run.criteria
    findings = *not_confirmed(limits), *run.findings, *limits.findings
    findings += *remarks, *on_verdicts(criteria)
    tolerance = checks.standardisation
    return TableAnalyte(
        name=series.name,
        unit=series.unit,
        response_unit="area ratio" if series.needs_dividing else series.response_unit,
        limits=replace(limits, findings=findings),
        reliability=assess_reliability(limits),
        samples=run.samples,
        confirmations=limits.confirmations,
        standardisation=None if tolerance is None else standardised(rows, tolerance),
        performance=run.performance,
        criteria=criteria,
    )


def _confirmed(
    limits: Limits, solutions: list[Solution], checks: Checks, wanted: Acceptance
) -> Limits:
    """A claimed amount may be a standard's, if no row there is marked as a confirmation."""
    claims = [
        (limit, at) for limit, at in [("lod", checks.lod), ("loq", checks.loq)] if at is not None
    ]
    marked = {one.amount for one in solutions if one.role == "confirmation" and one.amount}
    replicates = {}
    for amount in marked | {at for _, at in claims}:
        role = "confirmation" if amount in marked else "standard"
        rows = [one for one in solutions if (one.role, one.amount) == (role, amount)]
        if not rows:
            remedy = "Inject replicates at the claimed limit, and add them to the table"
            raise InputError(f"There is no injection at {amount:g} to confirm", remedy)
        replicates[amount] = rows
    return with_confirmations(limits, replicates, wanted, claims)
