import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count

import pytest

import chromasn
from chromasn.batch import peak_tables, scheduling
from tests.batch.runs import AREA, NOISE, gaussian, write_run, write_runs


def test_each_file_gives_its_own_peak_or_its_error_in_order(tmp_path):
    write_runs(tmp_path, 11)[1].write_text("no chromatogram")
    first, bad, *rest = chromasn.process_files(tmp_path)
    areas = [table.peaks[0].area / AREA for table in (first, *rest)]
    assert areas == pytest.approx([1, *range(3, 12)], rel=0.005)
    assert bad.peaks is None
    assert bad.error.startswith(str(tmp_path / "run2.csv"))


@pytest.mark.parametrize(
    "start",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),  # as on Windows
    ],
)
def test_an_executor_changes_no_result(tmp_path, start):
    runs = [*write_runs(tmp_path, 12), tmp_path / "missing.csv"]
    blank = write_run(tmp_path / "blank.csv", 2 * NOISE)
    method = chromasn.Method(analytes=[{"name": "G", "retention_time": 5}])
    serial = list(chromasn.process_files(runs, method, blank))
    with start() as executor:
        assert list(chromasn.process_files(runs, method, blank, executor=executor)) == serial


def test_each_channel_takes_the_same_channel_of_the_blank(tmp_path):
    peak = gaussian(100) + NOISE
    run = write_run(tmp_path / "run.csv", peak, peak, peak, names=["A", "B", "C"])
    blank = write_run(tmp_path / "blank.csv", 2 * NOISE, NOISE, names=["B", "A"])
    a, b, c = chromasn.process_files(run, blank=blank)
    assert [table.peaks[0].signal_to_noise for table in (a, b)] == pytest.approx([2000, 1000], 0.03)
    assert "The blank has no such channel" in c.error


def test_a_blank_from_another_channel_is_pointed_out(tmp_path):
    blank = write_run(tmp_path / "blank.csv", NOISE, names=["RID"])
    (table,) = chromasn.process_files(write_runs(tmp_path, 1), blank=blank)
    assert table.warnings == ("The blank's channel is 'RID', and this one is 'UV'.",)


def test_a_fault_of_our_own_costs_one_file(tmp_path, monkeypatch):
    def process(trace, *rest):
        return chromasn.process(trace, *rest) if trace.signal.max() > 150 else 1 / 0

    monkeypatch.setattr(peak_tables, "process", process)
    bad, good = chromasn.process_files(write_runs(tmp_path, 2))
    assert "ZeroDivisionError" in bad.error
    assert len(good.peaks) == 1


def test_work_runs_only_a_little_ahead_of_an_endless_list():
    files = count()
    with ThreadPoolExecutor(2) as executor:
        results = scheduling.in_order(str, files, executor)
        assert [next(results) for _ in range(50_000)] == [str(n) for n in range(50_000)]
        results.close()
    assert next(files) <= 50_000 + scheduling.MOST_TASKS * scheduling.MOST_FILES


def test_a_worker_with_another_version_is_refused():
    with pytest.raises(chromasn.InputError, match="same version"):
        scheduling._task(str, ["run.cdf"], "0.9")


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys, fixtures):
    page = (fixtures.parent / "docs" / "many-files.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    write_runs(tmp_path / "exports", 1)
    exec(page.split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.endswith("run1.csv UV 1\n")
