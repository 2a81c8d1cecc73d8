"""What the check standards and the standards show of the run."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chromasn.calibration.curve import equation
from chromasn.display import ABSENT, figure
from chromasn.report.document import Table
from chromasn.report.samples.contents import arithmetic_table, filled, per_cent, titled

if TYPE_CHECKING:
    from chromasn.calibration.arrays import Interval
    from chromasn.study.results import Analyte
    from chromasn.study.table_study import TableAnalyte


def check_tables(analyte: Analyte | TableAnalyte) -> list[Table]:
    """Those that have something to show."""
    builders = _curves, arithmetic_table, _recoveries, _accuracy, _run
    return [table for build in builders if (table := build(analyte))]


def _curves(analyte: Analyte | TableAnalyte) -> Table:
    """Those that samples were read from, unless that is the one in the plot."""
    rows, data, note = [], analyte.limits.straight.calibration, ""
    if days := dict.fromkeys(data.curves.own(x.curve) for x in analyte.samples if x.quantity):
        curves = {day or "All standards": data.curves.of(day).curve for day in days}
        if any(days) or data.one_level:
            rows = [[day, equation(x.model, *x.coefficients)] for day, x in curves.items()]
        note = "Each response is first corrected for drift." * (data.drift != "none")
    return Table("Curves of the samples", ["Curve", "Equation"], rows, "<<", note)


def _recoveries(analyte: Analyte | TableAnalyte) -> Table:
    checks = [one for one in analyte.samples if one.nominal]
    columns = {
        "Check standard": [one.name for one in checks],
        "Curve": [one.curve or "" for one in checks],
        "Nominal": [f"{one.nominal:g} {one.content_unit}".strip() for one in checks],
        "Found": [figure(one.content, 4) for one in checks],
        "Recovery (%)": [per_cent(one.recovery) for one in checks],
    }
    note = "Recovery = 100 × found / nominal."
    return filled("Check standards", columns, ["Check standard", "Curve"], note)


def _accuracy(analyte: Analyte | TableAnalyte) -> Table:
    levels, loq = analyte.performance.levels, analyte.performance.validated_loq
    levels = levels if any(one.count > 1 for one in levels) else ()
    columns = {
        "Nominal": [figure(one.nominal) for one in levels],
        "n": [str(one.count) for one in levels],
        "Days": [str(one.days) for one in levels],
        "Mean recovery (%)": [per_cent(one.mean) for one in levels],
        "95 % interval": [_between(one.interval) for one in levels],
        "Repeatability (%)": [_rsd(x.rsd("repeatability"), x.repeatability_df) for x in levels],
        "Intermediate (%)": [_rsd(x.rsd("intermediate"), x.intermediate_df) for x in levels],
    }
    note = "Precision is the RSD of the recoveries. Injections of one preparation count once."
    if any(one.days > 1 for one in levels):
        note += (
            " By ANOVA over days with n results each, repeatability² = MSw and intermediate "
            "precision² = MSw + max(0, (MSb − MSw) / n)."
        )
    if loq:
        note += f" The lowest level that meets the criteria for both is {figure(loq)}."
    return filled("Accuracy and precision", columns, [], note)


def _run(analyte: Analyte | TableAnalyte) -> Table:
    performance, rows = analyte.performance, []
    for trend in performance.drift:
        day = f", curve {trend.curve}" * bool(trend.curve)
        rows.append([f"Drift{day}", per_cent(trend.change, "+"), _between(trend.interval, "+")])
    if performance.carry_over is not None:
        rows.append([_carry_over(analyte), per_cent(performance.carry_over), ABSENT])
    notes = [
        "Drift is the change of response from the first standard or check standard to the last, "
        "before any correction." * bool(performance.drift),
        "Carry-over is the largest response of a blank after the top level, in per cent of the "
        "lowest standard's; noise alone gives some." * (performance.carry_over is not None),
    ]
    headings = ["Check", "Found (%)", "95 % interval"]
    return Table("Drift and carry-over", headings, rows, "<", " ".join(filter(None, notes)))


def _carry_over(analyte: Analyte | TableAnalyte) -> str:
    """Beside a lowest standard near the limit, mere noise is a large share."""
    lowest = min((one.amount for one in analyte.limits.levels if one.amount), default=0)
    amount = lowest * (analyte.performance.carry_over or 0) / 100
    return "Carry-over" + ", below the LOD" * (amount < (analyte.limits.reported.lod or 0))


def read_back_table(analyte: Analyte | TableAnalyte) -> Table:
    standards = analyte.performance.read_back
    columns = {
        "Standard": [one.name for one in standards],
        "Curve": [one.curve or "" for one in standards],
        titled("Amount", analyte.unit): [f"{one.amount:g}" for one in standards],
        "Read back": [figure(one.found, 4) for one in standards],
        "Error (%)": [per_cent(one.error, "+") for one in standards],
    }
    note = "Each standard is read as a sample beside it would be."
    return filled("Standards read back", columns, ["Standard", "Curve"], note)


def _between(interval: Interval | None, sign: str = "") -> str:
    return " to ".join(per_cent(end, sign) for end in interval) if interval else ABSENT


def _rsd(value: float | None, df: float) -> str:
    return ABSENT if value is None else f"{figure(value)} ({round(df, 1):g} df)"
