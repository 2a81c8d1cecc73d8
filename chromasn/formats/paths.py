"""File names as people type them in a sheet."""

from __future__ import annotations

import os
import unicodedata
from pathlib import Path, PureWindowsPath


def locate(typed: str, folder: Path) -> Path:
    """The file that `typed` names, from `folder`. It may have been typed on another machine.

    Backslashes and the wrong letter case are forgiven. An absolute path that does not exist is
    sought under `folder` by its ending, the longest first, as when a study has been moved.
    """
    typed = typed.strip().strip('"')
    direct = folder / typed.replace("\\", "/")
    if os.path.exists(direct):  # noqa: PTH110 (Path.exists raises at a name that is too long)
        return direct
    path = PureWindowsPath(typed)
    starts = range(1, len(path.parts)) if path.anchor else [0]
    found = (_in_any_case(folder, path.parts[start:]) for start in starts)
    return next(filter(None, found), direct)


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
