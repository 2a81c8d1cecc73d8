"""Bytes to traces and back."""

from chromasn.formats.channels import pick_channel
from chromasn.formats.reading import RawFile, read, read_all

__all__ = ["RawFile", "pick_channel", "read", "read_all"]
