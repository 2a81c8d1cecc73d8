import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from chromasn import InputError
from chromasn.batch import peak_tables
from chromasn.batch.journal import Journal
from tests.batch.runs import NOISE, gaussian, write_run, write_runs

# The command, which dies without a word as it is about to record its fourth file.
KILLED = """
import os
from chromasn.cli import main
from chromasn.batch.journal import Journal
add = Journal.add
Journal.add = lambda self, *entry: os._exit(9) if self.entries == 3 else add(self, *entry)
main()
"""


@pytest.fixture
def opened(peaks, monkeypatch):
    """Six runs, and the names of those that are read. Reading the run `stop` presses Ctrl-C."""
    write_runs(Path("data"), 6)
    raw_file = peak_tables.RawFile

    class Opened(list):
        stop = None

    def watched(path, **reading):
        if Path(path).stem == names.stop:
            names.stop = None
            raise KeyboardInterrupt
        names.append(Path(path).stem)
        return raw_file(path, **reading)

    names = Opened()
    monkeypatch.setattr(peak_tables, "RawFile", watched)
    return names


def alone(peaks, output, *options):
    return peaks("data", "--workers", 1, "-o", output, *options)


def as_if_uninterrupted(peaks, output):
    alone(peaks, whole := Path(output).with_stem("whole"), "--overwrite")
    return Path(output).read_bytes() == whole.read_bytes()


def test_after_ctrl_c_the_finished_results_are_there_and_only_the_rest_is_done(peaks, opened):
    opened.stop = "run4"
    status, _, messages = alone(peaks, "peaks.json")
    assert status == 130
    assert "--resume" in messages
    assert not Path("peaks.json").exists()
    so_far = json.loads(Path("peaks.unfinished.json").read_text())
    assert (len(so_far["results"]), so_far["finished"]) == (3, False)
    assert "Add --resume" in alone(peaks, "peaks.json")[2]
    opened.clear()
    assert alone(peaks, "peaks.json", "--resume")[0] == 0
    assert opened == ["run4", "run5", "run6"]
    assert as_if_uninterrupted(peaks, "peaks.json")
    assert not Path("peaks.unfinished.json").exists()


def test_a_kill_leaves_no_worker_and_a_torn_line_does_no_harm(peaks, opened):
    arguments = "peaks", "data", "-o", "peaks.csv", "--workers", "2"
    # The workers share its pipes, so this returns only when they are gone too.
    run = subprocess.run(
        [sys.executable, "-c", KILLED, *arguments], capture_output=True, timeout=300
    )
    assert run.returncode == 9
    assert len(Path("peaks.unfinished.csv").read_bytes().splitlines()) == 1 + 3
    journal = Path("peaks.csv.journal")
    journal.write_bytes(journal.read_bytes()[:-20])
    assert alone(peaks, "peaks.csv", "--resume")[0] == 0
    assert opened == ["run3", "run4", "run5", "run6"]
    assert as_if_uninterrupted(peaks, "peaks.csv")


def test_bad_changed_and_new_files_are_done_again(peaks, opened):
    Path("data/run2.csv").write_text("not copied yet")
    assert alone(peaks, "data/peaks.csv")[0] == 2
    for name, height in ("run2", 7), ("run5", 1e5), ("run0", 9):
        write_run(Path("data", f"{name}.csv"), gaussian(height) + NOISE)
    opened.clear()
    assert alone(peaks, "data/peaks.csv", "--resume")[0] == 0
    assert opened == ["run0", "run2", "run5"]
    assert as_if_uninterrupted(peaks, "data/peaks.csv")


def test_results_of_two_methods_are_never_mixed(peaks, opened):
    opened.stop = "run2"
    alone(peaks, "peaks.csv")
    status, _, messages = alone(peaks, "peaks.csv", "--resume", "--sn-convention", "H/h")
    assert status == 2
    assert "a different method" in messages
    assert "1 of 6 files are done" in alone(peaks, "peaks.csv", "--resume")[2]


def test_a_clean_run_leaves_one_file_which_resume_does_not_replace(peaks, opened):
    assert peaks("data", "-o", "peaks.csv", "--workers", 2)[0] == 0
    assert sorted(path.name for path in Path().iterdir()) == ["data", "peaks.csv"]
    assert "nothing to resume" in alone(peaks, "peaks.csv", "--resume")[2]
    assert as_if_uninterrupted(peaks, "peaks.csv")


def test_a_stored_journal_opens_and_a_newer_one_is_refused(tmp_path, fixtures):
    path = Path(shutil.copy(fixtures / "batch" / "peaks.csv.journal", tmp_path))
    journal = Journal(path, {"channel": "None"}, resume=True)
    journal.close()
    assert journal.entries == 1
    path.write_bytes(path.read_bytes().replace(b'"format_version": 1', b'"format_version": 2'))
    with pytest.raises(InputError, match="newer chromasn"):
        Journal(path, {}, resume=True)
