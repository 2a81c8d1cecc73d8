"""Options shared by every command that reads or writes a file."""

from typing import Annotated

import typer

PANEL = "Reading files (seldom needed)"

Channel = Annotated[
    str | None,
    typer.Option(
        "--channel",
        metavar="NAME",
        help="One channel, by its name or its number from 1; or a wavelength, ion or transition.",
    ),
]
TimeUnit = Annotated[
    str | None,
    typer.Option(
        "--time-unit",
        metavar="ms|s|min|h",
        help="The unit of times in a file that states none. Otherwise minutes are assumed.",
        rich_help_panel=PANEL,
    ),
]
Decimal = Annotated[
    str | None,
    typer.Option(
        "--decimal",
        metavar="point|comma",
        help="The decimal mark, where 1,234 could be read either way.",
        rich_help_panel=PANEL,
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        "--encoding",
        metavar="NAME",
        help="The text encoding, such as cp1250, if names come out garbled.",
        rich_help_panel=PANEL,
    ),
]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace earlier output.")]
