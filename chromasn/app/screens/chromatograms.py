"""Traces, peaks and noise as the page draws them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from chromasn.app.changes import run_named
from chromasn.app.session import Json
from chromasn.app.workspace import Workspace
from chromasn.errors import InputError
from chromasn.formats import RawFile
from chromasn.processing.flags import word
from chromasn.processing.result import Peak
from chromasn.report.axis import XAxis
from chromasn.report.layout.envelope import envelope
from chromasn.study.flags import MEANINGS
from chromasn.trace import Trace

MOST_POINTS = 12_000  # in one answer. A longer trace is asked for again at each zoom
LEAST_POINTS = 500  # of each trace in a large overlay
KNOTS = 25  # of a baseline that bends


def curves(workspace: Workspace, body: Json) -> list[Json]:
    most = max(MOST_POINTS // max(len(body["sources"]), 1), LEAST_POINTS)
    return [_curve(trace_of(workspace, one), body.get("times"), most) for one in body["sources"]]


def trace_of(workspace: Workspace, source: Json) -> Trace:
    """A run of the study, or a channel of a file."""
    if "run" in source and (result := run_named(workspace, source)[1].result):
        return result.trace
    return raw_file(workspace, source.get("path", "")).pick(source.get("channel") or 1)


def raw_file(workspace: Workspace, path: str) -> RawFile:
    if raw := next((one.raw for one in workspace.read_so_far if str(one.path) == path), None):
        return raw
    raise InputError("The file is no longer there, or cannot be read", "Choose another")


def _curve(trace: Trace, times: Sequence[float] | None, most: int) -> Json:
    whole = float(trace.time[0]), float(trace.time[-1])
    points = envelope(trace, (times[0], times[1]) if times else whole, most)
    return {
        "time": trace.time[points].tolist(),
        "signal": trace.signal[points].tolist(),
        "whole": whole,
        "thinned": trace.time.size > most,
        "time_unit": XAxis.of(trace).unit,
        "unit": trace.unit,
    }


def drawn(peak: Peak) -> Json:
    time = np.linspace(peak.start, peak.end, min(max(len(peak.baseline), 2), KNOTS))
    return {
        "time": peak.retention_time,
        "start": peak.start,
        "end": peak.end,
        "height": peak.height,
        "baseline": [time.tolist(), peak.baseline_at(time).tolist()],
        "name": peak.name,
    }


def meanings(flags: Sequence[str]) -> list[tuple[str, str]]:
    return [(one, MEANINGS.get(one, "")) for one in dict.fromkeys(map(word, flags))]
