"""Limits far above real use. Each is checked before memory is spent."""

from chromasn.errors import InputError

MOST_BYTES = 10**9  # of a file, or of an archive once unpacked
MOST_POINTS = 20_000_000  # of a trace, and lines of a text file
MOST_COLUMNS = 16_384  # as in a spreadsheet
MOST_CELLS = 60_000_000  # of a table: the longest trace, with an index column
MOST_ROWS = 1_000_000  # of a sample sheet or a table of results
MOST_CHARACTERS = 200_000  # in one of its lines
MOST_MEMBERS = 10_000  # files in an archive, and sections or tables in a text
MOST_DEPTH = 64  # of JSON and XML
MOST_ELEMENTS = 100_000  # in one chromatogram or spectrum of an XML file


def within(count: int, limit: int, what: str) -> None:
    """Refuse a `count` of `what` that is beyond its limit."""
    if count > limit:
        raise InputError(
            f"There are {count:,} {what}; the limit is {limit:,}",
            "Export less at a time. If the real data are smaller, the file is damaged",
        )
