"""A record of the files that are finished, from which an interrupted run goes on.

It is JSON, one document a line: first the settings, then each file with what it gave. Lines are
only ever added, so a kill can spoil none but the last.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from stat import S_ISDIR
from typing import Any

from chromasn.errors import InputError

FORMAT_VERSION = 1
AFRESH = "start afresh with --overwrite in place of --resume"

Stamp = list[list[int]]


def stamp(run: str) -> Stamp:
    """The size and the time of a run's file or files, which tell whether it has changed."""
    with suppress(OSError, ValueError):
        whole = os.stat(run)  # noqa: PTH116 (a Path takes longer to make than this)
        parts = map(Path.stat, sorted(Path(run).iterdir())) if S_ISDIR(whole.st_mode) else [whole]
        return [[about.st_size, about.st_mtime_ns] for about in parts]
    return []


class Journal:
    def __init__(self, path: Path, settings: Mapping[str, str], resume: bool) -> None:
        self._places: dict[str, int] = {}  # of the entries that still hold
        self.entries = 0
        kept = self._read(path, settings) if resume and path.exists() else 0
        self._file = path.open("a+b")
        self._file.truncate(kept)
        if not kept:
            self._append({"format_version": FORMAT_VERSION, "settings": settings})

    def __contains__(self, run: str) -> bool:
        return run in self._places

    def __getitem__(self, run: str) -> Any:
        self._file.seek(self._places[run])
        return json.loads(self._file.readline())["result"]

    def add(self, run: str, as_read: Stamp, result: Any) -> None:
        self._append({"run": run, "stamp": as_read, "result": result})
        self.entries += 1

    def close(self) -> None:
        self._file.close()

    def _append(self, entry: Mapping[str, Any]) -> None:
        self._file.seek(0, 2)
        self._file.write(json.dumps(entry).encode() + b"\n")
        self._file.flush()

    def _read(self, path: Path, settings: Mapping[str, str]) -> int:
        """Note the sound entries, and return the number of bytes up to the first that is not."""
        place = 0
        with path.open("rb") as lines, suppress(json.JSONDecodeError, UnicodeError, KeyError):
            for line in lines:
                if not (line.endswith(b"\n") and isinstance(entry := json.loads(line), dict)):
                    break
                if not place:
                    _check(entry, settings, path)
                elif entry["stamp"] == stamp(entry["run"]):
                    self._places[entry["run"]] = place
                self.entries += bool(place)
                place += len(line)
        return place


def _check(head: Mapping[str, Any], settings: Mapping[str, str], path: Path) -> None:
    if head["format_version"] != FORMAT_VERSION:
        raise InputError("A newer chromasn wrote this", f"Resume with that one, or {AFRESH}", path)
    if changed := [name for name in settings if head["settings"].get(name) != settings[name]]:
        raise InputError(
            f"The run was begun with a different {' and '.join(changed)}",
            f"Repeat it as it was, or {AFRESH}",
            path,
        )
