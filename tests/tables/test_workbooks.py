"""A workbook's cells mean what they show."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pytest

import chromasn
from chromasn import InputError
from chromasn.tables.cells import as_text
from chromasn.tables.response_table import read_responses
from chromasn.tables.workbooks.number_formats import as_shown
from tests.tables.typed import POINTS, long, workbook

FRACTIONS = "Conc,Area\n0.0005,50\n0.001,100\n0.002,201"


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (0.0005, "0.00%", "0.05 %"),
        (0.00057, "0.0%;[Red]-0.0%", "0.057 %"),
        (0.05, '0.00"%"', "0.05 %"),
        (0.05, r"0.00\%", "0.05 %"),
        (0.001, '0.0% "w/w"', "0.1 % w/w"),
        (5, r"0.0\ \p\p\m", "5 ppm"),
        (5, 'General" ng/mL"', "5 ng/mL"),
        (5000, '0.0,"µg"', "5 µg"),
        (500, '[<1000]0" ng";0.0," µg"', "500 ng"),
        (2500, '[<1000]0" ng";0.0," µg"', "2.5 µg"),
        (2, '"Std "0', "Std 2"),
        (1234.5, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', "1234.5"),
        (1234.5, "0.00E+00", "1234.5"),
        (0.5, "# ?/?", "0.5"),
    ],
)
def test_number_formats(value, code, shown):
    assert as_text(as_shown(value, code)) == shown


def test_per_cent_cells(tmp_path):
    formats = dict.fromkeys(["A2", "A3", "A4"], "0.00%")
    (series,) = read_responses(workbook(tmp_path / "t.xlsx", {"S": FRACTIONS}, (), formats)).series
    assert (series.values("amount"), series.unit) == ([0.05, 0.1, 0.2], "%")
    del formats["A4"]
    with pytest.raises(InputError, match=r"line 4.*has no unit"):
        read_responses(workbook(tmp_path / "t.xlsx", {"S": FRACTIONS}, (), formats))


def test_text_in_a_per_cent_cell_is_not_guessed_at(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "t.xlsx", {"S": FRACTIONS}))
    for (cell,) in book.active["A2:A4"]:
        cell.value, cell.number_format = str(cell.value), "0.00%"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match="in a per cent cell' is not a number"):
        read_responses(tmp_path / "t.xlsx")


def test_per_cent_and_merged_cells_of_an_old_workbook(fixtures):
    (series,) = read_responses(fixtures / "tables" / "per-cent.xls").series
    assert (series.values("amount"), series.unit) == ([0.05, 0.05, 0.1, 0.2], "%")


@pytest.mark.parametrize(("last", "message"), [("201", ""), ("#REF!", "line 5.*#REF!")])
def test_an_opendocument_workbook(tmp_path, last, message):
    def cell(text, kind="float", value=None, more=""):
        own = f'office:value-type="{kind}" office:value="{value or text}"'
        own = 'office:value-type="string" table:formula="of:=A1"' if kind == "string" else own
        return f"<table:table-cell {own} {more}><text:p>{text}</text:p></table:table-cell>"

    rows = [
        cell("Conc", "string") + cell("Area", "string"),
        cell("0.05%", "percentage", 0.0005, 'table:number-rows-spanned="2"') + cell("50"),
        "<table:covered-table-cell/>" + cell("52"),
        cell("0.10%", "percentage", 0.001) + cell("100"),
        cell("0.20%", "percentage", 0.002) + cell(last, "string" if message else "float"),
    ]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path := tmp_path / "t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    if message:
        with pytest.raises(InputError, match=message):
            read_responses(path)
    else:
        assert read_responses(path).series[0].values("amount") == [0.05, 0.05, 0.1, 0.2]


def test_hidden_and_struck_rows_are_read_with_a_warning(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "t.xlsx", {"S": FRACTIONS}))
    book.active.row_dimensions[2].hidden = True
    book.active["B4"].font = openpyxl.styles.Font(strike=True)
    book.save(tmp_path / "t.xlsx")
    found = read_responses(tmp_path / "t.xlsx")
    assert len(found.series[0].points) == 3 and "line 2, 4: hiding" in found.warnings[0]


def test_merged_amounts_and_names(tmp_path):
    text = "Analyte,Conc,Area\nCaffeine" + long(",{first},{y}")
    merged = ["A2:A13", "B2:B4", "B5:B7", "B8:B10", "B11:B13"]
    found = read_responses(workbook(tmp_path / "t.xlsx", {"S": text}, merged))
    assert (sorted(found.series[0].points), found.warnings) == (POINTS, ())


@pytest.mark.parametrize("cell", ["#REF!", "#VALUE!", "=B2*2"])
def test_a_sample_whose_area_is_an_error_does_not_vanish(tmp_path, cell):
    text = "Conc,Area,role\n" + long("{x},{y},") + f",{cell},sample"
    with pytest.raises(InputError, match=r"line 14, column 'Area'.*Mend the formula"):
        read_responses(workbook(tmp_path / "t.xlsx", {"S": text}))


def test_a_far_cell_that_is_only_formatted_is_no_damage(tmp_path):
    path = workbook(tmp_path / "t.xlsx", {"S": FRACTIONS}, (), {"BZ1048576": "0.0%"})
    assert len(read_responses(path).series[0].points) == 3


@pytest.mark.parametrize("code", ["mm:ss.0", "[h]:mm:ss.0"])
@pytest.mark.parametrize("headings", [["Time", "Signal"], ["Time (mm:ss)", "mAU"], []])
def test_a_trace_whose_times_are_durations(tmp_path, code, headings):
    book = openpyxl.Workbook()
    for row in filter(None, [headings]):
        book.active.append(row)
    for n in range(200):
        book.active.append([datetime.timedelta(seconds=n / 2), n % 7])
        book.active.cell(n + 1 + bool(headings), 1).number_format = code
    book.save(tmp_path / "run.xlsx")
    np.testing.assert_allclose(chromasn.read(tmp_path / "run.xlsx").time, np.arange(200) / 120)
