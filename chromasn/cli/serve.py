"""`chromasn app`: the whole job in the browser."""

from pathlib import Path
from typing import Annotated

import typer

from chromasn.cli.file_options import Decimal, Encoding, TimeUnit
from chromasn.cli.terminal import show, tell

NEEDED = ("openpyxl", "starlette", "tomlkit", "uvicorn")


def serve(
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FOLDER]", help="The folder of your exports, a sheet, or an earlier report."
        ),
    ] = None,
    browser: Annotated[
        bool,
        typer.Option("--browser/--no-browser", help="Open the page, or only print its address."),
    ] = True,
    time_unit: TimeUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Work in the browser: from a folder of exports, through the review, to the report.

    The page is served from this computer, to you alone.
    """
    import multiprocessing
    import sys
    import webbrowser
    from importlib.util import find_spec
    from threading import Thread

    from chromasn.errors import InputError

    if not all(map(find_spec, NEEDED)):
        remedy = 'In chromasn\'s folder, run: python -m pip install ".[app]"'
        raise InputError("The page needs the 'app' extra", remedy)

    from chromasn.app.server import Server
    from chromasn.app.session import Session
    from chromasn.app.worker import compiling

    multiprocessing.set_start_method("spawn", force=True)  # to fork threads is not safe
    session = Session({"time_unit": time_unit, "decimal": decimal, "encoding": encoding})
    compiling()
    if folder:
        session.open(folder)
    server = Server(session)
    show(server.url)
    sys.stdout.flush()
    tell("chromasn is at this address for as long as this window is open. Ctrl-C stops it.")
    if browser:
        Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
    server.run()
