"""Allotrope Simple Model JSON, wherever its version of the schema keeps the data cubes."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.metadata import details
from chromasn.formats.repair import make_trace
from chromasn.formats.size_limits import MOST_CELLS, MOST_DEPTH, MOST_POINTS, within
from chromasn.formats.source import Source, damaged
from chromasn.formats.truncation import check_count
from chromasn.formats.units import PER_MINUTE, axis_unit
from chromasn.formats.vendor_peaks import VendorPeak, in_trace_units
from chromasn.trace import Array, Trace

CUBE = "chromatogram data cube"
INHERITED = ("sample document", "injection document")  # early versions keep them a level up
Document = dict[str, Any]


def recognises(source: Source) -> bool:
    return source.head.startswith("{") and source.head[1:].lstrip().startswith('"')


def read(source: Source) -> list[Trace]:
    within(source.text.count(","), MOST_CELLS, "values")
    try:
        root = json.loads(source.text)
    except RecursionError:
        raise _too_deep() from None
    except ValueError as error:
        place = f"line {error.lineno}" if isinstance(error, json.JSONDecodeError) else None
        cause = "The JSON is cut short or damaged"
        raise InputError(cause, "Copy or export it again", place=place) from error
    with damaged("Allotrope document"):
        return [
            _trace(cube, document)
            for document in _documents(root, {})
            for name, cube in document.items()
            if name.endswith(CUBE) and cube and cube.get("data")
        ]


def _documents(node: Any, inherited: Document, depth: int = 0) -> Iterator[Document]:
    """Every object in the tree, with the sample and the injection of those above it."""
    if depth > MOST_DEPTH:
        raise _too_deep()
    if isinstance(node, dict):
        yield inherited | node
        inherited = inherited | {name: node[name] for name in INHERITED if node.get(name)}
        node = [child for name, child in node.items() if name != "data"]
    for child in node:
        if isinstance(child, dict | list):
            yield from _documents(child, inherited, depth + 1)


def _too_deep() -> InputError:
    return InputError(f"The JSON is nested more than {MOST_DEPTH} deep", "Export it again")


def _trace(cube: Document, document: Document) -> Trace:
    axis, measure = (cube["cube-structure"][part][0] for part in ("dimensions", "measures"))
    time, signal = _columns(cube["data"])
    check_count(min(time.size, signal.size), max(time.size, signal.size, axis.get("length", 0)))
    if not (time_unit := axis_unit(axis["unit"])):
        raise InputError(f"The x axis is in '{axis['unit']}', not time", "Export against time")
    sample, injection = (document.get(name) or {} for name in INHERITED)
    volumes = (v["value"] for name, v in injection.items() if "injection volume" in name and v)
    metadata = details(
        sample.get("written name") or sample.get("sample identifier") or "",
        injection.get("injection time") or "",
        str(next(volumes, "")),
        "",
        in_trace_units(_peaks(document), time / PER_MINUTE.get(time_unit, 1), signal),
    )
    channel = str(cube.get("label") or measure.get("concept") or "")
    return make_trace(time, signal, time_unit, str(measure.get("unit") or ""), channel, metadata)


def _columns(data: Document) -> tuple[Array, Array]:
    time, signal = data["dimensions"][0], data["measures"][0]
    within(len(signal), MOST_POINTS, "points")
    if isinstance(time, dict):  # evenly spaced
        time = time["start"] + time["incr"] * np.arange(len(signal))
    return np.array(time, np.float64).ravel(), np.array(signal, np.float64).ravel()


def _peaks(measurement: Document) -> Iterator[VendorPeak]:
    lists = (d["peak list"] for d in _documents(measurement, {}) if d.get("peak list"))
    no_peaks: Document = {}
    for peak in next(lists, no_peaks).get("peak") or []:
        apex, start, end = (
            _minutes(peak.get(n)) for n in ("retention time", "peak start", "peak end")
        )
        height, area = (_value(peak.get(name)) for name in ("peak height", "peak area"))
        if apex is not None:
            name = str(peak.get("written name") or "")
            yield VendorPeak(apex, start, end, height, area, name or None)


def _value(quantity: Document | None) -> float | None:
    value = (quantity or {}).get("value")
    return float(value) if isinstance(value, int | float) and np.isfinite(value) else None


def _minutes(quantity: Document | None) -> float | None:
    value, unit = _value(quantity), axis_unit((quantity or {}).get("unit") or "")
    return None if value is None or not unit else value / PER_MINUTE.get(unit, 1)
