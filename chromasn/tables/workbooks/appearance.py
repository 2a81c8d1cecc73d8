"""What calamine leaves out of a workbook: number formats, error cells and merged cells."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring

from chromasn.errors import InputError
from chromasn.formats.containers.spreadsheet import column_number
from chromasn.formats.source import Source

PER_CENT_FORMATS = {"9": "0%", "10": "0.00%"}  # built into Excel, so not spelt out in the file
_OFF = ("0", "false")
_ADDRESS = re.compile(r"([A-Z]+)(\d+)")
_UNIT_SHOWN = re.compile(r"[-−+]?[\d.,\s]+(?:E[-+]?\d+)?(.*)", re.DOTALL)


@dataclass(frozen=True)
class Area:
    """Cells that look alike. Rows and columns are counted from 0."""

    rows: range
    columns: range
    code: str = ""  # their number format
    error: str = ""  # such as #REF!
    merged: bool = False
    set_aside: bool = False  # hidden or struck through


@dataclass
class Appearance:
    areas: dict[str, list[Area]] = field(default_factory=lambda: defaultdict(list))  # by worksheet
    known: bool = True  # False for a kind of workbook whose formats cannot be read


def appearance_of(source: Source) -> Appearance:
    found = Appearance(known="xl/workbook.bin" not in source.members)
    if found.known:
        read = _xlsx if "xl/workbook.xml" in source.members else _ods if source.members else _xls
        for worksheet, area in read(source):
            found.areas[worksheet].append(area)
    return found


def _one(row: int, column: int, code: str = "", error: str = "") -> Area:
    return Area(range(row, row + 1), range(column, column + 1), code, error)


def _xml(source: Source, name: str) -> Element:
    if name not in source.members:
        return Element("absent")
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        data = archive.read(name)
    if b"<!ENTITY" in data.replace(b"\0", b""):
        raise InputError("The workbook defines XML entities", "Save it again from the spreadsheet")
    return fromstring(data)


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _xlsx(source: Source) -> Iterator[tuple[str, Area]]:
    styles = _xml(source, "xl/styles.xml")
    spelt = styles.iterfind("{*}numFmts/{*}numFmt")
    by_id = PER_CENT_FORMATS | {one.get("numFmtId", ""): one.get("formatCode", "") for one in spelt}
    formats = list(enumerate(styles.iterfind("{*}cellXfs/{*}xf")))
    codes = {str(n): by_id.get(style.get("numFmtId", ""), "") for n, style in formats}
    fonts = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    lined = {
        str(n) for n, one in enumerate(fonts) if one is not None and one.get("val") not in _OFF
    }
    struck = {str(n) for n, style in formats if style.get("fontId") in lined}
    links = _xml(source, "xl/_rels/workbook.xml.rels")
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    for entry in map(_attributes, _xml(source, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet")):
        sheet, row = _xml(source, posixpath.normpath(parts[entry["id"]])[1:]), -1
        for cells in sheet.iterfind("{*}sheetData/{*}row"):
            row, column = int(cells.get("r", row + 2)) - 1, -1
            is_hidden = cells.get("hidden", "0") not in _OFF
            if any(len(cell) and (is_hidden or cell.get("s") in struck) for cell in cells):
                yield entry["name"], Area(range(row, row + 1), range(0), set_aside=True)
            for cell in cells.iterfind("{*}c"):
                column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                value, code = cell.findtext("{*}v"), codes.get(cell.get("s", "0"), "")
                if cell.get("t") == "e":
                    yield entry["name"], _one(row, column, error=value or "#N/A")
                elif not value and cell.get("t") != "str" and cell.find("{*}f") is not None:
                    yield entry["name"], _one(row, column, error=f"={cell.findtext('{*}f')}")
                elif code and len(cell):
                    yield entry["name"], _one(row, column, code)
        for merge in sheet.iterfind("{*}mergeCells/{*}mergeCell"):
            first, _, last = merge.attrib["ref"].partition(":")
            (top, left), (bottom, right) = _place(first), _place(last or first)
            yield entry["name"], Area(range(top, bottom + 1), range(left, right + 1), merged=True)


def _place(address: str) -> tuple[int, int]:
    letters, row = _ADDRESS.findall(address)[0]
    return int(row) - 1, column_number(letters.encode()) - 1


def _xls(source: Source) -> Iterator[tuple[str, Area]]:
    import xlrd

    options = {"formatting_info": True, "ragged_rows": True, "logfile": io.StringIO()}
    book = xlrd.open_workbook(file_contents=source.data, ignore_workbook_corruption=True, **options)
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    yield sheet.name, _one(row, column, error=xlrd.error_text_from_code[cell.value])
                elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_TEXT):
                    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                    yield sheet.name, _one(row, column, (style and style.format_str) or "")
        for top, bottom, left, right in sheet.merged_cells:
            yield sheet.name, Area(range(top, bottom), range(left, right), merged=True)


def _ods(source: Source) -> Iterator[tuple[str, Area]]:
    """OpenDocument keeps the text that each cell shows, from which its unit is taken."""
    for sheet in _xml(source, "content.xml").iterfind(".//{*}spreadsheet/{*}table"):
        name, rows = _attributes(sheet)["name"], range(0)
        for cells in sheet.iterfind(".//{*}table-row"):
            repeats, columns = int(_attributes(cells).get("number-rows-repeated", 1)), range(0)
            rows = range(rows.stop, rows.stop + repeats)
            for cell in cells:
                own = _attributes(cell)
                repeats = int(own.get("number-columns-repeated", 1))
                columns = range(columns.stop, columns.stop + repeats)
                text = "".join(part for p in cell.iterfind("{*}p") for part in p.itertext())
                kinds = {value for key, value in cell.items() if key.endswith("}value-type")}
                if "error" in kinds or ("formula" in own and text.startswith(("#", "Err:"))):
                    yield name, Area(rows, columns, error=text)
                elif "percentage" in kinds:
                    yield name, Area(rows, columns, "0%")
                elif "float" in kinds and (unit := _UNIT_SHOWN.fullmatch(text)):
                    yield name, Area(rows, columns, f'0"{unit[1]}"')
                if (height := int(own.get("number-rows-spanned", 1))) > 1:
                    yield name, Area(range(rows.start, rows.start + height), columns, merged=True)
