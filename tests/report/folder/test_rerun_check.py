import hashlib
import json
import shutil

import pytest

from chromasn import InputError, validate, write_report
from chromasn.report.folder import writing
from chromasn.report.folder.rerun_check import rerun
from chromasn.report.folder.results_file import read_stored
from chromasn.study.sequence.fingerprint import fingerprint, has_fingerprint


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


def test_any_edited_entry_is_found(moved):
    def change(results):
        results["simulated"] = not results["simulated"]
        results["approved"] = True
        results["record"]["fingerprint"] = "0" * 12

    edit(moved, change)
    named = [text.split(":")[0] for text in rerun(moved).differences]
    assert sorted(named) == ["approved", "fingerprint", "simulated"]


def test_a_copy_that_lost_its_sheet_is_still_judged_by_its_own_files(moved, study):
    (moved.parent / "data/sheet.csv").unlink()
    append(moved.parent / "data/run3.cdf")
    found = rerun(moved)
    assert found.changed == ("run3.cdf has changed since the report was written.",)
    assert f"sheet {study.sheet.resolve()}" in found.checked
    assert found.checked.endswith(f"raw files in {moved.parent.resolve() / 'data'}")


def test_a_report_that_moved_alone_is_judged_by_the_originals_and_says_so(moved, study):
    shutil.rmtree(moved.parent / "data")
    append(moved / "method.toml")  # which spares the test the study
    found = rerun(moved)
    assert [text.split()[0] for text in found.changed] == ["method.toml"]
    assert found.checked.endswith(f"raw files in {study.sheet.resolve().parent}")


@pytest.mark.parametrize("raw", ["first", "raw"])
def test_a_copy_with_full_paths_is_judged_by_its_own_files(lab, tmp_path, monkeypatch, raw):
    monkeypatch.setattr(writing, "to_html", lambda _: "page")
    lab.folder = tmp_path / "original" / raw
    lab.folder.mkdir(parents=True)
    for amount in 0, 1, 2, 5, 10:
        lab.inject(amount)
    (sheet := tmp_path / "original/first/sheet.csv").parent.mkdir(exist_ok=True)
    rows = [f"{lab.folder / row['file']},{row['amount']}" for row in lab.rows]
    sheet.write_text("\n".join(["file,amount", *rows]))
    write_report(validate(sheet), tmp_path / "original/report", pdf=False)
    copy = shutil.copytree(tmp_path / "original", tmp_path / "copy")

    append(lab.folder / "run2.cdf")
    assert rerun(copy / "report").confirmed
    assert not rerun(tmp_path / "original/report").confirmed
    append(copy / raw / "run4.cdf")
    (changed,) = rerun(copy / "report").changed
    assert "run4.cdf has changed" in changed


@pytest.mark.parametrize("litter", ["Thumbs.db", ".DS_Store", "._DAD1A.ch", "m/desktop.ini"])
def test_what_a_system_leaves_in_a_run_folder_changes_nothing(tmp_path, litter):
    def as_first_released(*names):
        sums = (hashlib.sha256((tmp_path / name).read_bytes()).hexdigest() for name in names)
        lines = "".join(f"{one}  {name}\n" for one, name in zip(sums, names, strict=True))
        return hashlib.sha256(lines.encode()).hexdigest()

    (tmp_path / "m").mkdir()
    for name in "DAD1A.ch", litter, "x:Zone.Identifier".replace(":", "\uf03a"):
        (tmp_path / name).write_text(name, "utf-8")
    clean, littered = (
        as_first_released("DAD1A.ch"),
        as_first_released(*sorted(["DAD1A.ch", litter])),
    )
    assert fingerprint(tmp_path) == clean
    assert has_fingerprint(tmp_path, littered)
    append(tmp_path / "DAD1A.ch")
    assert not has_fingerprint(tmp_path, clean)
    assert not has_fingerprint(tmp_path, littered)
