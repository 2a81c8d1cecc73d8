"""Any baseline of pybaselines, by name."""

from __future__ import annotations

import inspect
import threading
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from pybaselines import Baseline

from chromasn.errors import InputError, suggest
from chromasn.trace import Array

# collab_pls takes several traces at once.
NAMES = [
    name
    for name, _ in inspect.getmembers(Baseline, inspect.isfunction)
    if not name.startswith("_") and name != "collab_pls"
]
_CATCHING = threading.Lock()  # all threads share one filter of warnings


def check_baseline(name: str, options: Mapping[str, Any]) -> None:
    if name not in NAMES:
        raise InputError(f"There is no baseline '{name}'", suggest(name, ["auto", *NAMES]))
    parameters = inspect.signature(getattr(Baseline, name)).parameters
    known = [key for key in parameters if key not in ("self", "data", "kwargs")]
    for key in options:
        if key not in known:
            raise InputError(f"The baseline {name} has no option '{key}'", suggest(key, known))


def library_baseline(
    time: Array, signal: Array, name: str, options: Mapping[str, Any]
) -> tuple[Array, list[str]]:
    """The baseline at each point, and what pybaselines had to say about it."""
    remedy = "Check its options in the manual of pybaselines, or choose another baseline"
    with _CATCHING, warnings.catch_warnings(record=True) as caught, np.errstate(all="ignore"):
        warnings.simplefilter("always", UserWarning)
        try:
            baseline = np.asarray(getattr(Baseline(time), name)(signal, **options)[0], float)
        except Exception as error:  # a bad option can fail anywhere within the library
            raise InputError(f"The baseline {name} failed: {error}", remedy) from error
    if baseline.shape != signal.shape or not np.isfinite(baseline).all():
        raise InputError(f"The baseline {name} gave no usable result for this trace", remedy)
    said = (one.message for one in caught if issubclass(one.category, UserWarning))
    return baseline, list(dict.fromkeys(f"The baseline {name} warns: {text}" for text in said))
