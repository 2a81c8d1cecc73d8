"""Where a report's inputs are now. Those beside it come first: a copy must stand on its own."""

from __future__ import annotations

import ntpath
import os
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from chromasn.errors import InputError
from chromasn.formats.paths import locate
from chromasn.report.folder.results_file import Stored


def find_inputs(stored: Stored, given: Path | None) -> tuple[Path, dict[str, Path]]:
    """The sheet, and each raw file by its name in the sheet. A missing file has its due place."""
    beside, original = stored.sheet_places
    places = [beside, original]
    if given:
        places = [beside := given / beside.name if given.is_dir() else given]
    sheet = next((place for place in places if _exists(place)), None)
    if sheet is None:
        remedy = "If the raw data have moved, say where the sheet is now: --sheet FILE"
        raise InputError("The study's sample sheet is not here", remedy, places[-1])
    files = {name: _place(name, beside.parent, original.parent) for name in stored.inputs}
    if sheet != beside and not any(map(_exists, files.values())):  # the report has moved alone
        files = {name: locate(name, sheet.parent) for name in stored.inputs}
    return sheet, files


def _place(name: str, home: Path, first_home: Path) -> Path:
    """A full path in the sheet leads to the original, so its counterpart is sought first."""
    path, home = PureWindowsPath(name.strip().strip('"')), home.resolve()
    if path.anchor and home != first_home.resolve():
        ways = ["/".join(path.parts[start:]) for start in range(1, len(path.parts))]
        with suppress(ValueError):  # on another drive
            ways.insert(0, ntpath.relpath(path, first_home))
        original = locate(name, home).resolve()
        for place in (locate(way, home) for way in ways):
            if _exists(place) and place.resolve() != original:
                return place
    return locate(name, home)


def _exists(path: Path) -> bool:
    return os.path.exists(path)  # noqa: PTH110 (Path.exists raises at a drive that is not ready)
