"""`chromasn demo`: a simulated study, from its raw files to its report."""

from pathlib import Path
from typing import Annotated

import typer

from chromasn.cli.terminal import progress, tell, wrapped
from chromasn.cli.validate import Appendix, Details, Json, Pdf, conclude

FOLDER = "chromasn-demo"


def demo(
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FOLDER]", help=f"A new folder. By default {FOLDER}, below this one."
        ),
    ] = None,
    pdf: Pdf = None,
    appendix: Appendix = False,
    details: Details = False,
    json: Json = False,
) -> None:
    """Simulate a study of 50 injections, validate it and write its report."""
    from chromasn.errors import InputError
    from chromasn.formats.output import whole_folder
    from chromasn.formats.swapping import free_name
    from chromasn.report.folder.writing import with_pdf
    from chromasn.study.demo import write_demo
    from chromasn.study.validation import validate

    with_pdf(pdf, appendix)
    folder = folder or free_name(Path(FOLDER))
    if folder.is_dir() and any(folder.iterdir()):
        raise InputError("This folder is not empty", "Name a new one", folder)
    with whole_folder(folder) as draft:
        sheet = folder / write_demo(draft).name
    method, report = folder / "method.toml", folder / "report"
    tell(
        wrapped(f"Simulated 50 injections in {folder}, after Vial and Jardy's design. Now running:")
    )
    tell(f"  chromasn validate {sheet} --method {method} -o {report}\n")
    with progress() as advance:
        study = validate(sheet, method, thorough=True, progress=advance, workers=None)
    conclude(study, report, json, details, pdf, appendix=appendix)
