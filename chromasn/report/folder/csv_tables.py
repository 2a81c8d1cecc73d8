"""The results as CSV tables, with every digit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from chromasn.formats.output import csv_bytes
from chromasn.report.chapters.wording import verdict
from chromasn.report.limit_tables import CSV_HEADINGS, estimate_records
from chromasn.study.judging.results import NO_FIGURE
from chromasn.study.results import Analyte, Study

if TYPE_CHECKING:
    from chromasn.study.table_study import TableStudy

Row = dict[str, object]

OF_TRACES = "injections.csv", "proof.csv", "sensitivity.csv"  # a table of responses has none
OF_PEAK = "width_half", "tailing", "plates", "resolution"


def tables(study: Study | TableStudy) -> dict[str, list[Row]]:
    """Each table that has rows, by its file's name."""
    found = {}
    for name, rows_of in TABLES.items():
        every: Sequence[Any] = (
            study.analytes if isinstance(study, Study) or name not in OF_TRACES else ()
        )
        rows = [{"analyte": one.name, **row} for one in every for row in rows_of(one)]
        if name == "findings.csv" and isinstance(study, Study):
            rows += [{"analyte": None, **_pick(one, *OF_FINDING)} for one in study.findings]
        if rows:
            found[name] = rows
    return found


def as_csv(rows: list[Row]) -> bytes:
    return csv_bytes(list(rows[0]), (list(row.values()) for row in rows))


def _pick(source: object, *names: str) -> Row:
    return {name: None if source is None else getattr(source, name) for name in names}


def _ends(name: str, interval: tuple[float, float] | None) -> Row:
    return dict(zip((f"{name}_low", f"{name}_high"), interval or (None, None), strict=True))


def _summary(analyte: Analyte) -> Iterator[Row]:
    best, ours = analyte.limits.reported, analyte.limits.recommended
    yield {
        **{name: getattr(analyte, name, None) for name in ("channel", "retention_time", "unit")},
        **_pick(best, "lod") | _ends("lod", best.lod_interval) | _pick(best, "lod_estimator"),
        **_pick(best, "loq") | _ends("loq", best.loq_interval) | _pick(best, "loq_estimator"),
        "passed": {"PASS": True, "FAIL": False}.get(verdict(analyte)[0]),
        **_pick(best, "provisional", "reason"),
        **_pick(best, "lod_basis", "loq_basis", "lod_at_most", "loq_at_most"),
        **{"recommended_lod": ours.lod, "recommended_loq": ours.loq},
        **_pick(analyte.limits, "limit_of_blank"),
        **_pick(analyte.limits.decision, "threshold", "false_positives", "misses"),
        "model": analyte.limits.calibration.model,
        "drift": max((one.change for one in analyte.performance.drift), key=abs, default=None),
        **_pick(analyte.performance, "carry_over", "validated_loq"),
    }


def _limits(analyte: Analyte) -> Iterator[Row]:
    for record in estimate_records(analyte.limits):
        yield {"unit": analyte.unit, **dict(zip(CSV_HEADINGS, record, strict=True))}


def _injections(analyte: Analyte) -> Iterator[Row]:
    for one in analyte.injections:
        yield {
            **_pick(one, "file", "role", "curve", "amount"),
            **_pick(analyte, "unit", "signal_unit"),
            **_pick(one, "detected", "retention_time", "start", "end", "area", "area_sd"),
            **_pick(one, "internal_standard_area", "response"),
            **_pick(one, "height", "noise", "signal_to_noise"),
            **_ends("signal_to_noise", one.signal_to_noise_interval),
            **_pick(one, "blank"),
            "noise_window": ", ".join(f"{a:.4f} to {b:.4f}" for a, b in one.noise_window),
            **_pick(one.peak, *OF_PEAK),
            "flags": ", ".join(one.flags),
            **_pick(one, "excluded"),
            **_ends("area", one.area_range),
        }


def _samples(analyte: Analyte) -> Iterator[Row]:
    for one in analyte.samples:
        # Below the LOQ there is no amount to report, and a number here would be taken for one.
        read = one.quantity if one.quantity and one.quantity.status not in NO_FIGURE else None
        read = None if one.status in NO_FIGURE else read
        shown = one if one.has_figure else None
        yield {
            **_pick(one, "file", "name"),
            "status": one.status if one.quantity else one.result,
            **_pick(read, "amount") | _ends("amount", read.interval if read else None),
            **_pick(analyte, "unit"),
            "flags": ", ".join(one.flags),
            **_ends("integration", read.integration_range if read else None),
            **_pick(shown, "content") | _ends("content", shown.content_interval if shown else None),
            **_pick(one, "content_unit", "content_lod", "content_loq", "factor", "arithmetic"),
            **_pick(one, "nominal", "recovery", "curve", "preparation"),
        }


def _accuracy(analyte: Analyte) -> Iterator[Row]:
    for one in analyte.performance.levels:
        yield {
            **_pick(one, "nominal", "count", "days"),
            **{"mean_recovery": one.mean} | _ends("mean_recovery", one.interval),
            **{"repeatability_rsd": one.rsd("repeatability")} | _pick(one, "repeatability_df"),
            **{"intermediate_rsd": one.rsd("intermediate")} | _pick(one, "intermediate_df"),
        }


def _standards(analyte: Analyte) -> Iterator[Row]:
    for one in analyte.performance.read_back:
        yield _pick(one, "name", "curve", "amount", "found", "error") | _pick(analyte, "unit")


def _criteria(analyte: Analyte) -> Iterator[Row]:
    names = "key", "relation", "limit", "value", "passed", "within_chance", "basis"
    return (_pick(one, *names) for one in analyte.criteria)


OF_FINDING = "code", "severity", "evidence", "advice"


def _findings(analyte: Analyte) -> Iterator[Row]:
    return (
        _pick(one, *OF_FINDING)
        for one in (*analyte.limits.findings, *getattr(analyte, "findings", ()))
    )


def _proof(analyte: Analyte) -> Iterator[Row]:
    for level in analyte.proof.levels if analyte.proof else ():
        figures = _pick(level, "amount", "trials", "detection_rate", "area_bias")
        yield _pick(analyte, "unit") | figures | _pick(analyte.proof, "caveat")


def _sensitivity(analyte: Analyte) -> Iterator[Row]:
    for one in analyte.sensitivity:
        for estimator, lod in one.lod.items():
            limits = {"estimator": estimator, "lod": lod, "loq": one.loq[estimator]}
            yield _pick(one, "setting", "choice", "as_used") | limits | _pick(analyte, "unit")


TABLES = {
    "summary.csv": _summary,
    "limits.csv": _limits,
    "injections.csv": _injections,
    "samples.csv": _samples,
    "criteria.csv": _criteria,
    "findings.csv": _findings,
    "proof.csv": _proof,
    "sensitivity.csv": _sensitivity,
    "accuracy.csv": _accuracy,
    "standards.csv": _standards,
}
