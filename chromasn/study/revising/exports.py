"""The files of a study's folder, each read once for as long as it stays the same."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from stat import S_ISDIR

from chromasn.errors import InputError
from chromasn.formats import RawFile
from chromasn.formats.metadata import injected_at
from chromasn.formats.source import is_run
from chromasn.study.sequence.raw_files import Progress
from chromasn.tables.sheet_template import is_sheet, natural
from chromasn.trace import Trace

Stamp = tuple[int, int]  # size and time of change
DRAFT_HEADINGS = ("file", "amount", "unit", "role", "channel", "exclude", "note")
LONGEST_SHEET = 1000  # rows, of one that also reads as a trace
_NO_EXPORT = re.compile(r"^(\.|~\$)|^(desktop\.ini|thumbs\.db)$|\.toml$", re.IGNORECASE)


@dataclass(frozen=True)
class Export:
    """One that can be read has `raw`; one that cannot has `error`; a sheet has neither."""

    path: Path
    stamp: Stamp
    raw: RawFile | None = None
    error: InputError | None = None

    @property
    def traces(self) -> list[Trace]:
        return self.raw.traces if self.raw else []

    @property
    def sample_name(self) -> str:
        return str(self.traces[0].metadata.get("sample_name", "")) if self.raw else ""


def stamps(folder: Path, more: Iterable[Path] = ()) -> dict[Path, Stamp]:
    """Of the folder's files in natural order, less the hidden ones and methods; then of `more`."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 (the page asks every second, and paths are slow)
    except OSError as error:
        cause = f"The folder cannot be opened ({error.strerror})"
        raise InputError(cause, "Check its name and that you may read it", folder) from error
    found = {}
    for path in dict.fromkeys([*_shown(folder, tuple(names)), *more]):
        with suppress(OSError, ValueError):  # gone since it was listed, or no name of a file
            states = [path.stat()]
            if S_ISDIR(states[0].st_mode):
                if not is_run(path):
                    continue
                states = [one.stat() for one in path.iterdir()]
            found[path] = sum(s.st_size for s in states), sum(s.st_mtime_ns for s in states)
    return found


@lru_cache(2)
def _shown(folder: Path, names: tuple[str, ...]) -> list[Path]:
    wanted = (name for name in names if not _NO_EXPORT.search(name))
    return sorted((folder / name for name in wanted), key=natural)


def read_exports(
    wanted: Mapping[Path, Stamp],
    known: dict[Path, Export],
    read: Callable[[Path], RawFile],
    progress: Progress,
) -> list[Export]:
    """What is read goes into `known` at once, so that a cancelled reading is not lost."""
    for done, (path, stamp) in enumerate(wanted.items()):
        if path not in known or known[path].stamp != stamp:
            progress("Reading the files", done, len(wanted))
            known[path] = _export(path, stamp, read)
    return [known[path] for path in wanted]


def _export(path: Path, stamp: Stamp, read: Callable[[Path], RawFile]) -> Export:
    """It is read as a trace first: to rule out that it is a sheet takes far longer."""
    try:
        export = Export(path, stamp, read(path))
    except InputError as error:
        export = Export(path, stamp, error=error)
    is_long = any(trace.time.size > LONGEST_SHEET for trace in export.traces)
    with suppress(OSError):  # gone meanwhile, or locked
        return export if is_long or not is_sheet(path) else Export(path, stamp)
    return export


def injections_among(exports: Sequence[Export]) -> list[Export]:
    """In the order of injection if all record it. Damaged ones are kept, but not other kinds."""
    read = [one for one in exports if one.raw]
    times = {one.path: injected_at(one.traces[0]) for one in read}
    if None not in times.values():
        read.sort(key=lambda one: times[one.path] or 0)
    suffixes = {one.path.suffix.lower() for one in read}
    return read + [one for one in exports if one.error and one.path.suffix.lower() in suffixes]


def new_row(export: Export) -> dict[str, str]:
    """A damaged injection must neither stop the study nor drop out of it unseen."""
    reason = f"Cannot be read: {export.error.cause}" if export.error else ""
    return {"file": export.path.name, "exclude": reason}


def draft_rows(exports: Sequence[Export]) -> list[Sequence[str]]:
    several = any(len(one.traces) > 1 for one in exports)
    headings = [heading for heading in DRAFT_HEADINGS if several or heading != "channel"]
    rows = map(new_row, injections_among(exports))
    return [headings, *([row.get(heading, "") for heading in headings] for row in rows)]
