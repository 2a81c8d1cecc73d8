"""Putting a finished draft in the place of earlier output, despite locks and interruptions."""

from __future__ import annotations

import os
import shutil
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from itertools import count
from pathlib import Path

DRAFT = ".chromasn-"
PAUSES = 0.02, 0.05, 0.1, 0.3, 0.5, 1  # seconds; a virus scanner holds a new file for about one
# In a work folder: the draft, the files that are making way for it, and those once all have.
NEW, LEAVING, LEFT = "new", "leaving", "left"


def draft_in(folder: Path) -> Path:
    # Not tempfile, whose files only their owner may read.
    return folder / f"{DRAFT}{os.urandom(6).hex()}"


def free_name(path: Path) -> Path:
    """`path`, with -2, -3 and so on after it if it is taken."""
    names = (path.with_name(path.name + f"-{n}" * (n > 1)) for n in count(1))
    return next(name for name in names if not name.exists())


def move(source: Path, target: Path) -> None:
    """Rename, and be patient: Windows refuses while any program has either one open."""
    for pause in PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def check_unlocked(file: Path) -> None:
    move(file, file)  # changes nothing, but is refused as any other rename would be


def install(work: Path, target: Path, stale: Collection[str]) -> None:
    """Move the draft in `work` to `target`, where all but its namesakes and the `stale` stay."""
    draft = work / NEW
    if not target.exists():
        move(draft, target)
        return
    names = sorted({*stale, *(path.name for path in draft.iterdir())})
    replaced = [name for name in names if (target / name).is_file()]
    for name in replaced:
        check_unlocked(target / name)
    if not (replaced and _swap_folders(work, target.resolve(), replaced)):
        _swap_files(work, target, replaced)


def _swap_folders(work: Path, target: Path, replaced: Collection[str]) -> bool:
    """All at once. Not where the folder is in use, or its other contents cannot be linked to."""
    draft, beside = work / NEW, draft_in(target.parent)
    others = [path for path in target.iterdir() if path.name not in (*replaced, work.name)]
    if target == Path.cwd().resolve() or any(p.is_dir() or p.is_symlink() for p in others):
        return False
    linked: list[Path] = []
    try:
        for path in others:
            (draft / path.name).hardlink_to(path)
            linked.append(draft / path.name)
        shutil.copymode(target, draft)
        draft.rename(beside)
        old = _exchange(beside, target)
    except BaseException as error:
        if work.exists():  # still in the target, so nothing was exchanged
            if beside.exists():
                move(beside, draft)
            for link in linked:
                link.unlink()
        if isinstance(error, OSError):
            return False
        raise
    shutil.rmtree(old / work.name, ignore_errors=True)
    with suppress(OSError):  # by name, to spare whatever was saved there in the meantime
        for name in (*replaced, *(path.name for path in others)):
            (old / name).unlink()
        _move_all(old, target)
    return True


def _exchange(new: Path, target: Path) -> Path:
    """Put one folder in another's place, and return where the other now is."""
    if sys.platform != "win32":
        import ctypes

        library, swap, here = ctypes.CDLL(None), 2, -100  # RENAME_EXCHANGE or _SWAP; AT_FDCWD
        one, other = os.fsencode(new), os.fsencode(target)
        if hasattr(library, "renameat2") and not library.renameat2(here, one, here, other, swap):
            return new
        if hasattr(library, "renamex_np") and not library.renamex_np(one, other, swap):
            return new
    # Windows has no such call. Between these two steps the old folder is whole, and in view.
    old = free_name(target.with_name(f"{target.name}-old"))
    try:
        target.rename(old)
        move(new, target)
    finally:
        if not target.exists():
            move(old, target)
    return old


def _swap_files(work: Path, target: Path, replaced: Collection[str]) -> None:
    """All the old files go before any new one comes, so that the two never mix."""
    draft, leaving, left = work / NEW, work / LEAVING, work / LEFT
    names = sorted(path.name for path in draft.iterdir())
    leaving.mkdir()
    try:
        for name in replaced:
            move(target / name, leaving / name)
        move(leaving, left)
        for name in names:
            move(draft / name, target / name)
    except BaseException:
        if left.exists():
            for name in names:
                if not (draft / name).exists():
                    move(target / name, draft / name)
            move(left, leaving)
        _move_all(leaving, target)
        raise
    shutil.rmtree(left, ignore_errors=True)


def is_halfway(work: Path) -> bool:
    """Whether a swap file by file has stopped, so that `work` holds files that are needed."""
    return (work / LEAVING).exists() or (work / LEFT).exists()


def recover(target: Path) -> None:
    """After a kill: bring the old files back, or the other new ones in if the old had left."""
    for work in filter(is_halfway, list(target.glob(f"{DRAFT}*"))):
        _move_all(work / (NEW if (work / LEFT).exists() else LEAVING), target)
        shutil.rmtree(work, ignore_errors=True)


def _move_all(folder: Path, target: Path) -> None:
    if folder.exists():
        for path in list(folder.iterdir()):
            move(path, target / path.name)
        folder.rmdir()
