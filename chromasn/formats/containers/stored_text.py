"""Names and units inside binary files."""

from chromasn.formats.encoding import guess_encoding


def stored_text(raw: bytes, encoding: str | None = None) -> str:
    """It ends at the first NUL; garbage may follow."""
    text = raw.partition(b"\0")[0]
    return text.decode(encoding or guess_encoding(text), "replace").strip()
