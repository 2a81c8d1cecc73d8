"""Each analyte of a table: its limits, its samples and the checks that were asked for."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chromasn.calibration.options import Options
from chromasn.errors import InputError
from chromasn.limits import (
    Confirmation,
    Limits,
    Quantity,
    Reliability,
    Standardisation,
    assess_reliability,
    confirm,
    estimate_limits,
    quantify,
    standardise,
)
from chromasn.tables.response_columns import choose_columns, hidden_groups
from chromasn.tables.response_table import Series, read_series
from chromasn.tables.table import read_table
from chromasn.tables.vocabulary import SPELLINGS


@dataclass(frozen=True)
class Checks:
    """The amounts to confirm as limits, and the tolerance of a standardisation in per cent."""

    lod: float | None = None
    loq: float | None = None
    standardisation: float | None = None


@dataclass(frozen=True)
class TableSample:
    name: str
    quantity: Quantity | None  # None if it gave no response


@dataclass(frozen=True)
class TableAnalyte:
    name: str
    unit: str
    response_unit: str
    limits: Limits
    reliability: Mapping[str, Reliability]
    samples: tuple[TableSample, ...]
    confirmations: tuple[Confirmation, ...]
    standardisation: Standardisation | None

    @property
    def verdicts(self) -> list[bool]:
        return [check.passed for check in (*self.confirmations, self.standardisation) if check]


@dataclass(frozen=True)
class TableStudy:
    file: Path
    passed: bool
    analytes: tuple[TableAnalyte, ...]
    warnings: tuple[str, ...]  # on how the table was read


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
    expected = [
        word for words in (*SPELLINGS.values(), (amount, response)) for word in words if word
    ]
    table = read_table(path, expected, decimal=decimal, encoding=encoding)
    columns, notes = choose_columns(table, amount, response)
    notes += hidden_groups(table, columns)
    analytes = []
    for series in read_series(table, columns, notes):
        try:
            analytes.append(_analyte(series, options, checks))
        except InputError as error:
            raise InputError(error.cause, error.remedy, path, series.name or None) from None
    passed = all(all(analyte.verdicts) for analyte in analytes)
    return TableStudy(path, passed, tuple(analytes), (*table.warnings, *dict.fromkeys(notes)))


def _analyte(series: Series, options: Mapping[str, Any], checks: Checks) -> TableAnalyte:
    columns = "amount", "response", "signal_to_noise", "detected", "curve"
    limits = estimate_limits(*map(series.values, columns), **options)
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
        samples=tuple(
            TableSample(one.name, None if one.response is None else quantify(limits, one.response))
            for one in series.injections
            if one.role == "sample"
        ),
        confirmations=tuple(_confirmations(series, limits, checks)),
        standardisation=standardisation,
    )


def _confirmations(series: Series, limits: Limits, checks: Checks) -> Iterator[Confirmation]:
    """Rows marked as confirmations serve the limit that they are nearer to, unless claimed."""
    claims = [
        (limit, at) for limit, at in [("lod", checks.lod), ("loq", checks.loq)] if at is not None
    ]
    lod, loq = limits.recommended.lod, limits.recommended.loq
    marked = {one.amount for one in series.injections if one.role == "confirmation" and one.amount}
    for amount in sorted(marked - {checks.lod, checks.loq}):
        claims.append(("lod" if lod and loq and amount < math.sqrt(lod * loq) else "loq", amount))
    for limit, amount in claims:
        role = "confirmation" if amount in marked else "standard"
        rows = [one for one in series.injections if (one.role, one.amount) == (role, amount)]
        if not rows:
            remedy = "Inject replicates at the claimed limit, and add them to the table"
            raise InputError(f"There is no injection at {amount:g} to confirm", remedy)
        ratios = [one.signal_to_noise for one in rows]
        yield confirm(limit, amount, [one.response for one in rows], ratios)
