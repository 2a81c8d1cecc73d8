import json
import shutil

import pytest

from chromasn import InputError
from chromasn.report.folder.rerun_check import rerun
from chromasn.report.folder.results_file import read_stored


def edit(report, change):
    results = json.loads((report / "results.json").read_bytes())
    change(results)
    (report / "results.json").write_text(json.dumps(results))


def append(path):
    path.write_bytes(path.read_bytes() + b"\n")


def test_a_report_that_moved_with_its_data_is_confirmed(moved):
    found = rerun(moved)
    assert found.confirmed
    assert found.study.sheet.resolve().is_relative_to(moved.parent.resolve())


@pytest.mark.parametrize("name", ["data/run7.cdf", "data/sheet.csv", "report/method.toml"])
def test_a_changed_input_is_named(moved, name):
    append(moved.parent / name)
    found = rerun(moved)
    assert not found.confirmed
    assert [f"{name.split('/')[1]} has changed" in text for text in found.changed] == [True]


def test_every_missing_or_edited_file_is_named_at_once(moved):
    (moved.parent / "data/run2.cdf").unlink()
    append(moved / "report.html")
    missing, edited = rerun(moved).changed
    assert missing == "run2.cdf is missing."
    assert "report.html has changed" in edited


def test_an_edited_number_is_found_but_rounding_is_not(moved):
    def change(results):
        best = results["analytes"][0]["limits"]["recommended"]
        best["lod"] *= 0.999
        best["loq"] *= 1 + 1e-9

    edit(moved, change)
    (difference,) = rerun(moved).differences
    assert "recommended > lod:" in difference


def test_another_version_may_reword_and_add(moved):
    def change(results):
        results["record"]["versions"]["chromasn"] = "0.9"
        results["analytes"][0]["integration"] = "Other words."
        del results["analytes"][0]["proof"]

    edit(moved, change)
    found = rerun(moved)
    assert found.confirmed
    assert "chromasn 0.9" in found.notes[0]


def test_data_that_moved_alone_can_be_pointed_to(moved):
    edit(moved, lambda results: results.update(sheet="Z:/gone/sheet.csv"))
    elsewhere = shutil.move(moved.parent / "data", moved.parent / "raw")
    with pytest.raises(InputError, match="--sheet"):
        rerun(moved)
    append(elsewhere / "run1.cdf")
    assert rerun(moved, elsewhere).changed == (
        "run1.cdf has changed since the report was written.",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format_version": 2}', "newer chromasn"),
        ('{"format_version": 1, "runs": [', "damaged"),
        ('{"format_version": 1}', "damaged"),
        ("[]", "damaged"),
    ],
)
def test_results_that_cannot_be_used_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=r"no results\.json"):
        rerun(tmp_path)
    (tmp_path / "results.json").write_text(text)
    with pytest.raises(InputError, match=message):
        rerun(tmp_path)


def test_the_stored_sample_of_format_1_opens(fixtures):
    stored = read_stored(fixtures / "report")
    assert list(stored.inputs) == ["run1.cdf", "run2.cdf"]
    assert stored.options == {"thorough": True}
    assert "method.toml" in stored.files
    assert stored.results["analytes"][0]["injections"][1]["amount"] == 5
