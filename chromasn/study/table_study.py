"""Each analyte of a table: its limits, its samples and the checks that were asked for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import mode

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.limits import (
    Confirmation,
    Limits,
    Reliability,
    Standardisation,
    assess_reliability,
    standardise,
)
from chromasn.method.acceptance import Acceptance
from chromasn.method.settings import Method
from chromasn.study.judging.acceptance import CRITERIA
from chromasn.study.judging.confirming import not_confirmed, with_confirmations
from chromasn.study.judging.results import Criterion, Performance, Sample
from chromasn.study.judging.run import calibrate, judge_run, sample_settings
from chromasn.study.judging.solutions import Solution, with_volumes
from chromasn.tables.response_table import Injection, Series, read_responses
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
    analytes = []
    for series in table.series:
        try:
            analytes.append(_analyte(series, method, checks))
        except InputError as error:
            raise InputError(error.cause, error.remedy, path, series.name or None) from None
    passed = all(all(analyte.verdicts) for analyte in analytes)
    warnings = table.warnings
    if idle := [name for name in CRITERIA if getattr(method.acceptance, name) is not None]:
        warnings += (f"Only 'chromasn validate' judges {listed(idle)} as criteria.",)
    return TableStudy(path, passed, tuple(analytes), warnings, table.understood)


def _analyte(series: Series, method: Method, checks: Checks) -> TableAnalyte:
    own = next((one for one in method.analytes if key(one.name) == key(series.name)), None)
    settings = sample_settings(method, own, series.is_ratio)
    rows = [_solution(row, n, method.limits.sn_lod) for n, row in enumerate(series.injections)]
    rows = _per_internal_amount(rows) if series.is_ratio else rows
    rows = with_volumes(rows, settings.injection_volumes)
    limits = _confirmed(calibrate(rows, method, own), rows, checks, method.acceptance)
    run = judge_run(rows, limits, series.unit, settings, method.acceptance)
    findings = (*not_confirmed(limits), *run.findings, *limits.findings)
    standardisation = None
    if checks.standardisation is not None:
        points = [(x.amount, x.response, x.retention_time) for x in rows if x.role == "standard"]
        amount, response, times = zip(*points, strict=True)
        standardisation = standardise(amount, response, times, checks.standardisation)
    return TableAnalyte(
        name=series.name,
        unit=series.unit,
        response_unit=series.response_unit,
        limits=replace(limits, findings=findings),
        reliability=assess_reliability(limits),
        samples=run.samples,
        confirmations=limits.confirmations,
        standardisation=standardisation,
        performance=run.performance,
        criteria=run.criteria,
    )


def _solution(row: Injection, order: int, least_ratio: float) -> Solution:
    return Solution(
        file="",
        name=row.name,
        role="blank" if row.amount == 0 else row.role,
        order=order,
        row=row,
        curve=row.curve,
        amount=row.amount,
        response=row.response,
        signal_to_noise=row.signal_to_noise,
        retention_time=row.retention_time,
        nominal=row.nominal,
        detected=None if row.detected is None else bool(row.detected),
        clear_peak=bool(row.detected) or (row.signal_to_noise or 0) >= least_ratio,
    )


def _per_internal_amount(rows: list[Solution]) -> list[Solution]:
    """Each ratio as it would be with the standards' usual amount of internal standard."""
    added = [x.row.internal_amount for x in rows if x.role == "standard" and x.row.internal_amount]
    return [
        replace(one, response=one.response * one.row.internal_amount / mode(added))
        if added and one.response and one.row.internal_amount
        else one
        for one in rows
    ]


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
