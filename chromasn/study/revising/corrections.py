"""The analyst's corrections as changes to a method. Each takes the place of those it outdates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from chromasn.errors import InputError
from chromasn.formats.units import key as plain
from chromasn.method.edits import DIVIDING
from chromasn.method.settings import EDITS, Method
from chromasn.processing.result import Peak
from chromasn.study.identifying.analyte_choice import seeks_by_growth

Entry = dict[str, Any]
NEAR = 0.02  # of a peak's span: limits are drawn at data points, and so not quite as written


def corrected(method: Method, kind: str, entry: Entry, file: str, was: Sequence[float]) -> Method:
    """With one more correction, made while looking at `file`. `was` is the span that it redraws.

    One for all injections also replaces this file's own, which would otherwise hide it.
    """
    if kind not in EDITS:
        raise InputError(f"There is no correction called '{kind}'", "Load the page again")
    if entry.get("file") is None:  # each injection has its own baseline level
        entry = {key: value for key, value in entry.items() if not key.endswith("_level")}
    entry = {key: _short(value) for key, value in entry.items()}
    sections: dict[str, Any] = {
        name: [
            old
            for old in getattr(method, name)
            if old.file not in (entry.get("file"), file)
            or old.channel != entry.get("channel")
            or not _outdates(kind, entry, was, name, vars(old))
        ]
        for name in EDITS
    }
    sections[kind].append(entry)
    return replace(method, **sections)


def _short(value: Any) -> Any:
    """The mouse gives 17 digits. A baseline's level on a large offset needs about half of them."""
    return float(f"{value:.9g}") if isinstance(value, float) else value


def _outdates(kind: str, new: Entry, was: Sequence[float], name: str, old: Entry) -> bool:
    start, end = was or (new.get("start", 0), new.get("end", 0))
    slack = NEAR * (end - start)
    if name == kind == "manual_peaks":
        is_redrawn = start - slack <= old["start"] and old["end"] <= end + slack
        return is_redrawn or bool(old["analyte"] and old["analyte"] == new.get("analyte"))
    if name == "removed_peaks" and kind == "manual_peaks":
        return bool(new["start"] <= old["time"] <= new["end"])
    if name == "splits" and kind == "manual_peaks":  # it would cut the peak that is drawn
        return bool(not was and new["start"] < old["time"] < new["end"])
    if name != kind:
        return False
    if kind == "splits":  # a drop line that is moved
        return bool(was) and start <= old["time"] <= end
    if kind == "events":
        if old["type"] not in DIVIDING or None in (old["start"], old["end"]):
            return False
        shared = min(end, old["end"]) - max(start, old["start"])
        return bool(shared > (old["end"] - old["start"]) / 2)  # a division moves the group's ends
    return kind == "noise_windows" and old["analyte"] == new.get("analyte")


def fused_span(peaks: Sequence[Peak], time: float) -> tuple[float, float]:
    """From the start to the end of the touching peaks at this time."""
    spans: list[tuple[float, float, int]] = []
    for peak in sorted(peaks, key=lambda peak: peak.start):
        if spans and peak.start <= spans[-1][1] + NEAR * (peak.end - peak.start):
            spans[-1] = spans[-1][0], max(spans[-1][1], peak.end), spans[-1][2] + 1
        else:
            spans.append((peak.start, peak.end, 1))
    for start, end, count in spans:
        if start <= time <= end and count > 1:
            return start, end
    remedy = "Drop, valley and skim divide fused peaks. Select one of those, or split this one"
    raise InputError("This peak touches no other", remedy)


def without(method: Method, kind: str, entry: Entry) -> Method:
    sections = asdict(method)
    sections[kind] = [old for old in sections[kind] if old != entry]
    return Method(**sections)


def with_setting(method: Method, section: str, values: Mapping[str, Any]) -> Method:
    """An empty text restores a key's default."""
    sections = asdict(method)
    sections[section] = _filled(sections[section] | dict(values))
    return Method(**sections)


def _filled(values: Mapping[str, Any]) -> Entry:
    return {key: value for key, value in values.items() if value not in ("", None)}


def with_protocol(method: Method, protocol: Mapping[str, Mapping[str, Any]]) -> Method:
    """A starting method's criteria in place of the old ones, and its other settings among them."""
    sections = asdict(method)
    sections["acceptance"].clear()
    for name, keys in protocol.items():
        sections[name].update(keys)
    return Method(**sections)


def with_found(method: Method, found: Sequence[Mapping[str, Any]]) -> Method:
    """With the analytes that were found unasked: once one is named, only the named are measured."""
    sections = asdict(method)
    sections["analytes"] += tuple(map(_filled, found)) * seeks_by_growth(method)
    return Method(**sections)


def with_analyte(method: Method, was: str | None, values: Mapping[str, Any] | None) -> Method:
    """The analyte that `was` so called with these values, or a new one. No values remove it.

    Whatever refers to it follows its new name.
    """
    sections = asdict(method)
    entries = {entry["name"]: entry for entry in sections["analytes"]}
    if was is not None and was not in entries:
        raise InputError(f"The method no longer has {was}", "Choose the analyte again")
    if values is None:
        del entries[was]
    else:
        entries[was] = _filled(entries.get(was, {}) | dict(values))
        if not {"name", "retention_time"} <= entries[was].keys():
            raise InputError("An analyte needs a name and a time", "Give both")
    sections["analytes"] = list(entries.values())
    if was is not None:
        _rename(sections, was, entries.get(was, {}).get("name"))
    return Method(**sections)


def _rename(sections: Entry, was: str, name: str | None) -> None:
    uses = [(entry, "internal_standard") for entry in (sections["study"], *sections["analytes"])]
    for entry, key in (*uses, (sections["integration"], "reference_peak")):
        if plain(entry.get(key) or "") == plain(was):
            entry[key] = name
    for entry in (*sections["manual_peaks"], *sections["noise_windows"], *sections["reviewed"]):
        spellings = was.casefold(), f"{was} ({entry['channel']})".casefold()
        if name and (entry["analyte"] or "").casefold() in spellings:
            entry["analyte"] = name
