import csv
import json

import openpyxl
import pytest
from pytest import approx


@pytest.fixture
def tables(fixtures):
    return fixtures / "limits"


def test_the_recommendation_comes_last(command, tables):
    status, out, err = command("limits", tables / "dolan.csv", "--details")
    assert (status, err) == (0, "")
    assert out.index("Reliability") < out.index("The top bends") < out.index("Provisional LOQ")


def test_without_details_there_are_the_warnings_and_the_limits(command, tables):
    out = command("limits", tables / "dolan.csv")[1]
    assert "top bends" in out and "Provisional" in out and "din-32645" not in out
    assert len(out.splitlines()) < 30


def test_json_keeps_every_name_of_its_first_version(command, tables):
    def names(value):
        if isinstance(value, list):
            return names(value[0]) if value else set()
        items = value.items() if isinstance(value, dict) else ()
        return {f"{key}/{below}" for key, item in items for below in names(item) | {""}}

    stored = json.loads((tables / "version-1.json").read_text("utf-8"))
    now = json.loads(command("limits", tables / "dolan.csv", "--json")[1])
    assert now["format_version"] == 1 and names(stored) <= names(now)


def test_flags_overrule_the_method(command, tables, tmp_path):
    (tmp_path / "method.toml").write_text('[limits]\nk_lod = 2\nconvention = "vial-jardy"\n')
    table = tables / "spiramycin-rebuilt.csv"
    _, out, _ = command("limits", table, "--method", "method.toml", "--k-lod", "3", "--json")
    assert json.loads(out)["analytes"][0]["limits"]["recommended"]["lod"] == approx(0.020, abs=5e-4)


@pytest.mark.parametrize(
    ("table", "flags", "status", "text"),
    [
        ("ddt-standardisation", "--standardise", 0, "Standardisation passed"),
        ("ddt-standardisation", "--standardise --tolerance 4", 1, "FAILED"),
        ("spiramycin-rebuilt", "--confirm-loq 0.25", 0, "LOQ of 0.25 confirmed"),
        ("spiramycin-rebuilt", "--confirm-lod 0.02", 1, "NOT confirmed"),
        ("dolan", "--weights 1/y", 2, "weights cannot be"),
        ("dolan", "--alpha 0", 2, "alpha must be"),
        ("dolan", "--sigma 1", 2, "either a table"),
        ("absent", "", 2, "absent.csv"),
    ],
)
def test_exit_status(command, tables, table, flags, status, text):
    found, out, err = command("limits", tables / f"{table}.csv", *flags.split())
    assert found == status and text in out + err


def test_the_worksheet_needs_no_table(command):
    assert "0.319" in command("limits", "--sigma", "0.015", "--slope", "0.155")[1]


def test_a_report_keeps_names_as_text_and_is_not_overwritten(command, tables, tmp_path):
    text = (tables / "dolan.csv").read_text().replace("area", "=<b>$x^$")
    (tmp_path / "table.csv").write_text(text)
    assert command("limits", "table.csv", "-o", "out")[0] == 0
    page = (tmp_path / "out/limits.html").read_text("utf-8")
    assert "=&lt;b&gt;" in page and "Approved by" in page and "Residuals and errors" in page
    with (tmp_path / "out/estimates.csv").open(encoding="utf-8-sig") as file:
        (row,) = (row for row in csv.DictReader(file) if row["recommended_for"])
    assert (row["analyte"], row["levels_left_out"]) == ("'=<b>$x^$", "1")
    assert (
        openpyxl.load_workbook(tmp_path / "out/limits-report.xlsx")["summary"]["A2"].value
        == "=<b>$x^$"
    )
    assert "--overwrite" in command("limits", "table.csv", "-o", "out")[2]
