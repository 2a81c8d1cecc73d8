"""Noise windows that the analyst moved."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from chromasn.method.edits import by_rank
from chromasn.method.settings import Method, NoiseRule


def noise_rule(method: Method, names: Collection[str] = ()) -> NoiseRule:
    """For the analyte that goes by these names, given a method with one trace's edits."""
    wanted = {"", *(name.casefold() for name in names)}
    windows = [one for one in method.noise_windows if (one.analyte or "").casefold() in wanted]
    for window in by_rank(windows)[-1:]:
        return replace(method.noise, start=window.start, end=window.end)
    return method.noise
