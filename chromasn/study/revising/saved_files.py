"""Saving a sheet or a method: whole, backed up, never over another's change, and undoably."""

from __future__ import annotations

import hashlib
import time
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.output import write_file

BACKUPS = "chromasn-backups"


class Conflict(InputError):
    """A file is no longer as it was when the change was made."""


@dataclass(frozen=True)
class Change:
    label: str
    path: Path
    before: bytes | None  # None where there was no file
    after: bytes | None


def content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None


def revision(*paths: Path) -> str:
    """A short text that differs whenever one of these files does."""
    state = repr([(str(path), content(path)) for path in paths])
    return hashlib.sha256(state.encode(errors="replace")).hexdigest()[:16]


class History:
    def __init__(self) -> None:
        self.done: list[Change] = []
        self.undone: list[Change] = []
        self._ours: dict[Path, bytes | None] = {}

    def save(self, change: Change) -> None:
        if change.after != change.before:
            self._replace(change.path, change.before, change.after)
            self.done.append(change)
            self.undone.clear()

    def undo(self) -> None:
        if self.done:
            self._replace(self.done[-1].path, self.done[-1].after, self.done[-1].before)
            self.undone.append(self.done.pop())

    def redo(self) -> None:
        if self.undone:
            self._replace(self.undone[-1].path, self.undone[-1].before, self.undone[-1].after)
            self.done.append(self.undone.pop())

    def _replace(self, path: Path, old: bytes | None, new: bytes | None) -> None:
        if content(path) != old:
            raise Conflict("It was changed elsewhere meanwhile", "Nothing was overwritten", path)
        if old is not None and self._ours.get(path) != old:
            _back_up(path, old)
        if new is None:
            path.unlink()
        else:
            write_file(path, new, overwrite=True)
        self._ours[path] = new


def _back_up(path: Path, old: bytes) -> None:
    stem = f"{path.stem} {time.strftime('%Y-%m-%d %H.%M.%S')}"
    names = (path.parent / BACKUPS / f"{stem}{f'-{n}' * (n > 1)}{path.suffix}" for n in count(1))
    write_file(next(name for name in names if not name.exists()), old)
