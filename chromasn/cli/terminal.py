"""Printing. Results go to standard output; messages and progress go to standard error."""

from __future__ import annotations

import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

Advance = Callable[[str, int, int], None]  # the stage, how much of it is done, and its total

LONGEST_LINE = 100
LOG_INTERVAL = 5  # seconds between lines of progress, where no bar can be drawn
# For the consoles and redirected output of Windows, whose code pages lack these.
SPELLED = {"σ": "sigma", "α": "alpha", "β": "beta", "−": "-", "≤": "<=", "≥": ">=", "μ": "u"}


def show(text: str = "") -> None:
    """Print a result."""
    _print(text, sys.stdout)


def tell(text: str) -> None:
    """Print a message."""
    _print(text, sys.stderr)


def wrapped(text: str, lead: str = "") -> str:
    """A paragraph that fits the terminal, hanging from `lead`."""
    width = min(shutil.get_terminal_size().columns - 1, LONGEST_LINE)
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
        text = "".join(c if c.isprintable() or c == "\n" else " " for c in text)
    encoding = stream.encoding or "utf-8"
    for symbol, spelling in SPELLED.items():
        if not symbol.encode(encoding, "ignore"):
            text = text.replace(symbol, spelling)
    return text.encode(encoding, "replace").decode(encoding)
