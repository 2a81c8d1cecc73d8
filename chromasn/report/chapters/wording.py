"""Phrases that several chapters and the terminal share."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

from chromasn.display import figure
from chromasn.limits import Finding
from chromasn.report.document import Tone
from chromasn.study.judging.results import Criterion
from chromasn.study.results import Analyte, Study

if TYPE_CHECKING:
    from chromasn.study.table_study import TableAnalyte

AnyAnalyte: TypeAlias = "Analyte | TableAnalyte"

SIMULATED = "These injections are simulated. They show how chromasn works, and validate nothing."


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def amount(value: float | None, unit: str) -> str:
    """A measured amount, to three digits."""
    return "none" if value is None else f"{figure(value)} {unit}".strip()


def stated(value: float, unit: str) -> str:
    """An amount as the sheet gives it."""
    return f"{value:g} {unit}".strip()


def per_cent(share: float) -> str:
    """Never rounded to all or to none."""
    digits = 1 if 0 < share < 0.1 or 0.99 < share < 1 else 0
    return (
        "<0.1" if 0 < share < 0.001 else f"{min(100 * share, 99.9 + (share >= 1) / 10):.{digits}f}"
    )


def place(analyte: Analyte) -> str:
    """Its retention time, unless its name gives that, and its channel."""
    time = f"{analyte.retention_time:.2f} min"
    return ", ".join(filter(None, [time * (" min" not in analyte.name), analyte.channel]))


def named(analyte: Analyte) -> str:
    return f"{analyte.name} ({place(analyte)})" if place(analyte) else analyte.name


def design(study: Study) -> str:
    """Such as "6 blanks, 42 standards and 1 excluded"."""
    checks = {one.file for analyte in study.analytes for one in analyte.samples if one.nominal}
    runs = {run.file: run for run in study.runs}.values()  # a file may give several channels
    roles: Counter[str] = Counter(
        "check standard" if run.file in checks else run.role for run in runs if not run.excluded
    )
    excluded = len(runs) - roles.total()
    order = "blank", "standard", "confirmation", "check standard", "sample"
    parts = [counted(roles[role], role) for role in order if roles[role]]
    return listed(parts + [f"{excluded} excluded"] * bool(excluded))


def verdict(analyte: AnyAnalyte) -> tuple[str, Tone]:
    met = (
        [one.passed for one in analyte.criteria]
        if isinstance(analyte, Analyte)
        else analyte.verdicts
    )
    if not met:
        return "No criteria set", "plain"
    return ("PASS", "pass") if all(met) else ("FAIL", "fail")


def judged_level(analyte: AnyAnalyte) -> str:
    """Which level passed "at the LOQ". It may lie well above the LOQ that is printed beside it."""
    keys = "max_rsd", "least_signal_to_noise"
    passed = [one for one in analyte.criteria if one.key in keys and one.passed]
    if not passed or analyte.limits.reported.loq_basis == "confirmed":
        return ""
    level = passed[0].basis.removeprefix("The mean of ").removesuffix(".")
    return f"Criteria 'at the LOQ' were judged on {level}, not at the calculated LOQ."


def judged(criterion: Criterion) -> str:
    """The value, with as many digits as it takes to differ from the limit."""
    if (value := criterion.value) is None:
        return "cannot be judged"
    if criterion.key == "least_r_squared":  # rounded down, as in the tables of the lines
        return f"{math.floor(value * 1e5) / 1e5:.5f}"
    digits = 3
    while digits < 12 and value != criterion.limit == float(figure(value, digits)):
        digits += 1
    return figure(value, digits)


def failure(criterion: Criterion) -> str:
    state = judged(criterion) if criterion.value is None else f"is {judged(criterion)}"
    required = f"{criterion.relation} {criterion.limit:g}"
    return f"{criterion.label} {state}; it must be {required}. {criterion.basis}"


def findings_of(analyte: AnyAnalyte) -> list[Finding]:
    """Warnings first."""
    every = *analyte.limits.findings, *getattr(analyte, "findings", ())
    return sorted(every, key=lambda finding: finding.severity != "warning")
