"""A typed table, as columns that are found by name and read as numbers, amounts or paths."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.numbers import Cell, column_mark, is_number, shown_mark, to_number
from chromasn.formats.paths import locate
from chromasn.formats.units import conversion, key
from chromasn.tables.cells import (
    DITTO,
    ERROR,
    Shown,
    as_text,
    is_void,
    rough_value,
    split_amount,
    split_unit,
)
from chromasn.tables.headings import Meaning, meaning_of
from chromasn.tables.places import CellError, Place, letters


@dataclass(frozen=True, eq=False)
class Column:
    """One column: "Amount (ng)" has the name "Amount" and the unit "ng"."""

    heading: str
    name: str
    unit: str
    cells: tuple[Cell, ...]
    number: int  # in the file, from 1; in a transposed table, that of its line

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.name, self.unit) if self.heading else Meaning("label")

    @cached_property
    def texts(self) -> tuple[str, ...]:
        return tuple(map(as_text, self.cells))

    @cached_property
    def rough(self) -> tuple[float | None, ...]:
        """Its numbers, for comparing it with other columns. Nothing is refused or converted."""
        mark = shown_mark(self.cells)
        return tuple(rough_value(cell, mark) for cell in self.cells)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most of what is filled in is numbers, with or without a unit."""
        filled = [cell for cell in self.cells if not is_void(cell) and not ERROR.match(str(cell))]
        return 2 * sum(is_number(split_amount(cell)[0]) for cell in filled) > len(filled)

    @property
    def varies(self) -> bool:
        return len(set(self.rough) - {None}) > 1

    def __str__(self) -> str:
        return f"'{self.heading}'" if self.heading else f"column {letters(self.number)}"


