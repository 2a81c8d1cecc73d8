"""Whether a report still follows from its inputs."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chromasn import __version__
from chromasn.report.chapters.record import Record
from chromasn.report.folder.input_places import find_inputs
from chromasn.report.folder.results_file import METHOD, PDF, read_stored, results_of
from chromasn.study.results import Study
from chromasn.study.sequence.fingerprint import has_fingerprint
from chromasn.study.sequence.raw_files import Progress
from chromasn.study.validation import validate

# Processors and library versions round differently, in digits far beyond those reported.
RELATIVE, ABSOLUTE = 1e-6, 1e-12
OF_THE_WRITING = "format_version", "sheet", "record"  # all else in results.json is compared


@dataclass(frozen=True)
class Rerun:
    study: Study | None  # None where an input has changed, so that there is nothing to confirm
    changed: tuple[str, ...]  # a sentence for each file
    differences: tuple[str, ...]  # and for each result
    notes: tuple[str, ...]
    checked: str  # which copies of the inputs, in a sentence
    fingerprint: str  # as the report has it

    @property
    def confirmed(self) -> bool:
        return not (self.changed or self.differences)


def rerun(folder: Path, sheet: Path | None = None, progress: Progress | None = None) -> Rerun:
    """Repeat the study of a report's folder. `sheet` is for data that have moved."""
    stored = read_stored(folder)
    sheet, files = find_inputs(stored, sheet)
    about = _checked(sheet, files.values()), stored.fingerprint
    inputs = [
        *_changes(f"The sheet {sheet.name}", sheet, stored.sheet_sha256),
        *_changes(METHOD, folder / METHOD, stored.files.get(METHOD)),
    ]
    for name, sha256 in stored.inputs.items():
        inputs += _changes(name, files[name], sha256)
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
        return Rerun(None, (*inputs, *outputs), (), tuple(notes), *about)

    study = validate(
        sheet, folder / METHOD, progress=progress, moved=files, workers=None, **stored.options
    )
    then, now = (
        {key: value for key, value in results.items() if key not in OF_THE_WRITING}
        for results in (stored.results, results_of(study))
    )
    then["fingerprint"], now["fingerprint"] = stored.fingerprint, Record.of(study).fingerprint
    differences = _differences(then, now, "", words=stored.version == __version__)
    return Rerun(study, tuple(outputs), tuple(differences), tuple(notes), *about)


def _checked(sheet: Path, files: Iterable[Path]) -> str:
    counts = Counter(file.parent.resolve() for file in set(files))
    places = (f"{n} raw file{'s' * (n > 1)} in {folder}" for folder, n in counts.items())
    return f"Checked the sheet {sheet.resolve()}, and {', '.join(places)}"


def _changes(name: str, path: Path, sha256: str | None) -> Iterator[str]:
    if sha256 is None:  # excluded, and unreadable from the first
        return
    if not path.exists():
        yield f"{name} is missing."
    elif not has_fingerprint(path, sha256):
        yield f"{name} has changed since the report was written."


def _differences(then: Any, now: Any, place: str, words: bool) -> Iterator[str]:
    """Another version may word things anew and add results; only this one must match in all."""
    if isinstance(then, Mapping) and isinstance(now, Mapping):
        for key in {**then, **now} if words else then:
            inner = f"{place} > {key}" if place else key
            yield from _differences(then.get(key), now.get(key), inner, words)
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
