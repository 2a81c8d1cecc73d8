"""Printing. Results go to standard output; messages and progress go to standard error."""

from __future__ import annotations

import codecs
import io
import shutil
import sys
import textwrap
import time
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from chromasn.errors import OutputWarning

Advance = Callable[[str, int, int], None]  # the stage, how much of it is done, and its total

LONGEST_LINE, IN_A_FILE = 119, 100
LOG_INTERVAL = 5  # seconds between lines of progress, where no bar can be drawn
# For the consoles and redirected output of Windows, whose code pages lack these.
SPELLED = {"σ": "sigma", "α": "alpha", "β": "beta", "μ": "u", "µ": "u", "≤": "<=", "≥": ">="}
SPELLED |= {"−": "-", "–": "-", "—": "-", "×": "x", "±": "+/-", "·": "*", "√": "sqrt", "²": "^2"}
SPELL = "chromasn.spell"


def _spell(error: UnicodeError) -> tuple[str, int]:
    """What stands for a character that an encoding lacks. Names must stay distinct."""
    assert isinstance(error, UnicodeEncodeError)
    symbol = error.object[error.start]
    bare = unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore")
    escaped = symbol.encode("ascii", "backslashreplace")
    return SPELLED.get(symbol) or (bare or escaped).decode(), error.start + 1


codecs.register_error(SPELL, _spell)


@contextmanager
def prepare_output(data: bool) -> Iterator[None]:
    """Let any text be printed, the help included. `data`, for other programs, are in UTF-8."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if data and stream is sys.stdout else None
            stream.reconfigure(encoding=encoding, errors=SPELL)
    usual, told = warnings.showwarning, set()

    def warn(message: Warning | str, category: type[Warning], *more: Any) -> None:
        if category is not OutputWarning:
            usual(message, category, *more)
        elif (text := str(message)) not in told:
            told.add(text)
            tell(wrapped(text, "Warning: "))

    with warnings.catch_warnings():
        warnings.showwarning = warn  # type: ignore[assignment]
        yield


def show(text: str = "") -> None:
    """Print a result."""
    _print(text, sys.stdout)


def tell(text: str) -> None:
    """Print a message."""
    _print(text, sys.stderr)


def line_width() -> int:
    return shutil.get_terminal_size((IN_A_FILE + 1, 24)).columns - 1


def wrapped(text: str, lead: str = "") -> str:
    """A paragraph that fits the terminal, hanging from `lead`."""
    width = min(line_width(), LONGEST_LINE)
    return textwrap.fill(
        text,
        max(width, len(lead) + 20),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


@contextmanager
def progress() -> Iterator[Advance]:
    """A bar on a terminal. In a log, a line now and then, so a short run prints none."""
    if not sys.stderr.isatty():
        yield _logger()
        return
    from rich import progress as bars
    from rich.console import Console

    label = bars.TextColumn("{task.description}", markup=False)
    columns = label, bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn()
    console = Console(stderr=True)
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda stage, done, total: bar.update(
            task, description=_printable(stage, sys.stderr), completed=done, total=total
        )


def _logger() -> Advance:
    last = time.monotonic()

    def advance(stage: str, done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > LOG_INTERVAL:
            last = time.monotonic()
            tell(f"{stage}: {done} of {total}")

    return advance


def _print(text: str, stream: TextIO) -> None:
    print(_printable(text, stream), file=stream, flush=True)


def _printable(text: str, stream: TextIO) -> str:
    """Without control characters, which could redraw the screen, and in the stream's encoding."""
    if not text.replace("\n", "").isprintable():
        text = "".join(c if _is_harmless(c) else " " for c in text)
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, SPELL).decode(encoding)


def _is_harmless(symbol: str) -> bool:
    """Wide and unbreakable spaces are, and may be part of a file's name."""
    return symbol.isprintable() or symbol == "\n" or unicodedata.category(symbol) == "Zs"
