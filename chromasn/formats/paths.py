"""File names as people type them in a sheet."""

from __future__ import annotations

import os
import unicodedata
from pathlib import Path, PureWindowsPath

# A sequence table names the data system's own files, while the folder holds their exports.
NATIVE_SUFFIXES = (".lcd", ".gcd", ".qgd", ".d", ".dx", ".dat", ".raw", ".wiff", ".rslt")


def locate(typed: str, folder: Path) -> Path:
    """The file that `typed` names, from `folder`. It may have been typed on another machine.

    Backslashes, the wrong letter case and a missing suffix are forgiven. An absolute path that does
    not exist is sought under `folder` by its ending, the longest first, as when a study has moved.
    """
    found = candidates(typed, folder)
    return found[0] if len(found) == 1 else folder / _plain(typed)


def candidates(typed: str, folder: Path) -> list[Path]:
    """The file of that name; else those that have it but for their suffix."""
    direct, path = folder / _plain(typed), PureWindowsPath(_plain(typed))
    if os.path.exists(direct):  # noqa: PTH110 (Path.exists raises at a name that is too long)
        return [direct]
    starts = range(1, len(path.parts)) if path.anchor else [0]
    if found := next(filter(None, (_in_any_case(folder, path.parts[n:]) for n in starts)), None):
        return [found]
    stems = {path.name, path.stem if path.suffix.lower() in NATIVE_SUFFIXES else path.name}
    folders = [direct.parent, *(_in_any_case(folder, path.parts[n:-1]) for n in starts)]
    namesakes = (_with_stem(one, set(map(_fold, stems))) for one in folders if one)
    return next(filter(None, namesakes), [])


def _plain(typed: str) -> str:
    return typed.strip().strip('"').replace("\\", "/")


def _with_stem(folder: Path, stems: set[str]) -> list[Path]:
    try:
        return sorted(entry for entry in folder.iterdir() if _fold(entry.stem) in stems)
    except (OSError, ValueError):
        return []


def _in_any_case(folder: Path, parts: tuple[str, ...]) -> Path | None:
    for part in parts:
        try:
            names = [entry.name for entry in folder.iterdir()]
        except (OSError, ValueError):
            return None
        same = [part] if part in (*names, "..") else [n for n in names if _fold(n) == _fold(part)]
        if len(same) != 1:
            return None
        folder /= same[0]
    return folder


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()
