"""Bytes in any encoding to text."""

from __future__ import annotations

import codecs
import re

from chromasn.errors import InputError
from chromasn.formats.code_pages import likeliest

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
SNIFFED_BYTES = 65536
WORD_BYTES = 32  # a letter is judged with the word that it stands in
_HIGH = re.compile(b"[\x80-\xff]")
_RUN = re.compile(b"[\x80-\xff]+")
_STRAY = re.compile("[\udc80-\udcff]")
# What two letters of a code page make when they happen to be UTF-8, as "ÝŠ" does in "VÝŠKA".
_CHANCE = re.compile("[\u0180-\u036f\u0460-\u07ff]")
_CONTROL = re.compile(b"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with "\\n" for every line end. A byte-order mark outranks `encoding`."""
    if encoding:
        _check_name(encoding)
    if not (encoding or _marked(data)):
        data = _mended(data)
    encoding = _marked(data) or encoding or guess_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        raise InputError(
            f"The text is not valid {encoding}; the file may be cut short or damaged",
            "Export it again, or name its encoding with --encoding",
        ) from error
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.strip("\ufeff\x00\x1a")  # DOS programs close a file with Ctrl-Z or pad it
    if "\x00" in text or _CONTROL.search(text[:1024].encode("ascii", "ignore")):
        raise InputError(
            "This is not text, nor a binary format that chromasn reads",
            "Export it from the data system as AIA/ANDI (.cdf) or as text",
        )
    return text


def guess_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark states, or else the likeliest for `data`."""
    if found := _marked(data) or _wide(data[:SNIFFED_BYTES]):
        return found
    if data.isascii() or _decoded(data, "utf-8") is not None:
        return "utf-8"
    # Never the computer's own code page: a file must give the same text wherever it is read.
    pages = likeliest(_foreign_lines(data))
    return next((page for page in pages if _decoded(data, page) is not None), "latin-1")


def _mended(data: bytes) -> bytes:
    """UTF-8 in which an older program has typed a letter here and there, as UTF-8 throughout."""
    if data.isascii() or _decoded(data, "utf-8") or _wide(data[:SNIFFED_BYTES]):
        return data
    words = {run: _decoded(run, "utf-8") for run in _RUN.findall(_foreign_lines(data))}
    sound = "".join(filter(None, words.values()))
    if not sound or _CHANCE.search(sound) or any(len(run) > 1 for run in words if not words[run]):
        return data
    text = data.decode("utf-8", "surrogateescape")
    return _STRAY.sub(
        lambda c: bytes([ord(c[0]) & 0xFF]).decode("cp1252", "replace"), text
    ).encode()


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _wide(head: bytes) -> str | None:
    """UTF-16 with no mark: every other byte of Latin text is zero."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 4 or min(even, odd) > len(head) / 32:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _foreign_lines(data: bytes) -> bytes:
    first = next(_HIGH.finditer(data)).start()
    lines = data[max(first - WORD_BYTES, 0) : first + SNIFFED_BYTES].splitlines()
    return b"\n".join(dict.fromkeys(line for line in lines if not line.isascii()))


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _check_name(encoding: str) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(
            f"There is no encoding called '{encoding}'",
            "Try utf-8, utf-16, cp1252 (Western), cp1250, cp1251, cp932 (Japanese) or gbk",
        ) from None
