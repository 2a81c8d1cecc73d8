"""Editing a sheet's cells. All that is not edited stays as the user wrote it."""

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font

from chromasn.tables.sample_sheet import read_sheet
from chromasn.tables.sheet_errors import sheet_errors
from chromasn.tables.sheet_grid import read_grid


@pytest.fixture
def sheet(tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.cdf").touch()

    def write(content):
        (path := tmp_path / "sheet.csv").write_bytes(content)
        return path

    return write


def workbook(folder, amount):
    book = Workbook()
    for row in ["File", "Amount", "Vial"], ["a.cdf", 1, "007"], ["b.cdf", amount, "008"]:
        book.active.append(row)
    book.active["A1"].font = Font(bold=True)
    book.create_sheet("Notes")["A1"] = "Balance 3"
    book.save(path := folder / "sheet.xlsx")
    return path


def test_title_separator_encoding_and_other_columns_are_kept(sheet):
    text = 'Reihe 3\r\n\r\nDatei;Konzentration (µg/mL);Prüfer\r\na.cdf;0,5;"Jö"\r\nb.cdf;1;M\r\n'
    grid = read_grid(sheet(text.encode("cp1252")))
    assert grid.rows[1] == ["a.cdf", "0,5", "Jö"]
    assert grid.changed({(2, 1): "1,5"}) == text.replace(";1;", ";1,5;").encode("cp1252")


def test_rows_and_columns_are_added_and_removed(sheet):
    grid = read_grid(path := sheet(b"file,amount\na.cdf,1\nb.cdf,2\n"))
    cells = {(3, 0): "c.cdf", (3, 1): "3"} | grid.by_kind({(2, "exclude"): "Leak, twice"})
    path.write_bytes(grid.changed(cells, removed=[1]))
    rows = read_sheet(path).rows
    assert [(row.file, row.excluded) for row in rows] == [("b.cdf", "Leak, twice"), ("c.cdf", None)]


def test_a_typed_formula_stays_text(sheet, tmp_path):
    grid = read_grid(sheet(b"file,amount,note\na.cdf,1,\n"))
    assert grid.changed({(1, 2): "=1+1"}).endswith(b",'=1+1\n")
    grid = read_grid(path := workbook(tmp_path, 2))
    path.write_bytes(grid.changed({(1, 2): "=1+1"}))
    assert load_workbook(path).active["C2"].data_type == "s"


def test_a_workbook_keeps_its_look_and_its_other_worksheets(sheet, tmp_path):
    grid = read_grid(path := workbook(tmp_path, 2))
    path.write_bytes(grid.changed({(2, 1): "2.5"}))
    book = load_workbook(path)
    assert [cell.value for cell in book.active[3]] == ["b.cdf", 2.5, "008"]
    assert book.active["A1"].font.bold
    assert book["Notes"]["A1"].value == "Balance 3"


def test_a_workbook_with_formulas_is_left_alone(sheet, tmp_path):
    assert read_grid(workbook(tmp_path, "=B2*2")).path == tmp_path / "sheet.csv"


def test_every_faulty_cell_is_found(sheet):
    grid = read_grid(path := sheet(b"file,amount\na.cdf,one\nb.cdf,2\nc.cdf,-3\n"))
    assert {grid.cell_at(error.cell) for error in sheet_errors(path, grid.tables)} == {
        (1, 1),
        (3, 1),
    }
