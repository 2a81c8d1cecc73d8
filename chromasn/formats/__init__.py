"""Bytes to traces and back."""

from chromasn.formats.registry import pick_channel, read, read_all

__all__ = ["pick_channel", "read", "read_all"]
