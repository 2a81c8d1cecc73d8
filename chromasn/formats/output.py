"""Output that appears whole or not at all, and CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import math
import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats import swapping
from chromasn.formats.numbers import is_number
from chromasn.formats.source import FilePath
from chromasn.trace import Trace

FORMULA_STARTS = ("=", "+", "-", "@")
_OTHER = "Choose another name"


def check_target(path: FilePath, overwrite: bool, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse, before any work is done, a name that must not or cannot be written."""
    _check([Path(path)], overwrite, inputs)


def check_folder(
    folder: Path, names: Iterable[str], overwrite: bool, inputs: Iterable[FilePath] = ()
) -> None:
    """The same for several files in one folder."""
    if folder.is_file():
        raise InputError("This is a file", "Give the name of a folder", folder)
    with _writing(folder):
        swapping.recover(folder)
    _check([folder / name for name in names], overwrite, inputs)


def write_file(path: FilePath, content: bytes | str, overwrite: bool = False) -> None:
    """Write a file, as UTF-8 if it is text. A failure leaves what was there before."""
    target = Path(path)
    with _writing(target):
        if target.exists() and not target.is_file():
            raise InputError("This is a folder or a device", "Give the name of a file", path)
        _check_free(target, overwrite)
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = swapping.draft_in(target.parent)
        try:
            draft.write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
            swapping.move(draft, target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def whole_folder(
    path: FilePath, overwrite: bool = False, *, stale: Collection[str] = ()
) -> Iterator[Path]:
    """A folder to write in, whose contents appear at `path` only if all goes well.

    In a folder that exists, files of the same name are replaced, the `stale` are removed, and all
    others are kept.
    """
    target = Path(path)
    with _writing(target):
        if target.exists() and not target.is_dir():
            raise InputError("This is a file", "Give the name of a folder", path)
        swapping.recover(target)
        _check_free(target, overwrite)
        work = swapping.draft_in(target if target.exists() else target.parent)
        (draft := work / swapping.NEW).mkdir(parents=True)
        try:
            yield draft
            try:
                swapping.install(work, target, stale)
            except OSError as error:
                kept = f"The new files are kept in {_keep(draft, target)}"
                raise _unwritable(error, target, kept) from error
        finally:
            if not swapping.is_halfway(work):
                shutil.rmtree(work, ignore_errors=True)


def csv_text(headings: Sequence[str], rows: Iterable[Sequence[object]], end: str = "\n") -> str:
    """A CSV table. None is an empty cell, and no text can be taken for a formula."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator=end)
    writer.writerow(map(_inert, headings))
    writer.writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def csv_bytes(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """The same as a file. Without the byte-order mark, Excel garbles µ and every accent."""
    return csv_text(headings, rows, "\r\n").encode("utf-8-sig", errors="replace")


def trace_csv(trace: Trace) -> bytes:
    """A trace as two columns, with every digit and with the units in the headings."""
    signal = (trace.channel or "Signal") + f" ({trace.unit})" * bool(trace.unit)
    x_unit = trace.metadata.get("x_unit")
    rows = zip(trace.time.tolist(), trace.signal.tolist(), strict=True)
    return csv_bytes([f"Volume ({x_unit})" if x_unit else "Time (min)", signal], rows)


def _inert(cell: object) -> object:
    if isinstance(cell, float):
        return float(cell) if math.isfinite(cell) else None
    if cell is None or isinstance(cell, int):
        return cell
    return inert_text(str(cell))


@lru_cache(1024)  # the rows of a batch repeat the same few texts
def inert_text(text: str) -> str:
    # Where lists are separated by semicolons, Excel starts a new cell after each one.
    pieces = " ".join(text.replace("\t", " ").splitlines()).split(";")
    return ";".join(
        f"'{piece}"
        if piece.lstrip(' "').startswith(FORMULA_STARTS) and not is_number(piece)
        else piece
        for piece in pieces
    )


def _check(targets: Sequence[Path], overwrite: bool, inputs: Iterable[FilePath]) -> None:
    with _writing(targets[0].parent):
        taken = [target for target in targets if target.exists()]
        sources = [source for source in map(Path, inputs if taken else ()) if source.exists()]
        for target in taken:  # an input comes first, since no flag would help with that
            if any(_is_same(target, source) for source in sources):
                raise InputError("This is an input, and inputs are never changed", _OTHER, target)
        for target in taken:
            _check_free(target, overwrite)
        for target in filter(Path.is_file, taken):
            with _writing(target):
                swapping.check_unlocked(target)
    place = next((p for p in (targets[0], *targets[0].parents) if os.path.lexists(p)), Path())
    place = place.parent if place in taken and not place.is_dir() else place
    with _writing(place):
        # Only trying tells: on Windows and network drives, the permissions may say otherwise.
        (trial := swapping.draft_in(place)).touch()
    with suppress(OSError):
        trial.unlink()


def _check_free(target: Path, overwrite: bool) -> None:
    if not overwrite and target.exists() and not (target.is_dir() and not any(target.iterdir())):
        raise InputError("It exists already", f"{_OTHER}, or add --overwrite", target)


def _is_same(one: Path, other: Path) -> bool:
    """Some network drives give every file the same number, most often 0."""
    first, second = (
        (s.st_dev, s.st_ino, s.st_size, s.st_mtime) for s in (one.stat(), other.stat())
    )
    if first != second or first[1]:
        return first == second
    return str(one.resolve()).casefold() == str(other.resolve()).casefold()


def _keep(draft: Path, target: Path) -> Path:
    """Copy finished work that cannot take its place to a name beside it, or else inside it."""
    whole = target.resolve()
    with suppress(OSError):
        beside = whole.parent / f"{whole.name}-new"
        return Path(shutil.copytree(draft, swapping.free_name(beside)))
    return Path(shutil.copytree(draft, swapping.free_name(whole / "new")))


@contextmanager
def _writing(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _unwritable(error, target) from error


def _unwritable(error: OSError, target: Path, more: str = "") -> InputError:
    """It names the very file that was refused, unless that is a draft."""
    named = (os.fsdecode(name) for name in (error.filename, error.filename2) if name)
    remedy = "Close it in any other program, and check the name, the permissions and the free space"
    return InputError(
        f"It cannot be written ({error.strerror or error})",
        ". ".join(filter(None, (remedy, more))),
        next((name for name in named if swapping.DRAFT not in name), target),
    )
