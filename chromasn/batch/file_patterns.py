"""Which files are meant by names, folders and patterns. Windows expands no pattern for us."""

from __future__ import annotations

import codecs
import glob
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.source import FilePath, is_run

# Only what is surely no chromatogram is passed over. A damaged run must be tried, and reported.
# fmt: off
DOCUMENTS = {
    ".bat", ".bmp", ".db", ".doc", ".docx", ".htm", ".html", ".ini", ".jpeg", ".jpg", ".journal",
    ".lnk", ".log", ".md", ".pdf", ".png", ".ppt", ".pptx", ".py", ".svg", ".toml",
}
# fmt: on
OUR_OUTPUT = (b"file,sample_name,channel,peak,", b'{"format_version"')  # how it begins


@dataclass
class Found:
    """The runs in the order given, each once, and what lay among them that is no run."""

    runs: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)


def find_runs(names: Iterable[FilePath]) -> Found:
    """A folder stands for all the runs in it and below it, in natural order."""
    found = Found()
    for name in (os.fspath(name) for name in names):
        if is_run(name) or not (_is_folder(name) or "*" in name or "?" in name):
            found.runs.append(name)  # a missing file is reported in its turn
            continue
        before = len(found.runs)
        if _is_folder(name):
            _search(Path(name), found)
        else:
            _take(_matches(name), found)
        if len(found.runs) == before:
            raise InputError("No chromatogram was found here", "Check the name and folder", name)
    found.runs = list(dict.fromkeys(found.runs))
    return found


def _is_folder(name: FilePath) -> bool:
    return bool(name) and os.path.isdir(name)  # noqa: PTH112 (Path's raises at a long name)


def _matches(pattern: str) -> list[Path]:
    """Only * and ? are wild, for brackets are common in names."""
    literal = os.path.expanduser(pattern).replace("[", "[[]")  # noqa: PTH111
    paths = {Path(match) for match in glob.iglob(literal, recursive=True)}  # noqa: PTH207
    return [path for path in paths if paths.isdisjoint(path.parents)]


def _search(folder: Path, found: Found) -> None:
    try:
        entries = list(folder.iterdir())
    except OSError as error:
        cause = f"The folder cannot be opened ({error.strerror})"
        raise InputError(cause, "Check that you may read it", folder) from error
    _take(entries, found)


def _take(paths: list[Path], found: Found) -> None:
    from chromasn.tables.sheet_template import natural

    for path in sorted(paths, key=lambda path: (natural(path.parent), path.parent, natural(path))):
        if path.name.startswith((".", "~$")):  # hidden, or Excel's lock
            continue
        if not _is_folder(path):
            (found.passed_over if _is_document(path) else found.runs).append(str(path))
        elif is_run(path):
            found.runs.append(str(path))
        elif path.is_symlink() or _is_document(path / "results.json"):  # a loop, or a report
            found.passed_over.append(str(path))
        else:
            _search(path, found)


def _is_document(path: Path) -> bool:
    from chromasn.tables.sheet_template import SHEET_SUFFIXES, is_sheet

    if path.suffix.lower() not in (*SHEET_SUFFIXES, ".json") or not path.is_file():
        return path.suffix.lower() in DOCUMENTS
    try:
        with path.open("rb") as file:
            start = file.read(200).removeprefix(codecs.BOM_UTF8)
    except OSError:
        return False
    may_be_sheet = "sheet" in path.stem.lower() or b"file" in start.lower()
    return b"".join(start.split()).startswith(OUR_OUTPUT) or (may_be_sheet and is_sheet(path))
