import json
from pathlib import Path

import pytest

from tests.study.lab import Lab


@pytest.fixture
def sheet(tmp_path):
    """One blank and one standard."""
    lab = Lab(tmp_path / "data")
    lab.inject(0)
    lab.inject(5, unit="mg/L")
    return lab.sheet()


def test_json_alone_is_one_document_and_writes_nothing(command, sheet, tmp_path):
    status, out, _ = command("validate", sheet, "--json")
    results = json.loads(out, parse_constant=pytest.fail)
    assert (status, results["format_version"], results["report"]) == (0, 1, None)
    assert results["analytes"][0]["limits"]["estimates"]["baseline-noise"]["lod"] > 0
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


def test_a_failed_criterion_gives_status_1_and_a_report_that_reruns(command, sheet):
    Path("strict.toml").write_text("[acceptance]\ntarget_loq = 0.001\n")
    status, out, _ = command("validate", sheet, "--method", "strict.toml", "--no-pdf")
    assert status == 1
    assert "it must be at most 0.001" in " ".join(out.split())
    assert all(words in out for words in ("FAIL", "mg/L", "preparation"))
    assert Path(out.splitlines()[-1].removeprefix("Report: ")).is_file()

    status, _, err = command("validate", sheet)
    assert (status, "--overwrite" in err) == (2, True)
    used = "chromasn-report/method.toml"
    status, _, err = command("validate", sheet, "--method", used, "--overwrite")
    assert (status, "This is an input" in err) == (2, True)

    assert command("rerun", "chromasn-report")[0] == 0
    (sheet.parent / "run2.cdf").write_bytes((sheet.parent / "run1.cdf").read_bytes())
    status, out, _ = command("rerun", "chromasn-report", "--json")
    assert status == 1
    assert json.loads(out)["changed"] == ["run2.cdf has changed since the report was written."]


def test_the_appendix_lengthens_the_pdf_and_needs_one(command, sheet):
    pytest.importorskip("typst", reason="the pdf extra is not installed")
    status, _, err = command("validate", sheet, "--appendix", "--no-pdf")
    assert (status, "part of the PDF" in err) == (2, True)
    assert "every estimator" not in command("validate", sheet, "-o", "short")[1]
    assert (
        "every estimator" in command("validate", sheet, "--appendix", "--details", "-o", "long")[1]
    )
    assert Path("long/report.pdf").stat().st_size > 1.5 * Path("short/report.pdf").stat().st_size


def test_unreadable_injections_are_all_named_and_nothing_is_written(command, sheet):
    (sheet.parent / "run1.cdf").unlink()
    (sheet.parent / "run2.cdf").write_text("Not a chromatogram")
    status, out, err = command("validate", sheet, "-o", "report")
    assert (status, out) == (2, "")
    assert all(name in err for name in ("run1.cdf", "run2.cdf"))
    assert not Path("report").exists()


def test_a_method_beside_the_sheet_is_not_used_silently_or_passed_over(command, sheet):
    sheet.with_name("method.toml").write_text("[acceptance]\ntarget_loq = 0.001\n")
    status, _, err = command("validate", sheet.parent, "--json")
    assert (status, "method.toml is not used" in err) == (0, True)


def test_the_demo_takes_a_new_folder_and_says_that_it_is_simulated(command):
    Path("chromasn-demo").mkdir()
    Path("chromasn-demo/mine.txt").touch()
    assert command("demo", "chromasn-demo")[0] == 2
    status, out, _ = command("demo", "--no-pdf")
    assert status == 0
    assert all(words in out for words in ("simulated", "PASS", "wls-residual"))
    page = Path(out.splitlines()[-1].removeprefix("Report: "))
    assert page.samefile("chromasn-demo-2/report/report.html")
    assert "These injections are simulated" in page.read_text("utf-8")
    assert len(list(Path("chromasn-demo-2").glob("*.cdf"))) == 50


def test_a_target_met_by_a_provisional_limit_fails(command, sheet):
    Path("easy.toml").write_text("[acceptance]\ntarget_loq = 5\nleast_signal_to_noise = 10\n")
    status, out, _ = command("validate", sheet, "--method", "easy.toml", "--no-pdf")
    assert status == 1
    for text in " ".join(out.split()), Path("chromasn-report/report.html").read_text("utf-8"):
        assert "It is provisional, so it has not been shown to meet a target" in text
        assert "PASS" not in text
        assert "were judged on 1 standard injection at 5 mg/L," in text
