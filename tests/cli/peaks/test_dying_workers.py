"""The real command, with workers that really die."""

import csv
import multiprocessing
import subprocess
import sys
from pathlib import Path

import pytest

from tests.batch.runs import write_runs

# A spawned worker imports this script again, and so gets the same fault.
SCRIPT = """
import multiprocessing, os, pathlib, sys
from chromasn.batch import peak_tables
from chromasn.cli import main

def deadly(path, real=peak_tables.RawFile, **reading):
    once = pathlib.Path(path).with_suffix(".log")
    if pathlib.Path(path).stem in {killers} or (once.exists() and not once.unlink()):
        os._exit(139)
    return real(path, **reading)

peak_tables.RawFile = deadly
if __name__ == "__main__":
    multiprocessing.set_start_method({start!r}, force=True)
    main()
elif {stillborn}:
    os._exit(1)
"""


def run(*options, killers=(), start=None, stillborn=False):
    Path("script.py").write_text(SCRIPT.format(killers=killers, start=start, stillborn=stillborn))
    command = [sys.executable, "script.py", "peaks", "data", "-o", "peaks.csv", *options]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    return done.returncode, done.stderr


def rows(name):
    with Path(name).open(encoding="utf-8-sig") as file:
        return {Path(row["file"]).stem: row for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    ("start", "options", "killers"),
    [
        ("spawn", ["--workers", "2"], ["run7"]),  # as on Windows
        ("fork", ["--workers", "3"], ["run1", "run5", "run6", "run12"]),
        ("fork", [], ["run1", "run2"]),  # too short a job for a second worker
    ],
)
def test_only_the_files_that_kill_fail_and_resume_tries_them_again(peaks, start, options, killers):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {start}")
    write_runs(Path("data"), 12)
    peaks("data", "-o", "whole.csv", "--workers", 1)
    status, messages = run(*options, killers=killers, start=start)
    found, whole = rows("peaks.csv"), rows("whole.csv")
    assert status == 2
    assert f"{len(killers)} of 12 files failed" in messages
    assert list(found) == list(whole)
    assert [name for name in whole if found[name] != whole[name]] == killers
    assert all("died" in found[name]["error"] and not found[name]["area"] for name in killers)
    assert peaks("data", "-o", "peaks.csv", "--resume")[0] == 0
    assert rows("peaks.csv") == whole


def test_a_death_that_does_not_recur_is_no_fault_of_the_file(peaks):
    write_runs(Path("data"), 6)
    Path("data/run4.log").touch()
    assert run("--workers", "2")[0] == 0
    assert not Path("data/run4.log").exists()
    assert [row["error"] for row in rows("peaks.csv").values()] == [""] * 6


def test_workers_that_cannot_start_stop_the_batch_and_blame_no_file(peaks):
    write_runs(Path("data"), 3)
    status, messages = run(start="spawn", stillborn=True)
    assert status == 2
    assert "The workers stopped" in messages
    assert "died" not in messages


HALF_SENT = """
import os, time
from chromasn.batch.workers import _pool

def stall(pipe):
    os.write(pipe, (1000).to_bytes(4, "big"))
    open("sent", "w").close()
    time.sleep(300)

with _pool(1) as pool:
    pool.submit(stall, pool._result_queue._writer.fileno())
    while not os.path.exists("sent"):
        time.sleep(0.01)
    time.sleep(0.2)
    raise SystemExit(130)
"""


@pytest.mark.skipif(multiprocessing.get_all_start_methods()[0] != "fork", reason="shares a pipe")
def test_stopping_does_not_wait_for_a_result_that_is_half_sent(tmp_path):
    done = subprocess.run([sys.executable, "-c", HALF_SENT], cwd=tmp_path, timeout=60)
    assert done.returncode == 130
