"""Output that appears whole or not at all, and CSV that is safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
import math
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.numbers import is_number
from chromasn.formats.source import FilePath
from chromasn.trace import Trace

FORMULA_STARTS = ("=", "+", "-", "@")
_ELSEWHERE = "Choose another name"


def check_target(path: FilePath, overwrite: bool, inputs: Iterable[FilePath] = ()) -> None:
    """Refuse to write over an input, or over earlier output unless told to."""
    target = Path(path)
    with _writing(target):
        if not target.exists():
            return
        if any(Path(given).exists() and target.samefile(given) for given in inputs):
            raise InputError("This is an input, and inputs are never changed", _ELSEWHERE, path)
        if not overwrite and not (target.is_dir() and not any(target.iterdir())):
            raise InputError("It exists already", f"{_ELSEWHERE}, or add --overwrite", path)


def write_file(path: FilePath, content: bytes | str, overwrite: bool = False) -> None:
    """Write a file, as UTF-8 if it is text. A failure leaves what was there before."""
    target = Path(path)
    with _writing(target):
        if target.exists() and not target.is_file():
            raise InputError("This is a folder or a device", "Give the name of a file", path)
        check_target(path, overwrite)
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = _draft_in(target.parent)
        try:
            draft.write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def whole_folder(path: FilePath, overwrite: bool = False) -> Iterator[Path]:
    """A folder to write in, whose contents appear at `path` only if all goes well.

    In a folder that exists, files of the same name are replaced and all others are kept.
    """
    target = Path(path)
    with _writing(target):
        if target.exists() and not target.is_dir():
            raise InputError("This is a file", "Give the name of a folder", path)
        check_target(path, overwrite)
        work = _draft_in(target if target.exists() else target.parent)
        (draft := work / "new").mkdir(parents=True)
        try:
            yield draft
            if target.exists():
                _merge(draft, target, work / "old")
            else:
                draft.rename(target)
        finally:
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
    return _inert_text(str(cell))


@lru_cache(1024)  # the rows of a batch repeat the same few texts
def _inert_text(text: str) -> str:
    # Where lists are separated by semicolons, Excel starts a new cell after each one.
    pieces = " ".join(text.replace("\t", " ").splitlines()).split(";")
    return ";".join(
        f"'{piece}"
        if piece.lstrip(' "').startswith(FORMULA_STARTS) and not is_number(piece)
        else piece
        for piece in pieces
    )


def _draft_in(folder: Path) -> Path:
    # Not tempfile, whose files only their owner may read.
    return folder / f".chromasn-{os.urandom(6).hex()}"


def _merge(draft: Path, target: Path, spare: Path) -> None:
    """Move files in one by one, as Windows cannot replace a folder. Undo it if one is locked."""
    spare.mkdir()
    moves: list[tuple[Path, Path]] = []
    try:
        for number, new in enumerate(sorted(p for p in draft.rglob("*") if p.is_file())):
            place = target / new.relative_to(draft)
            place.parent.mkdir(parents=True, exist_ok=True)
            if place.is_file():
                moves.append((place.rename(spare / str(number)), place))
            moves.append((new.rename(place), new))
    except BaseException:
        for moved, home in reversed(moves):
            with suppress(OSError):
                moved.rename(home)
        raise


@contextmanager
def _writing(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"It cannot be written ({error.strerror or error})",
            "Close it in any other program, and check the name, the permissions and the free space",
            target,
        ) from error
