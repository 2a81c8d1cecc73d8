"""The cells that `csv_text` would write, made fast enough for an archive's millions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from typing import Any

from chromasn.formats.output import csv_text

try:
    orjson: Any = import_module("orjson")
except ImportError:  # after an upgrade without pip; it is only slower
    orjson = None


@lru_cache(1024)
def texts(*cells: str | None) -> str:
    return csv_text([], [[*cells, None]])[1:-2]  # or one empty cell would be quoted


def numbers(rows: Sequence[Sequence[float | None]]) -> list[str]:
    """Python takes as long to write a peak's digits as to find the peak, and orjson a tenth."""
    if not (orjson and rows):
        return list(map(_digits, rows))
    lines = orjson.dumps(rows, default=float).decode()[2:-2].replace("null", "").split("],[")
    return [
        _digits(row) if "e" in line or "0.0000" in line else line  # its exponents differ
        for row, line in zip(rows, lines, strict=True)
    ]


def _digits(row: Sequence[float | None]) -> str:
    return ",".join(["" if x is None or not math.isfinite(x) else repr(float(x)) for x in row])
