"""`chromasn rerun`: confirm a report from its raw files."""

from pathlib import Path
from typing import Annotated

import typer

from chromasn.cli.terminal import progress, show, wrapped
from chromasn.cli.validate import FAILED, Json

LISTED = 10  # differences; one changed area moves hundreds of numbers


def rerun(
    folder: Annotated[
        Path, typer.Argument(metavar="[FOLDER]", help="The report's folder.")
    ] = Path(),
    sheet: Annotated[
        Path | None,
        typer.Option("--sheet", metavar="FILE", help="The sample sheet, if the data have moved."),
    ] = None,
    json: Json = False,
) -> None:
    """Repeat a report's study: confirm its numbers, or name the input that has changed.

    Nothing is written. The exit status is 1 if the report is not confirmed.
    """
    from chromasn.cli.brief_text import limits_text
    from chromasn.report.folder import rerun_check
    from chromasn.report.strict_json import to_json

    with progress() as advance:
        found = rerun_check.rerun(folder.parent if folder.is_file() else folder, sheet, advance)
    fingerprint = found.fingerprint if found.study else None
    if json:
        lists = {
            name: getattr(found, name) for name in ("changed", "differences", "notes", "checked")
        }
        show(to_json({"confirmed": found.confirmed, "fingerprint": fingerprint, **lists}))
    elif found.study and found.confirmed:
        show(f"{limits_text(found.study.analytes)}\n\n{found.checked}")
        verdict = "no input has changed, and every number in the report was found again"
        show("\n".join(map(wrapped, [*found.notes, f"Confirmed study {fingerprint}: {verdict}."])))
    else:
        lines = [*found.changed, *found.differences[:LISTED]]
        if (more := len(found.differences) - LISTED) > 0:
            lines.append(f"{more} more results differ; --json lists them.")
        show("\n".join(["NOT confirmed:", *(wrapped(line, "  ") for line in lines), *found.notes]))
        show(found.checked)
    if not found.confirmed:
        raise typer.Exit(FAILED)
