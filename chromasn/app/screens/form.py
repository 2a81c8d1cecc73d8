"""The method as a form. It is made from the method's own sections, so it offers every setting."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import is_dataclass
from typing import Any, Literal, get_args, get_origin, get_type_hints

from chromasn.app.session import Json
from chromasn.app.workspace import READING, Workspace
from chromasn.method.settings import Method
from chromasn.method.starting import STARTING, starting_method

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
    "start": "From (min)",
    "end": "To (min)",
}
WORDS = {"lod": "LOD", "loq": "LOQ", "rsd": "RSD", "sn": "S/N", "qc": "QC", "4pl": "(4PL)"}


def settings(workspace: Workspace, _: Json) -> Json:
    method = workspace.method()
    left, groups = dict(_fields(method)), {}
    for title, wanted in GROUPS.items():
        keys = [key for start in wanted for key in left if start in (key, key.split(".")[0])]
        groups[title] = [left.pop(key) for key in keys]
    return {
        "file": workspace.method_file.name,
        "analytes": _analytes(workspace, method),
        "sections": [{"title": title, "fields": own} for title, own in groups.items()],
        "starting": [(name, title, starting_method(name)) for name, title in STARTING.items()],
        "reading": [one for one in groups["Reading the files"] if one["key"] in READING],
    }


def _fields(method: Method) -> Iterator[tuple[str, Json]]:
    for name, defaults in vars(Method()).items():
        if is_dataclass(section := getattr(method, name)):
            for key, kind in get_type_hints(type(section)).items():
                if get_origin(kind) is not dict:
                    yield f"{name}.{key}", _field(name, key, kind, section, defaults)


def _analytes(workspace: Workspace, method: Method) -> list[Json]:
    """Once one analyte is named, only the named are measured. So naming one writes them all."""
    rows = [{"name": one.name, "retention_time": one.retention_time} for one in method.analytes]
    if workspace.study and all(x.name == method.study.internal_standard for x in method.analytes):
        several = len({run.channel for run in workspace.study.runs if run.result}) > 1
        rows += [
            {"name": one.name, "retention_time": round(one.retention_time, 3)}
            | {"channel": one.channel if several else None}
            for one in workspace.study.analytes
        ]
    return [row | {"was": row["name"]} for row in rows]


def _field(section: str, key: str, kind: Any, values: Any, defaults: Any) -> Json:
    kind = get_args(kind)[0] if type(None) in get_args(kind) else kind
    choices = list(get_args(kind)) if get_origin(kind) is Literal else None
    value, default = _text(getattr(values, key)), _text(getattr(defaults, key))
    return {
        "section": section,
        "key": key,
        "label": LABELS.get(f"{section}.{key}") or LABELS.get(key) or _label(key),
        "choices": ["yes", "no"] if kind is bool else choices,
        "value": "" if value == default else value,
        "default": default,
    }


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
