"""A typed table, as columns that are found by name and read as numbers, amounts or paths."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.numbers import (
    Cell,
    column_mark,
    decimal_mark,
    is_missing,
    is_number,
    to_number,
)
from chromasn.formats.paths import locate
from chromasn.formats.source import FilePath, Source, load, naming
from chromasn.formats.units import conversion, narrow, split_heading
from chromasn.tables.cells import split_amount
from chromasn.tables.layout import as_text, find_table, is_spelt


@dataclass(frozen=True, eq=False)
class Column:
    """One column: "Amount (ng)" has the name "Amount" and the unit "ng"."""

    heading: str
    name: str
    unit: str
    cells: tuple[Cell, ...]

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(map(as_text, self.cells))

    @property
    def is_numeric(self) -> bool:
        """Whether most of what is filled in is numbers, with or without a unit."""
        filled = [cell for cell in self.cells if not is_missing(cell)]
        return 2 * sum(is_number(split_amount(cell)[0]) for cell in filled) > len(filled)


@dataclass(frozen=True)
class Table:
    """The columns of a table. Rows are counted from 0; `lines` has their places in the file."""

    file: Path
    columns: tuple[Column, ...]
    lines: tuple[int, ...]
    warnings: tuple[str, ...]
    separator: str
    decimal: str | None

    def find(self, *spellings: str) -> Column | None:
        """The column with the first of these names, in any case and with any unit."""
        for spelling in spellings:
            same = [c for c in self.columns if c.heading == spelling] or [
                c for c in self.columns if is_spelt(c.heading, [spelling])
            ]
            if len(same) > 1:
                headings = " and ".join(f"'{column.heading}'" for column in same)
                cause = f"The columns {headings} could each be the {spellings[0]}"
                raise InputError(cause, "Rename or remove all but one", self.file)
            if same:
                return same[0]
        return None

    def require(self, *spellings: str) -> Column:
        if column := self.find(*spellings):
            return column
        headings = ", ".join(f"'{column.heading}'" for column in self.columns if column.heading)
        raise InputError(
            f"There is no '{spellings[0]}' column; the headings are {headings or 'missing'}",
            f"Put '{spellings[0]}' above that column",
            self.file,
        )

    def numbers(self, column: Column) -> list[float | None]:
        """The column's values; None where a cell is empty or says "n.d." or the like."""
        return self._parse(column, [narrow(c) if isinstance(c, str) else c for c in column.cells])

    def amounts(self, column: Column) -> tuple[list[float | None], str]:
        """The column's values in one unit, and that unit. "blank" is 0; "5 ng/mL" is 5."""
        cells, units = zip(*map(split_amount, column.cells), strict=True)
        values = self._parse(column, cells)
        typed = [unit for unit, value in zip(units, values, strict=True) if unit and value]
        unit = column.unit or max(typed, key=typed.count, default="")
        for row, (value, own) in enumerate(zip(values, units, strict=True)):
            if not value:
                continue
            if not own and not column.unit and any(conversion(u, unit) != 1 for u in set(typed)):
                cause = "This amount has no unit, and the others have several"
                raise self.error(row, cause, "Give it its unit", column)
            if (factor := conversion(own or unit, unit)) is None:
                cause = f"'{own}' cannot be converted to the column's unit, '{unit}'"
                raise self.error(row, cause, "Give all amounts in one unit", column)
            values[row] = value if factor == 1 else float(f"{value * factor:.15g}")
        return values, unit

    def path(self, text: str) -> Path:
        """The file that a cell names, wherever the table was typed."""
        return locate(text, self.file.parent)

    def error(
        self, row: int, cause: str, remedy: str = "", column: Column | None = None
    ) -> InputError:
        heading = f", column '{column.heading}'" if column and column.heading else ""
        return InputError(cause, remedy, self.file, f"line {self.lines[row]}{heading}")

    def _parse(self, column: Column, cells: Sequence[Cell]) -> list[float | None]:
        others = (split_amount(cell)[0] for other in self.columns for cell in other.cells)
        with naming(self.file):
            mark = self.decimal or column_mark(cells, others, self.lines, self.separator)
        values = [to_number(cell, mark) for cell in cells]
        for row, (cell, value) in enumerate(zip(cells, values, strict=True)):
            if value is None and not is_missing(cell):
                cause = f"'{as_text(column.cells[row])[:40]}' is not a number"
                raise self.error(row, cause, "Type a number, or leave the cell empty", column)
        return values


def read_table(
    path: FilePath,
    expected: Iterable[str] = (),
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Table:
    """Read a text table or a workbook. The row that has most `expected` names is its heading."""
    with naming(path):
        found = find_table(Source(Path(path), load(path), encoding=encoding), expected)
        columns = tuple(
            Column(heading, *split_heading(heading), cells)
            for heading, cells in zip(found.headings, zip(*found.rows, strict=True), strict=True)
            if heading or any(cell != "" for cell in cells)
        )
        mark = decimal_mark(decimal)
    return Table(Path(path), columns, found.lines, found.warnings, found.separator, mark)