@dataclass(frozen=True)
class Table:
    """The columns of a table. Rows are counted from 0; `lines` has their places in the file."""

    file: Path
    columns: tuple[Column, ...]
    lines: tuple[int, ...]  # in a transposed table, the numbers of the file's columns
    sections: tuple[str, ...]  # for each row, the title that stands above it among the rows
    warnings: tuple[str, ...]
    separator: str
    decimal: str | None
    title: str = ""
    worksheet: str = ""
    transposed: bool = False
    among_worksheets: bool = False  # so that a place must name its own
    whole: Table | None = None  # of which this is some of the rows

    def of_kind(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.meaning.kind in kinds]

    def find(self, *spellings: str) -> Column | None:
        """The column with the first of these names, in any case and with any unit."""
        for spelling in spellings:
            same = [c for c in self.columns if c.heading == spelling] or [
                c for c in self.columns if key(spelling) in {key(c.heading), key(c.name)} - {""}
            ]
            if len({column.cells for column in same}) > 1:
                cause = (
                    f"The columns {' and '.join(map(str, same))} could each be the {spellings[0]}"
                )
                raise self.error(None, cause, "Rename or remove all but one", same[1])
            if same:
                return same[0]
        return None

    def require(self, *spellings: str) -> Column:
        if column := self.find(*spellings):
            return column
        raise self.lacks(spellings[0])

    def lacks(self, heading: str, remedy: str = "") -> CellError:
        headings = ", ".join(str(column) for column in self.columns if column.heading)
        cause = f"There is no '{heading}' column; the headings are {headings or 'missing'}"
        return self.error(None, cause, remedy or f"Put '{heading}' above that column")

    def only(self, rows: Sequence[int]) -> Table:
        """These rows, with the columns in the same order."""
        return replace(
            self,
            columns=tuple(replace(c, cells=tuple(c.cells[n] for n in rows)) for c in self.columns),
            lines=tuple(self.lines[n] for n in rows),
            sections=tuple(self.sections[n] for n in rows),
            whole=self.whole or self,
        )

    def numbers(self, column: Column) -> list[float | None]:
        """The column's values; None where a cell is empty or says "n.d." or the like."""
        return self._in_one_unit(column, list(map(split_unit, column.cells)))[0]

    def amounts(
        self, column: Column, units: Column | None = None
    ) -> tuple[list[float | None], str]:
        """The column's values in one unit, and that unit. "blank" is 0; "5 ng/mL" is 5."""
        return self._in_one_unit(column, list(map(split_amount, column.cells)), units)

    def path(self, text: str) -> Path:
        """The file that a cell names, wherever the table was typed."""
        return locate(text, self.file.parent)

    def where(self, row: int | None) -> str:
        """Such as "line 3", or "sheet 'Day 2', column C"."""
        parts = [f"sheet '{self.worksheet}'"] * self.among_worksheets
        if row is not None:
            number = self.lines[row]
            parts.append(f"column {letters(number)}" if self.transposed else f"line {number}")
        return ", ".join(parts)

    def place(self, row: int | None, column: Column | None = None) -> Place:
        along, across = None if row is None else self.lines[row], column.number if column else None
        line, number = (across, along) if self.transposed else (along, across)
        return Place(line, number, self.worksheet)

    def error(
        self,
        row: int | None,
        cause: str,
        remedy: str = "",
        column: Column | None = None,
        *,
        named: bool = True,
    ) -> CellError:
        """`named` puts the column's heading in the message, for a cause that does not tell it."""
        where = self.where(row)
        if named and column and column.heading and row is not None:
            where += f", {'row' if self.transposed else 'column'} {column}"
        error = CellError(cause, remedy, self.file, where or None)
        error.cell = self.place(row, column)
        return error

    def _in_one_unit(
        self, column: Column, parts: list[tuple[Cell, str]], units: Column | None = None
    ) -> tuple[list[float | None], str]:
        values = self._parse(column, [cell for cell, _ in parts])
        typed = [own for (_, own), value in zip(parts, values, strict=True) if own and value]
        beside = list(_repeated(units.texts)) if units else [""] * len(values)
        owns = {row: parts[row][1] or beside[row] for row, value in enumerate(values) if value}
        stated = list(dict.fromkeys(filter(None, owns.values())))
        unit = column.unit or max(dict.fromkeys(typed), key=typed.count, default="")
        commonest = max(stated, key=list(owns.values()).count, default="")
        if not unit or (not column.unit and conversion(commonest, unit) is None):
            unit = commonest if unit else next(iter(stated), "")
        several = not column.unit and any(conversion(own, unit) != 1 for own in stated)
        # Beside cells that show 0.05%, a bare 0.001 may be a fraction that has lost its format.
        several |= any(isinstance(cell, Shown) and own == "%" for cell, own in parts if cell)
        for row, own in owns.items():
            if not own and several:
                cause = f"This number has no unit, and the others are in {' and '.join(stated)}"
                raise self.error(row, cause, "Give it its unit", units or column)
            factor = 1 if own == "%" and own in unit else conversion(own or unit, unit)
            if factor is None:
                cause = f"'{own}' cannot be converted to the column's unit, '{unit}'"
                at = column if parts[row][1] else units
                raise self.error(row, cause, "Give the whole column in one unit", at)
            if factor != 1:
                values[row] = float(f"{(values[row] or 0) * factor:.15g}")
        return values, unit

    def _parse(self, column: Column, cells: Sequence[Cell]) -> list[float | None]:
        others = (split_amount(c)[0] for other in (self.whole or self).columns for c in other.cells)
        try:
            mark = self.decimal or column_mark(cells, others, range(len(cells)), self.separator)
        except InputError as error:
            row = int(str(error.place).removeprefix("line "))
            raise self.error(row, error.cause, error.remedy, column, named=False) from None
        values = [to_number(cell, mark) for cell in cells]
        for row, (cell, value) in enumerate(zip(cells, values, strict=True)):
            if value is None and not is_void(cell):
                remedy = "Type a number, or leave the cell empty"
                if ERROR.match(column.texts[row]):
                    remedy = "Mend the formula, and save the workbook from the spreadsheet"
                raise self.error(row, f"'{column.texts[row][:40]}' is not a number", remedy, column)
        return [None if value is None else float(value) for value in values]


def _repeated(texts: Iterable[str]) -> Iterator[str]:
    """With the text above for a ditto mark, and none for a dash."""
    last = ""
    for text in texts:
        last = last if text.lower() in DITTO else "" if is_void(text) else text
        yield last
