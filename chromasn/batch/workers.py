"""The two executors that the command starts itself: this computer's cores, and a Dask cluster."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import TYPE_CHECKING, Any, TypeVar

from chromasn.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

Done = TypeVar("Done")

WORTH_WORKERS = 1.0  # seconds of work still to do; starting them can take as long
MOST_WORKERS = 61  # Windows' limit
PATIENCE = 10  # seconds for a scheduler to answer, and again for its first worker


def on_cores(
    work: Callable[[str], Done], files: Sequence[str], workers: int | None
) -> Generator[Done, None, None]:
    """Begin alone, so that the kernels are compiled once and a short job starts no workers."""
    count, since = min(workers or _cores(), MOST_WORKERS), 0.0
    for done, file in enumerate(files):
        left = len(files) - done
        pace = (perf_counter() - since) / (done - 1) if done > 1 else 0
        if done and min(count, left) > 1 and (workers or pace * left > WORTH_WORKERS):
            from concurrent.futures import ProcessPoolExecutor

            with ProcessPoolExecutor(min(count, left), initializer=_follow_parent) as pool:
                yield from _shared(work, files[done:], pool)
            return
        yield work(file)
        since = since or perf_counter()  # the first file also paid for loading the kernels


def on_cluster(
    work: Callable[[str], Done], files: Sequence[str], address: str
) -> Generator[Done, None, None]:
    with _connected(address) as client:
        yield from _shared(work, files, client.get_executor(pure=False))


def _shared(
    work: Callable[[str], Done], files: Sequence[str], executor: Executor
) -> Iterator[Done]:
    from chromasn.batch.scheduling import in_order

    done = 0
    try:
        for result in in_order(work, files, executor):
            yield result
            done += 1
    except InputError:
        raise
    except Exception as error:  # each kind of executor has errors of its own
        why = str(error).rstrip(".") or type(error).__name__
        raise InputError(
            f"The workers stopped at or soon after this file ({why})",
            "Check that they have enough memory and, on a cluster, chromasn and their scheduler",
            files[done],
        ) from error


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        remedy = 'In the folder of chromasn, run: pip install ".[cluster]"'
        raise InputError("--scheduler needs Dask, which is not installed", remedy) from None
    try:
        client = distributed.Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        remedy = "Start one with 'dask scheduler', and give the address that it prints"
        raise InputError("No Dask scheduler answers here", remedy, address) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            remedy = f"Start some with 'dask worker {address}'"
            raise InputError("The scheduler has no workers", remedy, address) from None
        yield client


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _follow_parent() -> None:
    """A worker leaves Ctrl-C and the screen to its parent, and does not outlive it."""
    from multiprocessing import parent_process

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stderr = sys.__stderr__
    threading.Thread(target=follow, daemon=True).start()
