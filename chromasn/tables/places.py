"""Places in a table, and an error that knows its cell."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike

from chromasn.errors import InputError


@dataclass(frozen=True)
class Place:
    """Counted from 1, as the file has it. A fault of a whole row or column lacks the other."""

    line: int | None
    column: int | None
    worksheet: str = ""


class CellError(InputError):
    """A fault that can be shown in its cell."""

    cell = Place(None, None)

    def in_file(self, file: str | PathLike[str]) -> InputError:
        return self if self.file else super().in_file(file)


def letters(column: int) -> str:
    """A column's name in a spreadsheet: 28 is AB."""
    return letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""
