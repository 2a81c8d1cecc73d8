"""`chromasn method`: a method file to start from."""

from pathlib import Path
from typing import Annotated

import typer

from chromasn.cli.file_options import Overwrite
from chromasn.cli.terminal import show, tell, wrapped


def method(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="ich-q2-impurities, ich-m10 or sante."),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Where to write it.")
    ] = Path("method.toml"),
    overwrite: Overwrite = False,
) -> None:
    """Write a method file to start from, with the criteria of ICH Q2, ICH M10 or SANTE."""
    from chromasn.formats.output import write_file
    from chromasn.method.starting import CAVEAT, STARTING, starting_method

    if name is None:
        return show("\n".join(f"chromasn method {n:<19}{title}" for n, title in STARTING.items()))
    write_file(output, starting_method(name), overwrite)
    tell(wrapped(f"Wrote {output}, which any text editor opens. {CAVEAT}"))
