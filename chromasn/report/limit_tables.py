"""The tables of one analyte's limits. A table with no rows has nothing to say."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from chromasn.display import figure
from chromasn.limits import Estimate, Limits, Reliability
from chromasn.limits.fitted_curves import each_curve
from chromasn.limits.result import HEADINGS, MISTAKABLE, span
from chromasn.report.document import Table, Tone
from chromasn.report.estimator_names import NAMES, with_name

ICH_WAYS = "signal-to-noise", "blank-sd", "ols-residual"
SOP_SIGMAS = {
    "blank-sd": "SD of the blanks",
    "curve-intercepts": "SD of the intercepts of the curves",
    "ols-residual": "Residual SD of the line",
}
CSV_HEADINGS = (
    *("estimator", "lod", "lod_low", "lod_high", "loq", "loq_low", "loq_high", "critical"),
    *("recommended_for", "levels_left_out", "degrees_of_freedom", "formula", "source", "remark"),
    *("reported_for", "estimator_name"),
)


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def estimates_table(limits: Limits, unit: str = "", few: bool = False) -> Table:
    """Where the top bends, each limit stands both ways. The `few` are ours and ICH Q2's."""
    headings, rows = [*HEADINGS], limits.rows()
    if few:
        ours = {one.estimator for one in (*limits.reported.pair, *limits.recommended.pair)}
        rows = [row for row in rows if row[0] in ours or row[0] in ICH_WAYS]
    note = "* marks the recommended limits." * any("*" in row[1] + row[3] for row in rows)
    if limits.without_top:
        headings += ["LOD, no top", "LOQ, no top"]
        for row in rows:
            _, lod, _, loq, _ = limits.without_top.cells(row[0])
            row += [lod, loq]
        note += f" 'No top' leaves out the bent levels: {_listed(limits.recommended.left_out)}."
    named = {one.estimator for one in limits.reported.pair if one.basis == "protocol"}
    if named:
        note += f" The protocol names {' and '.join(sorted(map(str, named)))}."
    if limits.limit_of_blank:
        blank = f"{figure(limits.limit_of_blank)} {unit}".strip()
        share = 100 * (1 - limits.options.alpha)
        note += f" The limit of blank, under which {share:g} % of blanks read, is {blank}."
    note += "".join(f" {row[0]}: {limits[row[0]].caution}" for row in rows if row[0] in MISTAKABLE)
    tones: dict[int, Tone] = {
        number: "chosen"
        for number, row in enumerate(rows)
        if row[0] in (limits.reported.lod_estimator, limits.reported.loq_estimator)
    }
    title = titled(f"Limits by {'the main estimators' if few else 'every estimator'}", unit)
    rows = [[with_name(name), *cells] for name, *cells in rows]
    return Table(title, headings, rows, "<", note.strip(), tones)


def estimate_records(limits: Limits) -> list[list[object]]:
    """Rows under `CSV_HEADINGS`, with every digit. Those without a bent top come last."""
    return [
        [
            *(one.id, one.lod, *(one.lod_interval or (None, None))),
            *(one.loq, *(one.loq_interval or (None, None)), one.critical),
            " and ".join(version.recommended_for(one.id)),
            "" if version is limits else _listed(limits.recommended.left_out),
            *(one.degrees_of_freedom, one.formula, one.source),
            f"{one.reason} {one.caution}".strip(),
            " and ".join(
                limit.name
                for limit in limits.reported.pair
                if limit.estimator == one.id
                and version is (limits if limit.basis == "protocol" else limits.straight)
            ),
            NAMES.get(one.id),
        ]
        for version in filter(None, (limits, limits.without_top))
        for one in version.estimates.values()
    ]


def formulas_table(limits: Limits) -> Table:
    rows = [
        [
            with_name(one.id),
            f"{one.formula}; {one.inputs_text}. {one.caution}".strip(),
            f"{one.source}. Interval: {one.interval_method or 'none'}"
            + (f" ({one.degrees_of_freedom:.4g} df)" if one.degrees_of_freedom else ""),
        ]
        for one in limits.estimates.values()
        if one.applies
    ]
    headings = ["Estimator", "Formula and inputs", "Source and interval"]
    note = "The line is y = a + b x; m is the number of injections averaged for one result."
    return Table("Formulas and sources", headings, rows, "<<<", note)


def not_applicable_table(limits: Limits) -> Table:
    needs: dict[str, list[str]] = {}
    for estimate in limits.estimates.values():
        if not estimate.applies:
            needs.setdefault(estimate.reason, []).append(with_name(estimate.id))
    rows = [["; ".join(names), reason] for reason, names in needs.items()]
    return Table("Estimators that do not apply", ["Estimator", "Why not"], rows, "<<")


def reliability_table(reliability: Mapping[str, Reliability], limits: Limits, unit: str) -> Table:
    rows = [
        [
            with_name(name),
            span(one.lod_spread),
            _percent(one.lod_rsd),
            _percent(one.loq_rsd),
            figure(one.lod_without_top),
            _percent(one.false_positives),
            _percent(one.misses),
            _percent(one.rsd_at_loq),
        ]
        for name, one in reliability.items()
    ]
    headings = ["Estimator", "LOD over repeats", "RSD of LOD", "RSD of LOQ", "LOD, no top"]
    headings += ["False pos.", "Misses", "RSD at LOQ"]
    note = (
        "Repeats are simulated from this design and scatter; those of the logistic fits, of "
        "two-component and of baseline-noise follow from their intervals. 'No top' drops the "
        "highest level. "
        "False positives are blanks, and misses are samples at the LOD, on the wrong side of the "
        "estimator's critical value (half its LOD if it has none). RSDs and rates are in per cent."
    )
    if limits.decision:
        note += f" The rule that samples get has rates of its own. {limits.decision.sentence(unit)}"
    note = f"{note} {limits.cautions()}".strip()
    return Table("Reliability", headings, rows, "<", note)


def worksheet_table(limits: Limits, unit: str = "") -> Table:
    """The three ways to σ that ICH Q2 names, then the SOP's row for each curve."""
    ways: dict[str, Estimate] = {meaning: limits[name] for name, meaning in SOP_SIGMAS.items()}
    curves = each_curve(limits.calibration)
    ways |= {f"Residual SD of curve {name}": one for name, one in curves.items()}
    rows = []
    for meaning, one in ways.items():
        if one.applies:
            sigma, slope = figure(one.inputs["sigma"], 5), figure(one.inputs["slope"], 5)
            rows.append([meaning, sigma, slope, figure(one.lod), figure(one.loq)])
    options = limits.options
    rule = "{:g} σ / S" if options.convention == "ich" else "({:g} σ - intercept) / S"
    note = f"LOD = {rule.format(options.k_lod)} and LOQ = {rule.format(options.k_loq)}."
    headings = ["σ taken as", "σ", "Slope S", titled("LOD", unit), titled("LOQ", unit)]
    return Table("Worksheet: slope and standard deviation", headings, rows, "<", note)


def _percent(value: float | None) -> str:
    return "-" if value is None else "<0.1" if value < 0.05 else f"{value:.1f}"


def _listed(amounts: Iterable[float]) -> str:
    return ", ".join(f"{amount:g}" for amount in amounts)
