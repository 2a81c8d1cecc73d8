"""Results as strict JSON."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import PurePath
from typing import Any

import numpy as np

FORMAT_VERSION = 1


def plain(value: Any) -> Any:
    """Dataclasses, arrays and paths as the dictionaries, lists and text that JSON can hold.

    A field with `metadata={"json": False}` is left out.
    """
    if is_dataclass(value):
        kept = [field.name for field in fields(value) if field.metadata.get("json", True)]
        return {name: plain(getattr(value, name)) for name in kept}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, PurePath):
        return value.as_posix()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def to_json(content: Any) -> str:
    """One JSON document that carries the format version."""
    document = {"format_version": FORMAT_VERSION, **plain(content)}
    return json.dumps(document, indent=1, allow_nan=False)
