"""A file that is being read: its bytes, its text, and what the user said about it."""

from __future__ import annotations

import io
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.encoding import decode
from chromasn.formats.size_limits import MOST_BYTES, MOST_MEMBERS, MOST_POINTS, within
from chromasn.formats.spectra import Spectra

FilePath = str | PathLike[str]
HEAD_CHARACTERS = 16384  # formats are recognised by this much of their text


@dataclass(frozen=True)
class Source:
    """One input. `time_unit`, `decimal` and `encoding` settle what the file leaves open."""

    path: Path
    data: bytes
    time_unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    spectra: list[Spectra] = field(default_factory=list)  # a reader adds those that it finds

    @cached_property
    def text(self) -> str:
        if len(self.data) > MOST_POINTS:
            within(_lines_of_data(self.data), MOST_POINTS, "lines of data")
        return decode(self.data, self.encoding)

    @cached_property
    def head(self) -> str:
        return self.text[:HEAD_CHARACTERS].lstrip()

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def members(self) -> list[str]:
        """The names in a ZIP archive of a size that can be unpacked; none for any other file."""
        if not self.data.startswith(b"PK\x03\x04"):
            return []
        import zipfile

        within(self.data.count(b"PK\x01\x02"), MOST_MEMBERS, "files in the archive")
        with damaged("archive"), zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            members = archive.infolist()
        within(sum(member.file_size for member in members), MOST_BYTES, "bytes once unpacked")
        return [member.filename for member in members]


def _lines_of_data(data: bytes) -> int:
    """The lines, less the headings and footers, counted before anything is decoded."""
    edges = data[:HEAD_CHARACTERS].splitlines() + data[-HEAD_CHARACTERS:].splitlines()[1:]
    spare = sum(not re.match(rb"\W*\d", line) for line in edges)
    return (data.count(b"\n") or data.count(b"\r")) - spare


def load(path: FilePath) -> bytes:
    """The bytes of a local file."""
    if "://" in str(path):
        raise InputError("This is a network address", "Download the file and give its path")
    file = Path(path)
    try:
        about = file.stat()
        if stat.S_ISDIR(about.st_mode):
            raise InputError(
                "This is a folder, and not an Agilent run with .ch files", "Name a file in it"
            )
        if not stat.S_ISREG(about.st_mode):  # reading a pipe or a device may never end
            raise InputError("This is not an ordinary file", "Save the data to a file first")
        within(about.st_size, MOST_BYTES, "bytes")
        data = file.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("There is no such file", "Check the name and the folder") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"The file cannot be opened ({getattr(error, 'strerror', error)})",
            "Close it in any other program, and check that you may read it",
        ) from error
    if not data:
        raise InputError("The file is empty", "Export or save it again")
    return data


def unpacked(data: bytes) -> bytes:
    """What a gzip file holds; any other as it is."""
    if not data.startswith(b"\x1f\x8b\x08"):
        return data
    import gzip

    with damaged("gzip file"), gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        within(file.seek(MOST_BYTES + 1), MOST_BYTES, "bytes once unpacked")  # keeps nothing
        file.seek(0)
        if not (data := file.read()):
            raise InputError("The file is empty", "Export or save it again")
    return data


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file in any encoding, with "\\n" for every line end."""
    with naming(path):
        return decode(load(path), encoding)


def is_run(path: FilePath) -> bool:
    """Whether `path` holds one injection: any file, or a .D or .raw folder."""
    run = Path(path)
    try:
        return run.suffix.lower() in (".d", ".raw") if run.is_dir() else run.exists()
    except (OSError, ValueError):
        return False


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name in any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise error.in_file(path) from error.__cause__


@contextmanager
def damaged(kind: str) -> Iterator[None]:
    """Around another library's parser, which may raise anything at a damaged file."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust code is not an Exception
        raise InputError(
            f"The {kind} is cut short or damaged", "Copy or export it again"
        ) from error
