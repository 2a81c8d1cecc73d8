"""Choosing what to work on: a folder, a sheet, an earlier report, or the demo."""

from __future__ import annotations

import os
import string
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from chromasn.app.workspace import Report, Workspace
from chromasn.errors import InputError
from chromasn.formats.output import whole_folder
from chromasn.formats.paths import locate
from chromasn.formats.source import is_run
from chromasn.formats.swapping import free_name
from chromasn.report.folder.input_places import find_inputs
from chromasn.report.folder.results_file import RESULTS, read_stored
from chromasn.study.demo import write_demo
from chromasn.study.revising.exports import stamps
from chromasn.tables.sheet_template import is_sheet, natural

Json = dict[str, Any]


class Session:
    """All tabs show the same folder. New studies are made in `home`."""

    def __init__(self, options: Mapping[str, Any] | None = None, home: Path | None = None) -> None:
        documents = Path.home() / "Documents"
        self.home = home or (documents if documents.is_dir() else Path.home()) / "chromasn studies"
        self.options = {name: value for name, value in (options or {}).items() if value}
        self.opened: Workspace | None = None
        self.last: Path | None = None  # where choosing a folder begins

    @property
    def workspace(self) -> Workspace:
        if self.opened is None:
            raise InputError("No folder is open", "Choose one")
        return self.opened

    def open(self, place: Path) -> None:
        place = place.expanduser().resolve()
        if not place.exists():
            raise InputError("There is no such folder", "Check its name", place)
        folder = place.parent if is_run(place) else place
        sheet = place if place.is_file() and is_sheet(place) else None
        is_report = not sheet and all((folder / n).is_file() for n in (RESULTS, "method.toml"))
        if is_report and not any(map(is_sheet, stamps(folder))):
            workspace = self._of_report(folder)
        else:
            workspace = Workspace(folder, sheet, self.options)
        workspace.refresh()
        self.close()
        self.opened, self.last = workspace, workspace.folder

    def close(self) -> None:
        if self.opened:
            self.opened.worker.cancel()
        self.opened = None

    def open_demo(self) -> None:
        with whole_folder(folder := free_name(self.home / "Demo")) as draft:
            write_demo(draft)
        self.open(folder)

    def open_new(self) -> None:
        """For files that are dropped on the page: a browser does not tell where they lie."""
        (folder := free_name(self.home / time.strftime("Study %Y-%m-%d"))).mkdir(parents=True)
        self.open(folder)

    def _of_report(self, report: Path) -> Workspace:
        stored = read_stored(report)
        sheet, files = find_inputs(stored, None)
        sheet = sheet.parent.resolve() / sheet.name
        options = {name: value for name, value in stored.options.items() if name != "thorough"}
        workspace = Workspace(sheet.parent, sheet, options | self.options)
        workspace.earlier, workspace.report = report, Report(report, None)
        workspace.moved = {
            name: path
            for name, path in files.items()
            if path.resolve() != locate(name, sheet.parent).resolve()
        }
        return workspace


def browse(typed: str) -> Json:
    """A folder's own folders, to choose from. A browser's own dialog would not give the path."""
    folder = Path(typed.strip().strip('"') or Path.home()).expanduser().absolute()
    folder = folder.parent if is_run(folder) else folder
    files, folders = len(stamps(folder)), []
    for path in sorted(folder.iterdir(), key=natural):
        with suppress(OSError):
            if path.is_dir() and not is_run(path) and not path.name.startswith((".", "$")):
                folders.append({"name": path.name, "path": path})
    home = Path.home()
    places = [home, home / "Desktop", home / "Documents", home / "Downloads", Path("/Volumes")]
    if sys.platform == "win32":
        places += [Path(f"{letter}:/") for letter in string.ascii_uppercase[2:]]
    return {
        "path": folder,
        "parent": folder.parent if folder.parent != folder else None,
        "folders": folders,
        "files": files,
        "is_report": (folder / RESULTS).is_file(),
        "places": [
            {"name": "Home" if path == home else path.name or str(path), "path": path}
            for path in places
            if os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises at a drive that is not ready)
        ],
    }
