"""The `chromasn` command."""

import atexit
import gc
import os
import re
import sys
from typing import Annotated, Any

import typer

from chromasn import __version__
from chromasn.cli.convert import convert
from chromasn.cli.demo import demo
from chromasn.cli.limits import limits
from chromasn.cli.method import method
from chromasn.cli.noise import noise
from chromasn.cli.peaks import peaks
from chromasn.cli.plan import plan
from chromasn.cli.rerun import rerun
from chromasn.cli.serve import serve
from chromasn.cli.terminal import prepare_output, show, tell
from chromasn.cli.validate import validate
from chromasn.errors import InputError

BAD_INPUT = 2
DATA_FLAGS = {"--csv", "--json"}
HOME = re.compile(r"^(--[\w-]+=|-o|)~(?=$|[/\\])")  # as an argument or an option's value begins

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


def _version(wanted: bool) -> None:
    if wanted:
        show(f"chromasn {__version__}")
        raise typer.Exit


@app.callback()
def chromasn(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """From raw HPLC and GC files to peaks, objective S/N, LOD and LOQ."""


app.command("app")(serve)
app.command()(demo)
app.command()(validate)
app.command()(rerun)
app.command()(peaks)
app.command()(noise)
app.command()(limits)
app.command()(plan)
app.command()(method)
app.command()(convert)


def main() -> None:
    gc.set_threshold(100_000)  # or a fifth of the start goes on collecting during imports
    atexit.register(gc.freeze)  # or the exit takes a third of a second, collecting once more
    # The shells of Windows leave "~" as it is.
    home = os.path.expanduser("~")  # noqa: PTH111 (Path.home raises if there is none)
    arguments = [HOME.sub(lambda found: found[1] + home, word) for word in sys.argv[1:]]
    group: Any = typer.main.get_command(app)
    for command in group, *group.commands.values():
        for option in command.get_params(typer.Context(command)):
            if getattr(option, "is_flag", False):
                option.metavar = ""  # or the help would show "<bool>"
    try:
        # Typer's own expansion of patterns on Windows would take run[1].csv for run1.csv.
        with prepare_output(data=not DATA_FLAGS.isdisjoint(arguments)):
            group(arguments, prog_name="chromasn", windows_expand_args=False)
    except (InputError, OSError, MemoryError) as error:
        tell(f"Error: {_explained(error)}")
        sys.exit(BAD_INPUT)


def _explained(error: Exception) -> Exception:
    if isinstance(error, MemoryError):
        return InputError("The computer ran out of memory", "Close other programs, and try again")
    if isinstance(error, OSError):
        remedy = "Close it in any other program, and check the permissions and the free space"
        cause = f"A file cannot be read or written ({error.strerror or error})"
        return InputError(cause, remedy, error.filename2 or error.filename)
    return error
