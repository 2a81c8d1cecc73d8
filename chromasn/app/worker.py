"""Long work, one job at a time, with progress and a way to stop."""

from __future__ import annotations

import multiprocessing
import signal
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from threading import Event, Thread
from typing import Any

from chromasn.errors import InputError, OutputWarning
from chromasn.study.sequence.raw_files import Progress

GLANCE = 0.1  # seconds between two looks at whether to stop waiting


class Cancelled(BaseException):
    """Not an Exception, so that no handler on the way takes it for a failure."""


class Worker:
    def __init__(self) -> None:
        self.progress: tuple[str, int, int] = ("", 0, 0)
        self._thread: Thread | None = None
        self._stop = Event()

    @property
    def busy(self) -> bool:
        return bool(self._thread and self._thread.is_alive())

    def start(self, job: Callable[[Progress], object]) -> None:
        """In place of the job that is running."""
        self.cancel()
        earlier, stop = self._thread, Event()

        def progress(stage: str, done: int, total: int) -> None:
            if stop.is_set():
                raise Cancelled
            self.progress = stage, done, total

        def run() -> None:
            if earlier:
                earlier.join()
            with suppress(Cancelled):
                progress("Working", 0, 0)
                job(progress)

        (thread := Thread(target=run, daemon=True)).start()
        self._thread, self._stop = thread, stop

    def cancel(self) -> None:
        self._stop.set()

    def wait(self, seconds: float | None = None) -> None:
        if self._thread:
            self._thread.join(seconds)


@cache
def compiling() -> Thread:
    """Begun at the start, while the user chooses files and types amounts."""
    from chromasn.study.warm_up import warm_up

    (thread := Thread(target=warm_up, daemon=True)).start()
    return thread


def await_kernels(progress: Progress) -> None:
    while compiling().is_alive():
        progress("Preparing for this computer, which is slow only the first time", 0, 0)
        compiling().join(GLANCE)


def in_process(job: Callable[[], object], tick: Callable[[], object]) -> list[str]:
    """Do work that cannot be interrupted where it can be ended, and return its warnings."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_serve, args=(theirs,), daemon=True)
    child.start()
    theirs.close()
    try:
        ours.send(job)
        while not ours.poll(GLANCE):
            tick()
        outcome: list[str] | Exception = ours.recv()
    except (EOFError, ConnectionError):
        cause = "The work stopped before its end"
        raise InputError(cause, "Close other programs to free memory, and try again") from None
    finally:
        child.terminate()
        child.join()
        ours.close()
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to answer
    with warnings.catch_warnings(record=True) as caught:
        try:
            pipe.recv()()
            pipe.send([str(one.message) for one in caught if one.category is OutputWarning])
        except (InputError, OSError, MemoryError) as error:
            pipe.send(error)
