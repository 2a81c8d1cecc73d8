"""MS-Numpress, the three packings of numbers that mzML allows besides zlib."""

from __future__ import annotations

import struct
from collections.abc import Iterator

import numpy as np

from chromasn.trace import Array


def linear(data: bytes) -> Array:
    """A scale, two whole values, then each value's distance from the line through the last two."""
    (scale,) = struct.unpack_from(">d", data)
    first = np.frombuffer(data[8:16], "<u4").astype(np.float64)
    residuals = np.fromiter(_integers(data[16:]), np.uint32).view(np.int32)
    slopes = np.concatenate([np.diff(first), residuals]).cumsum()
    values: Array = np.concatenate([first[:1], slopes]).cumsum() / scale
    return values


def positive_integers(data: bytes) -> Array:
    return np.fromiter(_integers(data), np.float64)


def short_logged(data: bytes) -> Array:
    (scale,) = struct.unpack_from(">d", data)
    values: Array = np.expm1(np.frombuffer(data, "<u2", offset=8) / scale)
    return values


def _integers(data: bytes) -> Iterator[int]:
    """Each is a half-byte that counts leading 0s (or, above 8, Fs), then its other hex digits."""
    digits, at = data.hex(), 0
    while at < len(digits) - digits.endswith("0"):  # a last 0 may only fill its byte
        head = int(digits[at], 16)
        leading = "0" * head if head <= 8 else "f" * (head - 8)
        start, at = at + 1, at + 9 - len(leading)
        if at > len(digits):
            raise ValueError("the last number is cut")
        yield int(leading + digits[start:at][::-1], 16)
