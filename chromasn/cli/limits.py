"""`chromasn limits`: every LOD and LOQ from a table of amounts and responses."""

import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from chromasn.cli.file_options import Decimal, Encoding, Overwrite
from chromasn.cli.method_options import method_from
from chromasn.cli.terminal import show, tell, wrapped
from chromasn.cli.validate import Appendix
from chromasn.errors import InputError

FAILED = 1
RULES, CHECKS, SHEET = "Estimators", "Checks that pass or fail", "Worksheet, with no table"


def _option(text: str, panel: str | None = RULES, metavar: str | None = None) -> Any:
    return typer.Option(help=text, rich_help_panel=panel, metavar=metavar, show_default=False)


def _flag(name: str, text: str, panel: str | None = RULES) -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel)


def limits(
    context: typer.Context,
    table: Annotated[
        Path | None,
        typer.Argument(metavar="TABLE", help="A CSV, text or Excel file.", show_default=False),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Write a report with the plots."),
    ] = None,
    details: Annotated[
        bool, _flag("--details", "Print every estimator, the lines and the notes too.", None)
    ] = False,
    appendix: Appendix = False,
    json: Annotated[bool, _flag("--json", "Print the results as JSON.", None)] = False,
    overwrite: Overwrite = False,
    amount: Annotated[str | None, _option("The column of amounts.", None, "HEADING")] = None,
    response: Annotated[str | None, _option("The column of responses.", None, "HEADING")] = None,
    estimator: Annotated[
        str | None, _option("Report this one, as your protocol names it.", RULES, "NAME")
    ] = None,
    lod_estimator: Annotated[str | None, _option("The same for the LOD.", RULES, "NAME")] = None,
    loq_estimator: Annotated[str | None, _option("The same for the LOQ.", RULES, "NAME")] = None,
    decision: Annotated[
        str | None, _option("Samples are 'not detected' below it: lod.", RULES, "lod|critical")
    ] = None,
    k_lod: Annotated[float | None, _option("The multiple of σ for the LOD: 3.3.")] = None,
    k_loq: Annotated[float | None, _option("The multiple of σ for the LOQ: 10.")] = None,
    convention: Annotated[str | None, _option("ich for kσ/b, vial-jardy for (kσ - a)/b.")] = None,
    target_rsd: Annotated[float | None, _option("The RSD at the LOQ, in per cent: 12.")] = None,
    alpha: Annotated[float | None, _option("The risk of a false positive: 0.05.")] = None,
    beta: Annotated[float | None, _option("The risk of a miss: 0.05.")] = None,
    sn_lod: Annotated[float | None, _option("S/N at the LOD: 3.")] = None,
    sn_loq: Annotated[float | None, _option("S/N at the LOQ: 10.")] = None,
    model: Annotated[str | None, _option("line, quadratic or log-log.")] = None,
    drift: Annotated[str | None, _option("interpolate, to correct it between standards.")] = None,
    weights: Annotated[str | None, _option("replicates, 1/x, 1/x2 or model.")] = None,
    through_zero: Annotated[bool, _flag("--through-zero", "Force the lines through zero.")] = False,
    include_blanks: Annotated[bool, _flag("--include-blanks", "Fit the blanks too.")] = False,
    method: Annotated[
        Path | None,
        _option("A method file, with every option and the run's criteria.", RULES, "FILE"),
    ] = None,
    confirm_lod: Annotated[
        float | None, _option("Judge the replicates here.", CHECKS, "AMOUNT")
    ] = None,
    confirm_loq: Annotated[float | None, _option("The same, as an LOQ.", CHECKS, "AMOUNT")] = None,
    standardise: Annotated[
        bool, _flag("--standardise", "Compare response factors and retention times.", CHECKS)
    ] = False,
    tolerance: Annotated[float, _option("For --standardise, in per cent: 5.", CHECKS)] = 5,
    sigma: Annotated[float | None, _option("The SD of the response.", SHEET)] = None,
    slope: Annotated[float | None, _option("The slope of the calibration.", SHEET)] = None,
    df: Annotated[float | None, _option("σ's degrees of freedom, for intervals.", SHEET)] = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Give every LOD and LOQ that a table of amounts and responses allows, and the one to believe.

    The table has the columns 'amount' (0 for a blank) and 'area', or one of areas for each analyte.
    It may have 'analyte', 'S/N', 'detected', 'curve', 'retention time', and 'role' for samples
    and check standards, with their 'dilution', 'multiplier', 'weight' and 'injection volume'.
    """
    from chromasn.limits import worksheet
    from chromasn.report.strict_json import to_json

    chosen = {key: value for key in ("model", "drift") if (value := context.params[key])}
    settings = method_from(method, chosen, None)
    options = _options(context.params, asdict(settings.limits))
    if table is None and sigma is not None and slope is not None and not output:
        multiples = {name: options[name] for name in ("k_lod", "k_loq") if name in options}
        estimate = worksheet(sigma, slope, df, **multiples)
        return show(to_json(estimate) if json else str(estimate))
    if table is None or (sigma, slope, df) != (None, None, None):
        raise InputError("Give either a table, or both --sigma and --slope with no --output")

    from chromasn.calibration.options import Options
    from chromasn.cli.limits_text import limits_text
    from chromasn.report.limit_report import check_limits_folder, write_limits
    from chromasn.study.table_study import Checks, evaluate_table

    if output:
        check_limits_folder(output, overwrite, table)
    settings = replace(settings, limits=Options.named(options))
    checks = Checks(confirm_lod, confirm_loq, tolerance if standardise else None)
    study = evaluate_table(
        table,
        settings,
        checks,
        amount=amount,
        response=response,
        decimal=decimal,
        encoding=encoding,
    )
    page = output and write_limits(study, output, overwrite, appendix)
    show(to_json(study) if json else limits_text(study, details))
    for warning in study.warnings:
        tell(wrapped(warning, "Table:   "))
    if page:
        tell(f"Report: {page.absolute()}")
    if not study.passed:
        raise typer.Exit(FAILED)


def _options(flags: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """The method's, overruled by the flags that were given."""
    if flags["estimator"]:
        options = options | {"lod_estimator": None, "loq_estimator": None}
    given = {name: flags.get(name) for name in options}
    for name in "estimator", "lod_estimator", "loq_estimator":
        given[name] = given[name] and re.sub(r"[\s_]+", "-", str(given[name]).strip().lower())
    return options | {k: v for k, v in given.items() if v is not None and v is not False}
