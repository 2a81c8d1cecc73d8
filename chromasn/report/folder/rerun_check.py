"""Whether a report still follows from its inputs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chromasn import __version__
from chromasn.errors import InputError
from chromasn.formats.paths import locate
from chromasn.report.folder.results_file import METHOD, PDF, Stored, read_stored, results_of
from chromasn.study.results import Study
from chromasn.study.sequence.raw_files import Progress, fingerprint
from chromasn.study.validation import validate

# Processors and library versions round differently, in digits far beyond those reported.
RELATIVE, ABSOLUTE = 1e-6, 1e-12
COMPARED = "passed", "analytes", "runs", "other_peaks", "findings", "method"


@dataclass(frozen=True)
class Rerun:
    study: Study | None  # None where an input has changed, so that there is nothing to confirm
    changed: tuple[str, ...]  # a sentence for each file
    differences: tuple[str, ...]  # and for each result
    notes: tuple[str, ...]

    @property
    def confirmed(self) -> bool:
        return not (self.changed or self.differences)


def rerun(folder: Path, sheet: Path | None = None, progress: Progress | None = None) -> Rerun:
    """Repeat the study of a report's folder. `sheet` is for data that have moved."""
    stored = read_stored(folder)
    sheet = _find_sheet(stored, sheet)
    inputs = [
        *_changes(f"The sheet {sheet.name}", sheet, stored.sheet_sha256),
        *_changes(METHOD, folder / METHOD, stored.files.get(METHOD)),
    ]
    for name, sha256 in stored.inputs.items():
        inputs += _changes(name, locate(name, sheet.parent), sha256)
    outputs: list[str] = []
    notes = []
    for name, sha256 in stored.files.items():
        if name == PDF:
            why = "Signing it electronically does that."
            notes += [f"{text} {why}" for text in _changes(name, folder / name, sha256)]
        elif name != METHOD:
            outputs += _changes(f"The report's {name}", folder / name, sha256)
    if stored.version != __version__:
        notes.append(f"The report is from chromasn {stored.version}, and this is {__version__}.")
    if inputs:
        return Rerun(None, (*inputs, *outputs), (), tuple(notes))

    study = validate(sheet, folder / METHOD, progress=progress, **stored.options)
    now, words = results_of(study), stored.version == __version__
    differences = [
        text
        for key in COMPARED
        for text in _differences(stored.results.get(key), now[key], key, words)
    ]
    return Rerun(study, tuple(outputs), tuple(differences), tuple(notes))


def _find_sheet(stored: Stored, given: Path | None) -> Path:
    places = stored.sheet_places
    if given:
        places = (given / places[0].name if given.is_dir() else given,)
    if found := next((place for place in places if place.is_file()), None):
        return found
    remedy = "If the raw data have moved, say where the sheet is now: --sheet FILE"
    raise InputError("The study's sample sheet is not here", remedy, places[-1])


def _changes(name: str, path: Path, sha256: str | None) -> Iterator[str]:
    if sha256 is None:  # excluded, and unreadable from the first
        return
    if not path.exists():
        yield f"{name} is missing."
    elif fingerprint(path) != sha256:
        yield f"{name} has changed since the report was written."


def _differences(then: Any, now: Any, place: str, words: bool) -> Iterator[str]:
    """Another version may word things anew and add results; only this one must match in all."""
    if isinstance(then, Mapping) and isinstance(now, Mapping):
        for key in {**then, **now} if words else then:
            yield from _differences(then.get(key), now.get(key), f"{place} > {key}", words)
    elif isinstance(then, list) and isinstance(now, list):
        if len(then) != len(now):
            yield f"{place}: {len(then)} in the report, {len(now)} now."
            return
        for number, (old, new) in enumerate(zip(then, now, strict=True), 1):
            label = isinstance(new, Mapping) and (new.get("file") or new.get("name"))
            yield from _differences(old, new, f"{place} > {label or number}", words)
    elif not _same(then, now, words):
        yield f"{place}: {_brief(then)} in the report, {_brief(now)} now."


def _same(then: Any, now: Any, words: bool) -> bool:
    if isinstance(then, int | float) and isinstance(now, int | float):
        return math.isclose(then, now, rel_tol=RELATIVE, abs_tol=ABSOLUTE)
    return bool(then == now) or (not words and isinstance(then, str) and isinstance(now, str))


def _brief(value: Any) -> str:
    if value is None:
        return "nothing"
    return f"{value:.8g}" if isinstance(value, float) else repr(value)[:80]
