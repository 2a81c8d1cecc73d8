import csv
import hashlib
import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

import chromasn
from chromasn.method.toml_file import read_method
from chromasn.report.folder import writing
from tests.report.awkward import NAME


@pytest.fixture
def quick(monkeypatch):
    """Without the drawing, for tests of the folder alone."""
    monkeypatch.setattr(writing, "to_html", lambda _: "page")
    monkeypatch.setattr(writing, "start_pdf", lambda _: SimpleNamespace(result=lambda: b"paper"))
    monkeypatch.setattr(writing, "find_spec", lambda _: True)


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_json_tables_and_method_hold_the_study(study, report):
    (analyte,) = study.analytes
    results = json.loads((report / "results.json").read_bytes(), parse_constant=pytest.fail)
    assert (results["format_version"], results["passed"]) == (1, False)
    assert results["analytes"][0]["limits"]["recommended"]["lod"] == analyte.limits.recommended.lod
    assert float(rows(report / "summary.csv")[0]["loq"]) == analyte.limits.recommended.loq
    areas = [float(row["area"]) for row in rows(report / "injections.csv")]
    assert areas == [injection.area for injection in analyte.injections]
    assert read_method(report / "method.toml") == study.method
    raw = (study.sheet.parent / "run1.cdf").read_bytes()
    assert results["runs"][0]["sha256"] == hashlib.sha256(raw).hexdigest()


def test_a_sample_has_an_amount_only_if_it_was_quantified(report):
    found, absent = rows(report / "samples.csv")
    assert float(found["amount"]) == pytest.approx(8, rel=0.03)
    assert (absent["status"], absent["amount"]) == ("not detected", "")


def test_names_are_no_formulas_in_a_spreadsheet(report):
    for table in "summary.csv", "limits.csv", "injections.csv", "samples.csv":
        assert rows(report / table)[0]["analyte"] == f"'{NAME}"


def test_an_earlier_report_is_kept_unless_told_otherwise(study, moved, quick):
    before = contents(moved)
    with pytest.raises(chromasn.InputError, match="--overwrite"):
        chromasn.write_report(study, moved)
    assert contents(moved) == before


def test_overwriting_leaves_no_stale_file_and_spares_the_users_own(study, tmp_path, quick):
    (tmp_path / "notes.txt").write_text("mine")
    chromasn.write_report(study, tmp_path, pdf=True)
    without_samples = replace(study, analytes=(replace(study.analytes[0], samples=()),))
    chromasn.write_report(without_samples, tmp_path, pdf=False, overwrite=True)
    assert not {"report.pdf", "samples.csv"} & contents(tmp_path).keys()
    assert contents(tmp_path)["notes.txt"] == b"mine"


def test_an_input_is_never_replaced(study, tmp_path, quick):
    (sheet := tmp_path / "injections.csv").write_text("file,amount")
    with pytest.raises(chromasn.InputError, match="This is an input"):
        chromasn.write_report(replace(study, sheet=sheet), tmp_path, overwrite=True)


def test_a_full_disk_leaves_nothing(study, tmp_path, quick, monkeypatch):
    def write(path, content):
        if path.name == "results.json":
            raise OSError(28, "No space left on device")
        path.touch()

    monkeypatch.setattr(type(tmp_path), "write_bytes", write)
    with pytest.raises(chromasn.InputError, match="No space"):
        chromasn.write_report(study, tmp_path / "report")
    assert not contents(tmp_path)


def test_without_the_extra_there_is_no_pdf_and_asking_for_one_says_how(
    study, tmp_path, quick, monkeypatch
):
    monkeypatch.setattr(writing, "find_spec", lambda _: None)
    with pytest.raises(chromasn.InputError, match=r'pip install "\.\[pdf\]"'):
        chromasn.write_report(study, tmp_path, pdf=True)
    assert chromasn.write_report(study, tmp_path).is_file()
    assert "report.pdf" not in contents(tmp_path)
