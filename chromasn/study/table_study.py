"""Each analyte of a table: its limits, its samples and the checks that were asked for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from chromasn.calibration.options import Options
from chromasn.errors import InputError
from chromasn.limits import (
    Confirmation,
    Limits,
    Reliability,
    Standardisation,
    assess_reliability,
    estimate_limits,
    quantify,
    standardise,
)
from chromasn.method.acceptance import Acceptance
from chromasn.study.judging.confirming import not_confirmed, with_confirmations
from chromasn.study.judging.results import Criterion, Performance, Sample
from chromasn.tables.response_table import Injection, Series, read_responses


@dataclass(frozen=True)
class Checks:
    """The amounts to confirm as limits, and the tolerance of a standardisation in per cent."""

    lod: float | None = None
    loq: float | None = None
    standardisation: float | None = None
    acceptance: Acceptance = field(default_factory=Acceptance)  # its rules for confirmations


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
    options: Mapping[str, Any],
    checks: Checks,
    *,
    amount: str | None = None,
    response: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> TableStudy:
    """`options` are those of `estimate_limits`; `amount` and `response` name columns."""
    Options.named(dict(options))  # before the table, so that a bad one is not laid at its door
    table = read_responses(
        path, amount=amount, response=response, decimal=decimal, encoding=encoding
    )
    analytes = []
    for series in table.series:
        try:
            analytes.append(_analyte(series, options, checks))
        except InputError as error:
            raise InputError(error.cause, error.remedy, path, series.name or None) from None
    passed = all(all(analyte.verdicts) for analyte in analytes)
    return TableStudy(path, passed, tuple(analytes), table.warnings, table.understood)


def _analyte(series: Series, options: Mapping[str, Any], checks: Checks) -> TableAnalyte:
    columns = "amount", "response", "signal_to_noise", "detected", "curve"
    limits = _confirmed(estimate_limits(*map(series.values, columns), **options), series, checks)
    standardisation = None
    if checks.standardisation is not None:
        amount, response, times = map(series.values, ("amount", "response", "retention_time"))
        standardisation = standardise(amount, response, times, checks.standardisation)
    return TableAnalyte(
        name=series.name,
        unit=series.unit,
        response_unit=series.response_unit,
        limits=limits,
        reliability=assess_reliability(limits),
        samples=tuple(_sample(one, limits) for one in series.injections if one.role == "sample"),
        confirmations=limits.confirmations,
        standardisation=standardisation,
    )


def _sample(row: Injection, limits: Limits) -> Sample:
    if row.response is None:
        return Sample("", row.name, None, (), status="no response")
    clear = bool(row.detected) or (row.signal_to_noise or 0) >= limits.options.sn_lod
    read = quantify(limits, row.response, clear_peak=clear)
    content = {"content": read.amount, "content_interval": read.interval}
    return Sample("", row.name, read, (), status=read.status, **content)


def _confirmed(limits: Limits, series: Series, checks: Checks) -> Limits:
    """A claimed amount may be a standard's, if no row there is marked as a confirmation."""
    claims = [
        (limit, at) for limit, at in [("lod", checks.lod), ("loq", checks.loq)] if at is not None
    ]
    marked = {one.amount for one in series.injections if one.role == "confirmation" and one.amount}
    replicates = {}
    for amount in marked | {at for _, at in claims}:
        role = "confirmation" if amount in marked else "standard"
        rows = [one for one in series.injections if (one.role, one.amount) == (role, amount)]
        if not rows:
            remedy = "Inject replicates at the claimed limit, and add them to the table"
            raise InputError(f"There is no injection at {amount:g} to confirm", remedy)
        replicates[amount] = rows
    limits = with_confirmations(limits, replicates, checks.acceptance, claims)
    return replace(limits, findings=(*not_confirmed(limits), *limits.findings))
