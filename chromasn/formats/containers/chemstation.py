"""The header that Agilent's .ch, .uv and .ms files share."""

from __future__ import annotations

from typing import Any

from chromasn.formats.containers.stored_text import stored_text
from chromasn.formats.metadata import details

COUNT_AT, TIMES_AT = 0x116, 0x11A


class FileHeader:
    """A file starts with its version. From version 100 on, its texts are UTF-16 and lie further."""

    def __init__(self, data: bytes, encoding: str | None = None) -> None:
        self.data, self.encoding = data, encoding
        self.version = version_of(data)
        self.wide = self.version > 100

    def text(self, narrow_at: int, wide_at: int) -> str:
        if not self.wide:
            end = narrow_at + 1 + self.data[narrow_at]
            return stored_text(self.data[narrow_at + 1 : end], self.encoding)
        raw = self.data[wide_at + 1 : wide_at + 1 + 2 * self.data[wide_at]]
        return raw.decode("utf-16-le", "replace").strip()

    @property
    def is_openlab(self) -> bool:
        return self.text(0x4, 0x15B).startswith("OL")

    def details(self) -> dict[str, Any]:
        return details(self.text(0x18, 0x35A), self.text(0xB2, 0x957))


def version_of(data: bytes) -> int:
    """The version, or 0 if this is no such file."""
    digits = data[1 : 1 + data[0]] if data[:1] in (b"\1", b"\2", b"\3") else b""
    return int(digits) if digits.isdigit() else 0
