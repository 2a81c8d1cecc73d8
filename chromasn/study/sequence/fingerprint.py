"""The checksum of an input, which may be a folder."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Collection
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import partial
from itertools import combinations
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.source import load, naming
from chromasn.study.memory import Memory

TICK = 2  # seconds: the coarsest clock of a file system, that of FAT
# What Windows and macOS leave in a folder that is only looked at or copied.
LITTER = "*thumbs.db", "desktop.ini", ".ds_store", "._*", "*zone.identifier"


def fingerprint(path: Path) -> str:
    """A file's SHA-256. A folder's is that of its files' names and SHA-256s, in order of name."""
    return _folder_sum(path, ()) if path.is_dir() else _file_sum(path)


def checksum(path: Path, memory: Memory) -> str | None:
    """The fingerprint, taken anew if the file may have changed; None if it cannot be read."""
    with suppress(InputError, OSError, ValueError):
        files = sorted(path.rglob("*")) if path.is_dir() else [path]
        states = [file.stat() for file in files]
        stamps = [(one.st_size, one.st_mtime_ns, one.st_ctime_ns, one.st_ino) for one in states]
        # Until its clock has ticked, a file can be written again and keep its stamp.
        is_fresh = any(abs(time.time() - one.st_mtime) < TICK for one in states)
        inputs = object() if is_fresh else (files, stamps)
        return memory.recall(("checksum", path), inputs, partial(fingerprint, path))
    return None


def has_fingerprint(path: Path, sha256: str) -> bool:
    """Release 1.0.0 counted the litter too, of whichever kinds were there at the time."""
    if fingerprint(path) == sha256:
        return True
    present = {_litter(file) for file in path.rglob("*")} - {""}
    choices = (kinds for n in range(len(present)) for kinds in combinations(present, n + 1))
    return any(_folder_sum(path, kinds) == sha256 for kinds in choices)


def _file_sum(path: Path) -> str:
    with naming(path):
        return hashlib.sha256(load(path)).hexdigest()


def _folder_sum(folder: Path, litter: Collection[str]) -> str:
    files = {
        file.relative_to(folder).as_posix(): file
        for file in folder.rglob("*")
        if _litter(file) in ("", *litter) and file.is_file() and file.stat().st_size
    }
    lines = (f"{_file_sum(files[name])}  {name}\n" for name in sorted(files))
    return hashlib.sha256("".join(lines).encode(errors="replace")).hexdigest()


def _litter(file: Path) -> str:
    return next((kind for kind in LITTER if fnmatchcase(file.name.lower(), kind)), "")
