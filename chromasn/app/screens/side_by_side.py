"""One injection's figures and its analyte's limits: automatic, and beside them as edited."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from chromasn.display import figure
from chromasn.report.chapters import wording
from chromasn.report.chapters.measurements import area_range
from chromasn.report.document import Table
from chromasn.study.measuring.results import Injection
from chromasn.study.results import Analyte

Result = TypeVar("Result", Analyte, Injection)


def side_by_side(analyte: Analyte, injection: Injection, title: str) -> list[Table]:
    def of_analyte(one: Analyte) -> dict[str, str]:
        limits = one.limits.reported.pair
        samples = [replace(x, flags=()) for x in one.samples if x.file == injection.file]
        return {
            **({"Sample": samples[0].stated(samples[0].content_unit)} if samples else {}),
            **{x.name: x.amount(one.unit) + "†" * x.provisional for x in limits},
            "Verdict": wording.verdict(one)[0],
        }

    versions = filter(None, [analyte, analyte.automatic])
    note = "† Provisional" * any(one.limits.reported.provisional for one in versions)
    return [
        _compared(title, injection, _of_injection),
        _compared("Results", analyte, of_analyte, note),
    ]


def _of_injection(one: Injection) -> dict[str, str]:
    return {
        "Area": figure(one.area, 4),
        **({"Ratio": figure(one.response, 4)} if one.internal_standard_area else {}),
        "Range": area_range(one),
        "Height": figure(one.height),
        "S/N": figure(one.signal_to_noise),
        "Time": f"{one.retention_time:.3f}",
        "Detected": "yes" if one.detected else "no",
    }


def _compared(
    title: str, now: Result, figures: Callable[[Result], dict[str, str]], note: str = ""
) -> Table:
    columns: list[dict[str, str]] = [figures(one) for one in (now.automatic, now) if one]
    rows = [[name] + [column.get(name, "") for column in columns] for name in columns[-1]]
    return Table(title, ["", "Automatic", "Edited"] if now.automatic else [], rows, "<", note)
