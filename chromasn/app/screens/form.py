"""The method as a form. It is made from the method's own sections, so it offers every setting."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args, get_origin, get_type_hints

from chromasn.app.session import Json
from chromasn.app.workspace import READING, Workspace
from chromasn.errors import InputError
from chromasn.method.settings import Method, NamedAnalyte
from chromasn.method.starting import STARTING, starting_method
from chromasn.study.identifying.analyte_choice import seeks_by_growth

# In the order shown. Each takes these keys, or all that are left of a section.
GROUPS = {
    "Protocol": ("limits.estimator", "calibration", "limits.weights", "study.internal_standard"),
    "Acceptance criteria": tuple(
        f"acceptance.{key}"
        for key in (
            "target_lod",
            "target_loq",
            "max_rsd",
            "least_signal_to_noise",
            "least_r_squared",
        )
    ),
    "More criteria": ("acceptance",),
    "Samples": ("limits.decision", "samples"),
    "Estimators": ("limits",),
    "Integration": ("integration",),
    "Noise": ("noise",),
    "Reading the files": ("study",),
}
LABELS = {
    "estimator": "Protocol's estimator",
    "model": "Calibration curve",
    "drift": "Drift correction",
    "samples.unit": "Unit of a content",
    "lod_estimator": "Estimator for the LOD alone",
    "loq_estimator": "Estimator for the LOQ alone",
    "target_lod": "LOD at most",
    "target_loq": "LOQ at most",
    "max_rsd": "% RSD at LOQ, at most",
    "acceptance.least_signal_to_noise": "S/N at LOQ, at least",
    "least_r_squared": "r² at least",
    "standardisation": "Response factors within (%)",
    "recovery": "Recovery (%), as 80 to 120",
    "accuracy": "Mean recovery (%), as 85 to 115",
    "recovery_passing": "% of QCs that must pass",
    "recovery_passing_per_level": "The same at each level",
    "recovery_at_lowest": "Recovery at the lowest level",
    "max_repeatability": "% RSD within a day, at most",
    "max_intermediate_precision": "% RSD over days, at most",
    "max_precision_at_lowest": "% RSD at the lowest level, at most",
    "max_carry_over": "% carry-over, at most",
    "max_drift": "% drift, at most",
    "max_read_back": "% error of a standard, at most",
    "max_read_back_at_lowest": "The same at the lowest level",
    "read_back_passing": "% of standards that must pass",
    "target_rsd": "RSD that defines the LOQ (%)",
    "k_lod": "Multiple of σ for the LOD",
    "k_loq": "Multiple of σ for the LOQ",
    "sn_lod": "S/N at the LOD",
    "sn_loq": "S/N at the LOQ",
    "alpha": "Risk of a false positive",
    "beta": "Risk of a miss",
    "decision": "'Not detected' below",
    "widths": "Window, in peak widths",
    "retention_time": "Time (min)",
    "window": "Window to each side (min)",
    "analytes.target_lod": "Its LOD at most",
    "analytes.target_loq": "Its LOQ at most",
    "analytes.channel": "Its channel",
    "analytes.internal_standard": "Its internal standard",
    "analytes.model": "Its curve",
    "analytes.reporting_threshold": "Its reporting threshold",
    "start": "From (min)",
    "end": "To (min)",
}
WORDS = {"lod": "LOD", "loq": "LOQ", "rsd": "RSD", "sn": "S/N", "qc": "QC", "4pl": "(4PL)"}


def settings(workspace: Workspace, _: Json) -> Json:
    method, exports = workspace.method(), workspace.read_so_far
    several = [one for one in exports if len(one.traces) > 1]
    channels = list(dict.fromkeys(trace.channel for one in several for trace in one.traces))
    found = _found(workspace, method, {one.path for one in several})
    analytes = [*method.analytes, *(NamedAnalyte(**one) for one in found)]
    names = [one.name for one in analytes]
    left, groups = {}, {}
    for name, usual in vars(Method()).items():
        if is_dataclass(usual):
            for one in _fields(getattr(method, name), vars(usual), names):
                left[f"{name}.{one['key']}"] = _labelled(one, name)
    for title, wanted in GROUPS.items():
        keys = [key for start in wanted for key in left if start in (key, key.split(".")[0])]
        groups[title] = [left.pop(key) for key in keys]
    return {
        "file": workspace.method_file.name,
        "found": found,
        "channels": channels,
        "analytes": [_analyte(one, method, names) for one in analytes],
        "sections": [{"title": title, "fields": own} for title, own in groups.items()],
        "starting": [(name, title, starting_method(name)) for name, title in STARTING.items()],
        "reading": [one for one in groups["Reading the files"] if one["key"] in READING],
    }


def _found(workspace: Workspace, method: Method, several: set[Path]) -> list[Json]:
    """The study's analytes that the method does not name. `several` have more than one channel."""
    named, study = {one.name for one in method.analytes}, workspace.study
    with suppress(InputError):  # Results says what is wrong with the internal standard
        if study and seeks_by_growth(study.method) and seeks_by_growth(method):
            with_channels = any(run.path in several for run in study.runs)
            with_channels |= len({one.channel for one in study.analytes}) > 1
            return [
                {"name": one.name, "retention_time": round(one.retention_time, 3)}
                | {"channel": one.channel if with_channels else None}
                for one in study.analytes
                if one.name not in named
            ]
    return []


def _analyte(one: NamedAnalyte, method: Method, names: list[str]) -> Json:
    """A box that is left empty shows the setting that then applies."""
    general = method.study, method.acceptance, method.calibration, method.samples
    usual = {key: value for section in general for key, value in vars(section).items()}
    fields = _fields(one, {}, [name for name in names if name != one.name])
    return {
        "name": one.name,
        "time": one.retention_time,
        "channel": one.channel or method.study.channel,
        "fields": [
            _labelled(field, "analytes") | {"default": _text(usual.get(field["key"]))}
            for field in fields
        ],
    }


_kinds: Callable[[type], Any] = cache(get_type_hints)


def _fields(section: Any, usual: Mapping[str, Any], analytes: list[str]) -> Iterator[Json]:
    for key, kind in _kinds(type(section)).items():
        kind = get_args(kind)[0] if type(None) in get_args(kind) else kind
        choices = list(get_args(kind)) if get_origin(kind) is Literal else None
        value, default = _text(getattr(section, key)), _text(usual.get(key))
        if key == "internal_standard":
            choices = list(dict.fromkeys(filter(None, [*analytes, value])))
        if get_origin(kind) is not dict:
            yield {
                "key": key,
                "choices": ["yes", "no"] if kind is bool else choices,
                "value": "" if value == default else value,
                "default": default,
            }


def _labelled(field: Json, section: str) -> Json:
    key = field["key"]
    label = LABELS.get(f"{section}.{key}") or LABELS.get(key) or _label(key)
    return field | {"section": section, "label": label}


def _label(key: str) -> str:
    first, *rest = words = key.replace("signal_to_noise", "sn").split("_")
    if first in ("least", "max"):
        words = [*rest, "at least" if first == "least" else "at most"]
    text = " ".join(WORDS.get(word, word) for word in words)
    return text[0].upper() + text[1:]


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return " to ".join(map(_text, value))
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
