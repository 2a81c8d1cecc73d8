"""Results as strict JSON."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import PurePath
from typing import Any

import numpy as np

FORMAT_VERSION = 1
AS_THEY_ARE = {str, int, bool, type(None)}
OUTER_LEVELS = 4  # so that each injection has a line
ONE_LINE = json.JSONEncoder(allow_nan=False).encode


def plain(value: Any) -> Any:
    """Dataclasses, arrays and paths as the dictionaries, lists and text that JSON can hold.

    A field with `metadata={"json": False}` is left out.
    """
    kind: Any = type(value)
    if kind is float:
        return value if math.isfinite(value) else None
    if kind in AS_THEY_ARE:
        return value
    if (names := _kept_fields(kind)) is not None:
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    return value.as_posix() if isinstance(value, PurePath) else value


@cache
def _kept_fields(kind: Any) -> list[str] | None:
    if not is_dataclass(kind):
        return None
    return [field.name for field in fields(kind) if field.metadata.get("json", True)]


def to_json(content: Any) -> str:
    """One JSON document that carries the format version."""
    document = {"format_version": FORMAT_VERSION, **plain(content)}
    return json.dumps(document, indent=1, allow_nan=False)


def to_long_json(content: dict[str, Any]) -> str:
    """The same of what is plain already. Indenting only the outer levels is far quicker."""
    return _indented({"format_version": FORMAT_VERSION, **content}, "\n")


def _indented(value: Any, start: str) -> str:
    if len(start) > OUTER_LEVELS or not (isinstance(value, dict | list) and value):
        return ONE_LINE(value)
    inner = f"{start} "
    if isinstance(value, list):
        return f"[{','.join(inner + _indented(item, inner) for item in value)}{start}]"
    members = (f"{inner}{ONE_LINE(key)}: {_indented(item, inner)}" for key, item in value.items())
    return f"{{{','.join(members)}{start}}}"
