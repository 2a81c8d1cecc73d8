"""The open folder, and its results, which follow whatever its files say."""

from __future__ import annotations

import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import RLock
from typing import Any

from chromasn.app.worker import Cancelled, Worker, await_kernels, in_process
from chromasn.errors import InputError
from chromasn.formats.paths import locate
from chromasn.formats.swapping import free_name
from chromasn.method.settings import Method, StudySettings
from chromasn.method.toml_file import read_method
from chromasn.study.results import Study
from chromasn.study.revising.exports import Export, Stamp, draft_rows, read_exports, stamps
from chromasn.study.revising.review import Look, review_order
from chromasn.study.revising.saved_files import History, content, revision
from chromasn.study.sequence.raw_files import Progress, open_file
from chromasn.study.validation import Memory, validate
from chromasn.tables.sheet_grid import SheetGrid, draft_grid, read_grid
from chromasn.tables.sheet_template import DRAFT

METHOD = "method.toml"
READING = ("time_unit", "decimal", "encoding")


@dataclass(frozen=True)
class Report:
    folder: Path
    inputs: object  # what it was made from
    warnings: list[str] = field(default_factory=list)


class Workspace:
    def __init__(self, folder: Path, sheet: Path | None, options: Mapping[str, Any]) -> None:
        self.folder, self.chosen, self.options = folder, sheet, dict(options)
        self.earlier: Path | None = None  # the report that was opened
        self.moved: dict[str, Path] = {}
        self.lock, self.history, self.worker = RLock(), History(), Worker()
        self.exports: list[Export] | None = None  # None until they are read
        self.study: Study | None = None
        self.error: Exception | None = None  # why there is no study
        self.report: Report | None = None
        self.unwritten: Exception | None = None  # why the last try gave no report
        self.begun: object = None  # the inputs of the latest job,
        self.read: object = None  # of `exports`,
        self.done: object = None  # and of `study` or `error`
        self.rounds = 0  # of work: an undo brings back the same inputs, but the page must ask again
        self._memory = Memory()
        self._known: dict[Path, Export] = {}
        self._listed: list[Path] = []  # the sheet's files, which may lie elsewhere
        self._kept: dict[str, tuple[object, Any]] = {}

    @property
    def sheet(self) -> Path:
        return self.chosen or self.folder / DRAFT

    @property
    def sheets(self) -> list[Path]:
        return [one.path for one in self.exports or () if not (one.raw or one.error)]

    @property
    def read_so_far(self) -> list[Export]:
        return list(self._known.copy().values()) if self.exports is None else self.exports

    @property
    def method_file(self) -> Path:
        """Where changes are saved. Several sheets in one folder need not share their analytes."""
        own, usual = self.folder / f"{self.sheet.stem}.{METHOD}", self.folder / METHOD
        several = len({sheet.stem for sheet in self.sheets}) > 1
        return own if own.exists() or (several and not usual.exists()) else usual

    @property
    def method_source(self) -> Path | None:
        """An earlier report's method serves until the folder has one. It is never changed."""
        places = [self.method_file, *([self.earlier / METHOD] if self.earlier else [])]
        return next((path for path in places if path.is_file()), None)

    def revision(self) -> str:
        return revision(self.sheet, self.method_file)

    def inputs(self) -> object:
        return self._with_revision(stamps(self.folder, self._listed))

    def method(self) -> Method:
        path = self.method_source
        make = partial(read_method, path) if path else Method
        method: Method = self.cached("method", path and content(path), make)
        return method

    def reading(self) -> dict[str, str | None]:
        study = StudySettings()
        with suppress(InputError):
            study = self.method().study
        return {key: self.options.get(key) or getattr(study, key) for key in READING}

    def sheet_reading(self) -> dict[str, str | None]:
        return {key: value for key, value in self.reading().items() if key != "time_unit"}

    def analyte_names(self) -> list[str]:
        with suppress(InputError):
            return [one.name for one in self.method().analytes]
        return []

    def grid(self) -> SheetGrid:
        if (saved := content(self.sheet)) is None:
            return draft_grid(self.sheet, draft_rows(self.exports or ()))
        path, names, reading = self.sheet, self.analyte_names(), self.sheet_reading()
        make = partial(read_grid, path, names, **reading)
        grid: SheetGrid = self.cached("grid", (saved, path, names, reading), make)
        return grid

    def looks(self, study: Study) -> list[Look]:
        looks: list[Look] = self.cached("looks", study, partial(review_order, study))
        return looks

    def path_of(self, file: str) -> Path:
        return self.moved.get(file) or locate(file, self.folder)

    def refresh(self, anyway: bool = False) -> object:
        """Begin again if an input has changed, and return the inputs."""
        with self.lock:
            if (inputs := self.inputs()) != self.begun or anyway:
                self.begun = inputs
                self.worker.start(self._update)
            return inputs

    def start_report(self) -> None:
        self.unwritten = None
        self.worker.start(self._write_report)

    def cached(self, name: str, key: object, make: Callable[[], object]) -> Any:
        if (kept := self._kept.get(name)) is None or not _is_same(kept[0], key):
            kept = self._kept[name] = key, make()
        return kept[1]

    def _with_revision(self, files: Mapping[Path, Stamp]) -> object:
        sheet = self.sheet
        return self.revision(), tuple(item for item in files.items() if item[0] != sheet)

    def _update(self, progress: Progress) -> None:
        inputs = self.begun
        try:
            inputs = self._read(progress)
            study = self._validated(progress, thorough=False) if self.sheet.exists() else None
            self.study, self.error = study, None
        except Exception as error:
            self.study, self.error = None, _noted(error)
        self.done, self.rounds = inputs, self.rounds + 1

    def _read(self, progress: Progress) -> object:
        reading = self.reading()
        self._known = self.cached("exports", reading, dict)
        read = partial(open_file, reading=reading, memory=self._memory)
        if not self.chosen:
            found = read_exports(stamps(self.folder), self._known, read, progress)
            sheets = [one.path for one in found if not (one.raw or one.error)]
            self.chosen = max(sheets, key=lambda path: path.stat().st_mtime, default=None)
        with suppress(InputError):  # validating says what is wrong with the sheet
            grid = self.grid()
            files = list(filter(None, (grid.text(n, "file") for n in range(1, len(grid.rows)))))
            self._listed = self.cached("listed", files, lambda: list(map(self.path_of, files)))
        wanted = stamps(self.folder, self._listed)
        exports = read_exports(wanted, self._known, read, progress)
        with self.lock:
            progress("Reading the files", 0, 0)
            sheet = self.sheet
            self.exports = [Export(e.path, e.stamp) if e.path == sheet else e for e in exports]
            self.read = self.begun = self._with_revision(wanted)
            return self.read

    def _validated(self, progress: Progress, thorough: bool) -> Study:
        from chromasn.tables.sample_sheet import read_sheet

        if self.study is None:  # a fault of the sheet need not wait for the compiler
            read_sheet(self.sheet, self.analyte_names(), **self.sheet_reading())
        await_kernels(progress)
        return validate(
            self.sheet,
            self.method(),
            thorough=thorough,
            progress=progress,
            moved=self.moved,
            memory=self._memory,
            workers=None,
            **self.options,
        )

    def _write_report(self, progress: Progress) -> None:
        """Into a new folder, since an earlier report may have been signed."""
        from chromasn.report.folder.writing import write_report

        try:
            inputs, folder = self.inputs(), free_name(self.folder / "report")
            job = partial(write_report, self._validated(progress, thorough=True), folder)
            progress("Writing the report", 0, 0)
            warnings = in_process(job, partial(progress, "Writing the report", 0, 0))
            self.report = Report(folder, inputs, warnings)
        except Cancelled:
            cause = "The work on the report was stopped, by Cancel or by a change to the study"
            self.unwritten = InputError(cause, "Write it again when you are ready")
        except Exception as error:
            self.unwritten = _noted(error)


def _is_same(one: object, other: object) -> bool:
    return one is other or (not isinstance(one, Study) and one == other)


def _noted(error: Exception) -> Exception:
    if not isinstance(error, InputError | OSError | MemoryError):
        logging.getLogger(__name__).error("A fault of chromasn's", exc_info=error)
    return error
