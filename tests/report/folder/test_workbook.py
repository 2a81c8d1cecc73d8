import csv
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from chromasn.report.folder.workbook import to_workbook
from tests.report.awkward import NAME


def test_it_holds_every_table_with_numbers_as_numbers(study, report):
    book = openpyxl.load_workbook(report / "report.xlsx")
    assert {*book.sheetnames} == {"about", *(path.stem for path in report.glob("*.csv"))}
    for path in report.glob("*.csv"):
        lines = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
        rows = list(book[path.stem].values)
        assert (list(rows[0]), len(rows)) == (lines[0], len(lines))
    summary = dict(zip(*book["summary"].values, strict=True))
    assert (summary["analyte"], summary["passed"]) == (NAME, False)
    assert summary["lod"] == pytest.approx(study.analytes[0].limits.reported.lod, rel=1e-15)
    assert study.analytes[0].samples[0].name in [cell.value for cell in book["samples"][2]]


def test_names_stay_text():
    names = [
        "=1+1",
        "{=A1}",
        "https://example.org",
        "mailto:a@b",
        "007",
        "1,5",
        "<r><b/></r>",
        "a\udc80",
    ]
    others = [np.float32(0.5), np.int64(3), np.True_, float("nan"), None]
    content = to_workbook({"t.csv": [{"a": cell, "b": 0} for cell in names + others]}, ["=x"])
    cells = openpyxl.load_workbook(io.BytesIO(content))["t"]["A"][1:]
    assert [cell.value.strip() for cell in cells[: len(names)]] == [*names[:-1], "a?"]
    assert [cell.value for cell in cells[len(names) :]] == [0.5, 3, True, None, None]
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        sheets = b"".join(parts.read(name) for name in parts.namelist() if "worksheets/" in name)
    assert b"<f" not in sheets and b"hyperlink" not in sheets
