"""The two executors that the command starts itself: this computer's cores, and a Dask cluster."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from itertools import count as count_from
from time import perf_counter
from typing import Any, TypeVar

from chromasn.batch.scheduling import MOST_FILES, in_order, wait_for
from chromasn.errors import InputError

Done = TypeVar("Done")

WORTH_WORKERS = 1.0  # seconds of work still to do; starting them can take as long
MOST_WORKERS = 61  # Windows' limit
SUSPECTS = 4 * MOST_FILES  # after a death; if the cause lies further on, it will show again
PATIENCE = 10  # seconds for a scheduler to answer, and again for its first worker


def on_cores(
    work: Callable[[str], Done],
    lost: Callable[[str], Done],
    files: Sequence[str],
    workers: int | None,
) -> Generator[Done, None, None]:
    """`work` for each file in order, and `lost` for one that kills its worker."""
    if workers == 1 or len(files) == 1:
        yield from map(work, files)
        return
    count = min(workers or _cores(), MOST_WORKERS, len(files))

    def start(alone: bool) -> AbstractContextManager[Executor]:
        return _pool(1 if alone else count)

    least = 0 if workers else WORTH_WORKERS
    yield from _surviving(work, lost, files, start, BrokenExecutor, least)


def on_cluster(
    work: Callable[[str], Done], lost: Callable[[str], Done], files: Sequence[str], address: str
) -> Generator[Done, None, None]:
    with _connected(address) as client:
        from distributed import KilledWorker

        same = nullcontext(client.get_executor(pure=False))
        yield from _surviving(work, lost, files, lambda _: same, KilledWorker, 0)


def _surviving(
    work: Callable[[str], Done],
    lost: Callable[[str], Done],
    files: Sequence[str],
    start: Callable[[bool], AbstractContextManager[Executor]],
    death: type[Exception],
    least_seconds: float,
) -> Iterator[Done]:
    """Files go one at a time at first, so that the kernels are compiled once and a short job starts
    one worker. They do so again after a death, since only then is it clear which file caused it."""
    left, single = deque(files), 1
    try:
        while left:
            with start(True) as executor:
                wait_for(executor.submit(int))  # workers that cannot start are no file's fault
                try:
                    for done, pace in enumerate(_paces()):
                        if not left or (done >= single and pace * len(left) >= least_seconds):
                            break
                        yield from in_order(work, [left[0]], executor)
                        left.popleft()
                except death:
                    yield lost(left.popleft())
                    single = 1
                    continue
            if left:
                with start(False) as executor, suppress(death):
                    for result in in_order(work, list(left), executor):
                        yield result
                        left.popleft()
                single = SUSPECTS
    except InputError:
        raise
    except Exception as error:  # each kind of executor has errors of its own
        why = str(error).rstrip(".") or type(error).__name__
        raise InputError(
            f"The workers stopped at or soon after this file ({why})",
            "Check that they have enough memory and, on a cluster, chromasn and their scheduler",
            left[0] if left else None,
        ) from error


def _paces() -> Iterator[float]:
    """Before each file, the mean seconds of those so far. The first also loads the kernels."""
    yield 0
    since = perf_counter()
    yield 0
    for done in count_from(1):
        yield (perf_counter() - since) / done


@contextmanager
def _pool(count: int) -> Iterator[Executor]:
    from concurrent.futures import ProcessPoolExecutor

    class Pool(ProcessPoolExecutor):
        def submit(self, *task: Any, **named: Any) -> Any:
            future: Any = super().submit(*task, **named)
            # In Python 3.11, a cancelled task makes the pool fail as it clears up after a death.
            future.cancel = lambda: False
            return future

    with Pool(count, initializer=_follow_parent) as pool:
        try:
            yield pool
        except BaseException:  # or Ctrl-C would wait for a slow file, or for the compiler
            for worker in list(pool._processes.values()):
                worker.kill()
            # The pool would wait for ever for the rest of a result that was half sent.
            pool._result_queue._writer.close()  # type: ignore[attr-defined]
            raise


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
