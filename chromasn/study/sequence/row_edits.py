"""Which of the method's edits are meant for each row of the sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from chromasn.method.edits import DIVIDING, Edit, Event
from chromasn.method.settings import Method
from chromasn.tables.sample_sheet import Sheet
from chromasn.trace import Trace


def edits_by_row(
    sheet: Sheet, traces: Mapping[int, Trace], method: Method
) -> dict[int, tuple[Edit, ...]]:
    """A name that a row has means that row, and not also a file of that name in a subfolder."""
    listed = defaultdict(list)
    for number in traces:
        listed[_plain(sheet.rows[number].file)].append(number)
    found: dict[int, list[Edit]] = {number: [] for number in traces}
    for edit in method.edits:
        own = listed.get(_plain(edit.file or ""))
        for number in own or traces:
            file = (edit.file or "") if own else str(sheet.rows[number].path)
            if edit.applies_to(file, traces[number].channel):
                found[number].append(edit)
    return {number: tuple(edits) for number, edits in found.items()}


def is_correction(edit: Edit) -> bool:
    """The other events say what is to be looked for, and so belong to the automatic result."""
    return not isinstance(edit, Event) or edit.type in DIVIDING


def _plain(file: str) -> str:
    return file.casefold().replace("\\", "/")
