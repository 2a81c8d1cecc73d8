from pathlib import Path

import pytest

from chromasn import InputError
from chromasn.batch.file_patterns import find_runs


@pytest.fixture(autouse=True)
def archive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "data/run10.cdf": "",
        "data/run2.cdf": "",
        "data/run[3].cdf": "",
        "data/week [1]/a.cdf": "",
        "data/x.D/DAD1A.ch": "",
        "data/.hidden": "",
        "data/~$open.xlsx": "",
        "data/method.toml": "",
        "data/order.csv": "file,amount\nrun2.cdf,1\n",
        "data/earlier.csv": "\ufefffile,sample_name,channel,peak,name\n",
        "data/report/results.json": '{\n "format_version": 1}',
        "data/report/limits.csv": "",
    }
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")


def names(paths):
    return [Path(path).as_posix().removeprefix("data/") for path in paths]


def test_a_folder_gives_its_runs_in_natural_order_and_names_what_is_passed_over():
    found = find_runs(["data"])
    assert names(found.runs) == ["run2.cdf", "run10.cdf", "run[3].cdf", "week [1]/a.cdf", "x.D"]
    assert names(found.passed_over) == ["earlier.csv", "method.toml", "order.csv", "report"]


@pytest.mark.parametrize(
    ("given", "runs"),
    [
        (["data/run?.cdf"], ["run2.cdf"]),
        (["data/run[3].cdf"], ["run[3].cdf"]),
        (["data/week [1]/*.cdf"], ["week [1]/a.cdf"]),
        (["**/a.cdf"], ["week [1]/a.cdf"]),
        (["data/x.D"], ["x.D"]),
        (["data/**/*D*"], ["x.D"]),
        (["data/method.toml", "missing.cdf"], ["method.toml", "missing.cdf"]),
        (["data/run10.cdf", "data/r*.cdf"], ["run10.cdf", "run2.cdf", "run[3].cdf"]),
    ],
)
def test_names_and_patterns(given, runs):
    if Path("DATA").exists() and "data/**/*D*" in given:
        pytest.skip("this file system ignores letter case")
    assert names(find_runs(map(Path, given)).runs) == runs


@pytest.mark.parametrize("name", ["data/*.arw", "empty"])
def test_nothing_found_is_an_error(name):
    Path("empty").mkdir()
    with pytest.raises(InputError, match="No chromatogram was found"):
        find_runs([name])
