"""The `chromasn` command."""

import sys

import typer

from chromasn.cli.convert import convert
from chromasn.errors import InputError

BAD_INPUT = 2

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


@app.callback()
def chromasn() -> None:
    """From raw HPLC and GC files to peaks, objective S/N, LOD and LOQ."""


app.command()(convert)


def main() -> None:
    try:
        app(prog_name="chromasn")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
