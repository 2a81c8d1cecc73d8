"""`chromasn plan`: the shortest sequence that pins the limits."""

from pathlib import Path
from typing import Annotated

import typer

from chromasn.cli.file_options import Channel, Decimal, Encoding, Overwrite, TimeUnit
from chromasn.cli.terminal import show, tell, wrapped
from chromasn.errors import InputError


def plan(
    sheet: Annotated[
        Path | None,
        typer.Argument(metavar="SHEET", help="A sample sheet; a blank and a standard are enough."),
    ] = None,
    lod: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help='A guessed LOD, such as "5 ng/mL".')
    ] = None,
    loq: Annotated[str | None, typer.Option(metavar="AMOUNT", help="Or a guessed LOQ.")] = None,
    precision: Annotated[
        float, typer.Option(metavar="PERCENT", help="How near the truth the limits must be.")
    ] = 30,
    rsd: Annotated[
        float,
        typer.Option(metavar="PERCENT", help="The RSD of preparing and injecting a standard."),
    ] = 2,
    minutes: Annotated[
        float | None, typer.Option(help="From one injection to the next. By default the sheet's.")
    ] = None,
    stock: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help='For the dilutions, such as "1 mg/mL".')
    ] = None,
    volume: Annotated[float, typer.Option(metavar="ML", help="Of each solution.")] = 10,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Write the sheet and the dilutions."),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the plan as JSON.")] = False,
    overwrite: Overwrite = False,
    analyte: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which to plan for, if there are several.")
    ] = None,
    method: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A method file, for the sheet and the RSD.")
    ] = None,
    channel: Channel = None,
    time_unit: TimeUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Propose the shortest sequence that pins the LOD and LOQ, from two injections or a guess."""
    from chromasn.cli.table_text import table_text
    from chromasn.formats.output import check_target, whole_folder
    from chromasn.method.settings import Method
    from chromasn.method.toml_file import read_method
    from chromasn.plan import expect_from_guess, expect_from_sheet, make_plan
    from chromasn.report.plan_report import SHEET, dilution_table, paragraphs, plan_files
    from chromasn.report.strict_json import to_json

    if [sheet, lod, loq].count(None) != 2:
        raise InputError("Give just one of a sample sheet, --lod and --loq")
    if sheet:
        reading = {"time_unit": time_unit, "decimal": decimal, "encoding": encoding}
        expected = expect_from_sheet(sheet, analyte, method=method, channel=channel, **reading)
    else:
        expected = expect_from_guess("LOQ" if lod is None else "LOD", lod or loq or "")
    settings = read_method(method) if method else Method()
    made = make_plan(
        expected,
        precision=precision,
        rsd=rsd,
        minutes=minutes,
        stock=stock,
        volume=volume,
        max_rsd=settings.acceptance.max_rsd or settings.limits.loq_rsd,
    )
    if output:
        files = plan_files(made)
        for name in files:
            check_target(output / name, overwrite, filter(None, [sheet and _sheet_file(sheet)]))
        with whole_folder(output, overwrite=True) as draft:
            for name, content in files.items():
                (draft / name).write_bytes(content)
    table = table_text(dilution_table(made)) or "Give --stock for a table of dilutions."
    show(to_json(made) if json else "\n\n".join([*map(wrapped, paragraphs(made)), table]))
    if output:
        tell(f"Export the runs as the sheet names them, then: chromasn validate {output / SHEET}")
    elif not json:
        tell("Add -o FOLDER to write the sample sheet.")


def _sheet_file(sheet: Path) -> Path | None:
    from chromasn.tables.sheet_template import find_sheet

    return find_sheet(sheet) if sheet.is_dir() else sheet
