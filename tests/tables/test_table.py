import openpyxl
import pytest

from chromasn.tables.vocabulary import AMOUNT
from tests.tables.first_table import read_table

EXPECTED = ["file", *AMOUNT]


def amounts(path):
    table = read_table(path, EXPECTED)
    return table.amounts(table.require(*AMOUNT))


@pytest.mark.parametrize(
    ("text", "values", "unit"),
    [
        ("file,amount\na,Blank\nb,500 ng/mL\nc,1 ug/ml\n", [0, 500, 1000], "ng/mL"),
        ("file,Conc. [µM]\na,1\nb,2 mM\n", [1, 2000], "µM"),
        ("file,Amount (µg L-1)\na,1\nb,2 mg/L\n", [1, 2000], "µg L-1"),
        ("file,conc_mg_per_L\na,1\nb,n.d.\n", [1, None], "mg/L"),
        ("file,amount\n,ppb\na,1\nb,2\n", [1, 2], "ppb"),
        ("file,amount （ng）\na,１\nb,２．５\n", [1, 2.5], "ng"),
        ("file;amount\na;0,5\nb;1.000\n", [0.5, 1000], ""),
        ('"file,amount"\n"a.cdf,1"\n"b.cdf,2"\n', [1, 2], ""),
        ('file,amount,note\na,1,"two\nlines"\nb,2,\n', [1, 2], ""),
        ("Validation\nAnalyst:,AB\n\nFile,Amount,\na.cdf,1,\nb.cdf,2,\n,,\n", [1, 2], ""),
    ],
)
def test_amounts_as_people_type_them(text, values, unit, saved):
    assert amounts(saved(text)) == (values, unit)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("file,amount\na,1\nb,two\n", "line 3, column 'amount': 'two' is not a number"),
        ("file,amount\na,1\nb,1-2\n", "'1-2' is not a number"),
        ("file,amount\na,1 ng\nb,2 mM\n", "cannot be converted"),
        ("file,amount\na,1 ng\nb,2 mg\nc,3\n", "has no unit"),
        ("file;amount\na;1,250\nb;2,500\n", "--decimal"),
        ("file\tamount\na\t500\nb\t1.000\n", "--decimal"),
        ("file,amount\na,0,5\nb,1\n", "3 cells under 2 headings"),
        ("file,weight\na,1\n", "no 'amount' column; the headings are 'file', 'weight'"),
        ("file,Amount (ng),Amount (mg)\na,1,2\n", "could each be the amount"),
        ("file,amount\n", "no table here"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(text, message, refusal):
    assert message in refusal(text, amounts)


@pytest.mark.parametrize("separator", [",", ", ", " ; ", "\t"])
def test_spaces_inside_headings_do_not_part_them(separator, saved):
    text = "Toluene conc,Toluene area\n1,11\n2,19\n".replace(",", separator)
    table = read_table(saved(text), ["area", "conc"])
    assert [column.heading for column in table.columns] == ["Toluene conc", "Toluene area"]


def test_decimal_commas_between_spaces_need_no_headings(saved):
    table = read_table(saved("1,5 100,2\n2,5 200,4\n3,5 300,1\n"))
    assert table.numbers(table.columns[1]) == [100.2, 200.4, 300.1]


def test_comments_and_totals_are_left_out_and_told(saved):
    table = read_table(saved("file,amount\na.cdf,1\n# b.cdf,2\n#3.cdf,3\nMean,2\n"), EXPECTED)
    assert (table.require("file").texts, table.lines) == (("a.cdf", "#3.cdf"), (2, 4))
    assert [warning[:6] for warning in table.warnings] == ["Line 3", "Line 5"]


@pytest.mark.parametrize(
    "rows", [[["File", "Amount"], ["a", 1.234]], [["file,amount"], ["a,1.234"]]]
)
def test_the_worksheet_with_the_headings_is_taken(rows, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Column", "C18"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(tmp_path / "sheet.xlsx")
    assert amounts(tmp_path / "sheet.xlsx") == ([1.234], "")


@pytest.mark.parametrize(
    "typed", ["raw/Std 1.cdf", "raw\\Std 1.cdf", ".\\RAW\\std 1.CDF", '"C:\\study\\raw\\Std 1.cdf"']
)
def test_a_path_typed_on_windows_finds_its_file(typed, tmp_path):
    (tmp_path / "raw").mkdir()
    (tmp_path / "raw/Std 1.cdf").touch()
    (tmp_path / "sheet.csv").write_text("file,amount\na,1\n")
    assert read_table(tmp_path / "sheet.csv").path(typed).samefile(tmp_path / "raw/Std 1.cdf")
