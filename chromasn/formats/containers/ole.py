"""OLE compound files, through olefile: a file system inside a file."""

from __future__ import annotations

import io
import struct

from chromasn.formats.size_limits import MOST_MEMBERS, within

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
FIRST_MARK = 0xFFFFFFFB  # from here on, a number is no sector but a mark such as "free"
SPARE_TABLE_SECTORS = 109  # the header has room to list so many


def has_entry(data: bytes, *names: str) -> bool:
    """Whether `data` is an OLE file whose directory has one of these names."""
    entries = (f"{name}\0".encode("utf-16-le") for name in names)
    return data.startswith(SIGNATURE) and any(entry in data for entry in entries)


class Streams:
    """A file's streams by path. olefile trusts stated sizes, so each is held against the file's."""

    def __init__(self, data: bytes) -> None:
        import olefile

        self._size = len(data)
        shift, small_shift, tables, small_tables = struct.unpack_from("<30x2H10xI16xI", data)
        if shift not in (9, 12) or small_shift != 6:
            raise ValueError("no such size of sector")
        sectors, listed_in_one = len(data) >> shift, 1 << shift - 2
        if tables > sectors // listed_in_one + SPARE_TABLE_SECTORS or small_tables > sectors:
            raise ValueError("the tables of sectors are larger than the file")
        self._file = olefile.OleFileIO(io.BytesIO(data))
        self._check(self._file.root.size)
        # olefile passes over the entries that a cut has taken, and channels would go with them.
        lost = any("out of range" in str(issue) for _, issue in self._file.parsing_issues)
        if lost or any(len(self._file.fat) <= sector < FIRST_MARK for sector in self._file.fat):
            raise ValueError("the file refers to sectors beyond its end")
        self.paths: list[str] = ["/".join(parts) for parts in self._file.listdir()]
        within(len(self.paths), MOST_MEMBERS, "streams")
        self._spent = 0

    def read(self, path: str) -> bytes:
        """The stream's bytes; none if there is no such stream."""
        if path not in self.paths or not (size := self._file.get_size(path)):
            return b""
        self._spent += size  # streams that share their sectors could multiply a small file
        self._check(self._spent)
        data: bytes = self._file.openstream(path).read()
        if len(data) != size:
            raise ValueError("a stream is cut short")
        return data

    def _check(self, size: int) -> None:
        if size > self._size:
            raise ValueError("the streams are larger than the file")
