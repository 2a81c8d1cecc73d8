"""Step 1: the sample sheet, and its files as a series of injections for each channel."""

from chromasn.study.sequence.draft import find_sheet, write_draft
from chromasn.study.sequence.files import Progress, fingerprint
from chromasn.study.sequence.sheet import read_sheet

__all__ = ["Progress", "find_sheet", "fingerprint", "read_sheet", "write_draft"]
