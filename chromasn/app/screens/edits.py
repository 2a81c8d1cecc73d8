"""The analyst's edits, as the page lists them to be removed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from chromasn.app.session import Json
from chromasn.method.settings import EDITS, Method

EVENTS = {"drop": "Drop lines", "valley": "Valley to valley", "off": "Integration off"}


def edits_of(method: Method) -> Iterator[tuple[str, Any]]:
    """Each with its section."""
    return ((kind, edit) for kind in EDITS for edit in getattr(method, kind))


def listed(kind: str, edit: Any) -> Json:
    return {"kind": kind, "entry": asdict(edit), "text": _described(kind, edit)}


def _described(kind: str, edit: Any) -> str:
    scope = ", in all injections" * (not edit.file)
    if kind in ("splits", "removed_peaks"):
        return f"{'Drop line' if kind == 'splits' else 'Peak removed'} at {edit.time:.3f}{scope}"
    what = {"manual_peaks": "Peak drawn", "noise_windows": "Noise window"}.get(kind)
    what = what or EVENTS.get(edit.type, edit.type.replace("-", " ").capitalize())
    times = {"start": edit.start, "end": edit.end}
    ends = [name if time is None else f"{time:.3f}" for name, time in times.items()]
    return f"{what}, {ends[0]} to {ends[1]}{scope}"
