"""Jobs shared with other processes, in such a way that nothing depends on them.

This process works through the list from the front, and the others from the back. It never waits:
whatever has not arrived, because a worker is slow to start, has failed or has died, it does itself.
"""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, suppress
from time import perf_counter
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Value = TypeVar("Value")

# The seconds of work that make a further process worth its start and its memory. One that is
# spawned, as on Windows and macOS, must first load the libraries.
WORTH_FORKING, WORTH_SPAWNING = 0.06, 2.5
MOST_WORKERS = 8


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_turn(jobs: Sequence[Callable[[], Value]], workers: int) -> Generator[Value, None, None]:
    """Each job's outcome, in order. `workers` counts this process too."""
    arrived: dict[int, Value] = {}
    pipes: list[Connection] = []
    timed = int(len(jobs) > MOST_WORKERS)  # the first also pays for imports, but few cannot wait
    with ExitStack() as started:
        for number, job in enumerate(jobs):
            for pipe in pipes:
                with suppress(EOFError, OSError):
                    while pipe.poll():
                        arrived.update(pipe.recv())
            since = perf_counter()
            outcome = arrived.pop(number) if number in arrived else job()
            if number == timed and (others := min(workers, MOST_WORKERS, len(jobs) - 1) - 1) > 0:
                with suppress(OSError, AssertionError):  # no more processes may be started
                    pipes = _start(jobs, others, perf_counter() - since, started)
            yield outcome


def _start(
    jobs: Sequence[Callable[[], Value]], most: int, pace: float, started: ExitStack
) -> list[Connection]:
    import multiprocessing

    method = multiprocessing.get_start_method(True) or multiprocessing.get_all_start_methods()[0]
    context = multiprocessing.get_context("fork" if method == "fork" else "spawn")
    worth = WORTH_FORKING if method == "fork" else WORTH_SPAWNING
    count, pipes = min(most, int(pace * (len(jobs) - 1) / worth) - 1), []
    for worker in range(count):
        own = {n: jobs[n] for n in range(len(jobs) - 1 - worker, 1, -count)}
        pipe, theirs = context.Pipe(duplex=False)
        process = context.Process(target=_work, args=(own, theirs), daemon=True)  # type: ignore[attr-defined]
        with theirs:
            process.start()
        for step in pipe.close, process.join, process.kill:  # these run in reverse
            started.callback(step)
        pipes.append(pipe)
    return pipes


def _work(jobs: dict[int, Callable[[], object]], pipe: Connection) -> None:
    from concurrent.futures import ThreadPoolExecutor
    from multiprocessing import parent_process

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent
    parent, sender = parent_process(), ThreadPoolExecutor(1)  # a full pipe must not stop the work
    with suppress(Exception):  # the parent will meet the same error, and report it
        for number, job in jobs.items():
            if parent and not parent.is_alive():
                break
            sender.submit(pipe.send, {number: job()})
    if parent:
        parent.join()
    os._exit(0)
