"""Which baselines of pybaselines a method may name, and their options."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any

from pybaselines import Baseline

from chromasn.errors import InputError, suggest

# collab_pls takes several traces at once.
NAMES = [
    name
    for name, _ in inspect.getmembers(Baseline, inspect.isfunction)
    if not name.startswith("_") and name != "collab_pls"
]


def check_baseline(name: str, options: Mapping[str, Any]) -> None:
    if name not in NAMES:
        raise InputError(f"There is no baseline '{name}'", suggest(name, ["auto", *NAMES]))
    parameters = inspect.signature(getattr(Baseline, name)).parameters
    known = [key for key in parameters if key not in ("self", "data", "kwargs")]
    for key in options:
        if key not in known:
            raise InputError(f"The baseline {name} has no option '{key}'", suggest(key, known))
