"""Share files out to any executor, and hand the results back in order, in flat memory."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from itertools import islice
from time import perf_counter
from typing import TypeVar

import chromasn
from chromasn.errors import InputError

Done = TypeVar("Done")

TASK_SECONDS = 0.05  # long beside the cost of sending a task, and short to lose or wait for
MOST_FILES = 32  # in a task
MOST_TASKS = 512  # under way at once: enough for a few hundred cores


def in_order(
    work: Callable[[str], Done], files: Iterable[str], executor: Executor
) -> Iterator[Done]:
    """`map(work, files)` on an executor. Unlike its own `map`, this runs only a little ahead."""
    waiting, size, ahead = iter(files), 1, 4
    tasks: deque[Future[tuple[list[Done], float]]] = deque()
    try:
        while True:
            while len(tasks) < ahead and (some := list(islice(waiting, size))):
                tasks.append(executor.submit(_task, work, some, chromasn.__version__))
            if not tasks:
                return
            if not tasks[0].done():  # more workers may be idle; a slow reader needs no more
                ahead = min(ahead + 1, MOST_TASKS)
            results, seconds = wait_for(tasks.popleft())
            size = min(int(TASK_SECONDS * len(results) / max(seconds, 1e-6)) + 1, MOST_FILES)
            yield from results
    finally:
        for task in tasks:
            task.cancel()


def wait_for(task: Future[Done]) -> Done:
    while not wait([task], timeout=0.2).done:
        pass  # on Windows, Ctrl-C cannot break an endless wait
    return task.result()


def _task(work: Callable[[str], Done], files: list[str], version: str) -> tuple[list[Done], float]:
    if chromasn.__version__ != version:
        raise InputError(
            f"A worker has chromasn {chromasn.__version__}, and this is {version}",
            "Install the same version everywhere, or the numbers could differ",
        )
    start = perf_counter()
    return [work(file) for file in files], perf_counter() - start
