"""`chromasn validate`: from a sample sheet to the limits and the report."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from chromasn.cli.file_options import Channel, Decimal, Encoding, Overwrite, TimeUnit
from chromasn.cli.method_options import with_method
from chromasn.cli.terminal import progress, show, tell

if TYPE_CHECKING:
    from chromasn.method.settings import Method
    from chromasn.study.results import Study

FAILED, NOT_DONE = 1, 2
REPORT = Path("chromasn-report")

Pdf = Annotated[
    bool | None,
    typer.Option(
        "--pdf/--no-pdf",
        help="Write a PDF too. By default there is one if the 'pdf' extra is installed.",
        show_default=False,
    ),
]
Appendix = Annotated[
    bool,
    typer.Option("--appendix", help="Add every estimator, plot and chromatogram to the PDF."),
]
Details = Annotated[
    bool, typer.Option("--details", help="Print each analyte's evidence and notes.")
]
Json = Annotated[bool, typer.Option("--json", help="Print the results as JSON.")]


@with_method
def validate(
    context: typer.Context,
    sheet: Annotated[
        Path,
        typer.Argument(
            metavar="SHEET",
            help="A table with the columns 'file' and 'amount', or the folder of your exports.",
        ),
    ],
    method: "Method",
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FOLDER",
            help=f"Where to write the report. By default {REPORT}; with --json, nowhere.",
        ),
    ] = None,
    pdf: Pdf = None,
    appendix: Appendix = False,
    overwrite: Overwrite = False,
    details: Details = False,
    json: Json = False,
    channel: Channel = None,
    time_unit: TimeUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Turn a sequence of injections into LOD, LOQ and a report to sign.

    Given a folder with no sheet, it drafts one for you to fill in.

    The exit status is 1 if an acceptance criterion fails.
    """
    from chromasn.report.folder.writing import check_folder, with_pdf
    from chromasn.study import validation

    reading: dict[str, Any] = {"time_unit": time_unit, "decimal": decimal, "encoding": encoding}
    if sheet.is_dir():
        sheet = _sheet_in(sheet, reading)
    output, method_file = output or (None if json else REPORT), context.params["method_file"]
    if output:  # before the work, not after it
        with_pdf(pdf, appendix)
        check_folder(output, overwrite, filter(None, [sheet, method_file]))
    if not method_file and sheet.is_file() and (unused := sheet.with_name("method.toml")).is_file():
        tell(f"{unused} is not used. To use it, add: --method {unused}")
    with progress() as advance:
        study = validation.validate(
            sheet, method, thorough=True, channel=channel, progress=advance, workers=None, **reading
        )
    conclude(study, output, json, details, pdf=pdf, overwrite=overwrite, appendix=appendix)


def conclude(
    study: "Study", folder: Path | None, json: bool, details: bool, pdf: bool | None, **how: bool
) -> None:
    """Write the report, print the results, and end with the study's verdict."""
    from chromasn.cli.study_text import study_text
    from chromasn.report.folder.results_file import PDF, results_of
    from chromasn.report.folder.writing import FOR_PDF, with_pdf, write_report
    from chromasn.report.strict_json import to_json

    page = None
    if folder:
        with progress() as advance:
            advance("Writing the report", 0, 1)
            page = write_report(study, folder, pdf=pdf, **how).absolute()
    show(to_json(results_of(study) | {"report": page}) if json else study_text(study, details))
    if page:
        say = tell if json else show
        say(f"\nReport: {page}")
        if with_pdf(pdf):
            say(f"To sign: {page.with_name(PDF)}")
        elif pdf is None:
            tell(f"There is no PDF without the 'pdf' extra. {FOR_PDF}")
    if not study.passed:
        raise typer.Exit(FAILED)


def _sheet_in(folder: Path, reading: dict[str, str | None]) -> Path:
    from chromasn.tables.sheet_template import find_sheet, write_template

    if sheet := find_sheet(folder):
        return sheet
    draft = write_template(folder, overwrite=False, **reading)
    tell(f"There is no sample sheet yet, so here is a draft: {draft}")
    tell("Type each file's amount in it (0 for a blank), save it, and run this command again.")
    raise typer.Exit(NOT_DONE)
