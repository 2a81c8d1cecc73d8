"""On a Dask cluster of two workers, started as users start one, on the loopback address."""

import json
import subprocess
import sys
import time
from pathlib import Path

import pytest

import chromasn
from tests.batch.runs import write_runs

distributed = pytest.importorskip("distributed")

LOCAL = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    list(chromasn.process_files(write_runs(folder, 1)))  # or each worker compiles the kernels

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOCAL, "--scheduler-file", "at.json"]
        return subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)

    scheduler = dask("scheduler", "--port", "0")
    workers = [dask("worker", "--no-nanny", "--nthreads", "1") for _ in range(2)]
    try:
        deadline, file = time.monotonic() + 120, folder / "at.json"
        while not (file.exists() and file.read_text().endswith("}")):
            assert time.monotonic() < deadline, "the scheduler did not start"
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, workers
    finally:
        for process in *workers, scheduler:
            process.kill()
            process.wait()


def test_the_command_gives_the_same_bytes_on_a_cluster(peaks, cluster):
    write_runs(Path("data"), 20)[3].write_text("no chromatogram")
    address = cluster[0].scheduler.address
    status, table, messages = peaks("data", "--csv", "--scheduler", address)
    assert (status, table) == peaks("data", "--csv", "--workers", 1)[:2]
    assert "1 of 20 files failed" in messages


def test_a_worker_that_is_killed_on_the_way_changes_nothing(tmp_path, cluster):
    client, workers = cluster
    runs = write_runs(tmp_path, 60)
    tables = chromasn.process_files(runs, executor=client.get_executor())
    first = [next(tables) for _ in range(5)]
    workers[0].kill()
    assert [*first, *tables] == list(chromasn.process_files(runs))


def test_without_dask_the_remedy_is_named(peaks, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, messages = peaks(*write_runs(Path(), 1), "--scheduler", "127.0.0.1:0", "-o", "p.csv")
    assert status == 2
    assert '".[cluster]"' in messages
    assert [path.name for path in Path().iterdir()] == ["run1.csv"]
