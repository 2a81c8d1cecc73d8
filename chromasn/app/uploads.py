"""Files that are dropped on the page. They stay inside the study's folder, and replace nothing."""

from __future__ import annotations

import filecmp
import os
import re
from collections.abc import AsyncIterator
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats import size_limits, swapping

MOST_FOLDERS = 4  # above a file: a study's days, and a run's own folders
LONGEST_NAME = 200
# What Windows forbids, or reads as a device or a stream. Hidden files are no exports.
_UNFIT = re.compile(
    r'[<>:"\\|?*\x00-\x1f]|^\.|[. ]$|^$|^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)', re.I
)


def destination(folder: Path, name: str, size: int) -> Path:
    size_limits.within(size, size_limits.MOST_BYTES, "bytes")
    parts = name.split("/")
    is_fit = len(parts) <= MOST_FOLDERS + 1 and len(name) <= LONGEST_NAME
    if not is_fit or any(map(_UNFIT.search, parts)):
        raise InputError(f"A file cannot be saved under the name '{name[:80]}'", "Rename it")
    if not (target := folder.joinpath(*parts)).resolve().is_relative_to(folder.resolve()):
        raise InputError(f"'{name}' would lie outside the study's folder", "Rename it")
    return target


async def receive(target: Path, chunks: AsyncIterator[bytes]) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = swapping.draft_in(target.parent)
    try:
        with draft.open("xb") as file:
            async for chunk in chunks:
                size_limits.within(file.tell() + len(chunk), size_limits.MOST_BYTES, "bytes")
                file.write(chunk)
        if not os.path.lexists(target):
            swapping.move(draft, target)
        elif not filecmp.cmp(draft, target, shallow=False):
            raise InputError("The folder has another file of this name", "Rename one", target)
    finally:
        draft.unlink(missing_ok=True)
