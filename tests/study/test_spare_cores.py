import multiprocessing
import os
import time
from functools import partial

import pytest

import chromasn
from chromasn.study import spare_cores
from tests.study.lab import HEIGHT
from tests.study.test_memory import figures


@pytest.fixture(params=multiprocessing.get_all_start_methods()[:2])
def any_work_is_shared(request, monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda *_: request.param)
    monkeypatch.setattr(spare_cores, "WORTH_FORKING", 1e-9)
    monkeypatch.setattr(spare_cores, "WORTH_SPAWNING", 1e-9)


def job(number, parent, folder):
    """The parent waits in its second job until the worker has done two, and dies in a third."""
    if os.getpid() != parent and number == 3:
        time.sleep(0.5)
        (folder / "dead").touch()
        os._exit(1)
    while number == 1 and not (folder / "dead").exists():
        time.sleep(0.05)
    return number, os.getpid() == parent


def test_what_a_dead_worker_leaves_is_done_here(any_work_is_shared, tmp_path):
    jobs = [partial(job, number, os.getpid(), tmp_path) for number in range(6)]
    assert list(spare_cores.in_turn(jobs, 2)) == [(number, number < 4) for number in range(6)]
    assert not multiprocessing.active_children()


def test_the_result_does_not_depend_on_the_workers(any_work_is_shared, lab):
    for amount in 0, 1, 2, 5, 10, 20:
        lab.inject(amount, sum(lab.peak(at, HEIGHT * amount) for at in (2, 4, 8, 10)))
    shared = chromasn.validate(lab.sheet(), thorough=True, workers=2)
    assert figures(shared) == figures(chromasn.validate(lab.sheet(), thorough=True))
