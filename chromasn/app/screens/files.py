"""Files: the folder's injections, and the peaks and S/N of any one of them."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chromasn.app.screens.chromatograms import drawn, meanings, trace_of
from chromasn.app.screens.status import explained
from chromasn.app.session import Json
from chromasn.app.worker import compiling
from chromasn.app.workspace import Workspace
from chromasn.errors import InputError
from chromasn.method.settings import Method
from chromasn.processing.pipeline import process
from chromasn.processing.result import Result, peak_table
from chromasn.report.chapters.statement import noise_rule
from chromasn.report.layout.envelope import envelope
from chromasn.report.noise_band import noise_band
from chromasn.study.revising.exports import Export
from chromasn.trace import Trace

THUMBNAIL = 100  # its points, and its width and height in its own units
PATIENCE = 3  # seconds to wait for the kernels before saying so


def listing(workspace: Workspace, body: Json) -> list[Json]:
    shown = [one for one in workspace.read_so_far if one.raw or one.error]
    return [_entry(workspace, one, body.get("channel")) for one in shown]


def _entry(workspace: Workspace, export: Export, channel: str | None) -> Json:
    name = str(export.path).removeprefix(f"{workspace.folder}{os.sep}")
    if export.error:
        reason = InputError(export.error.cause, export.error.remedy, place=export.error.place)
        return {"path": export.path, "name": name, "error": explained(reason, workspace)}
    traces = export.traces
    return {
        "path": export.path,
        "name": name,
        "sample": export.sample_name,
        "channels": [trace.channel for trace in traces],
        "thumbnail": _thumbnail(next((t for t in traces if t.channel == channel), traces[0])),
    }


def _thumbnail(trace: Trace) -> str:
    points = envelope(trace, (trace.time[0], trace.time[-1]), THUMBNAIL)
    x, y = (
        np.rint(THUMBNAIL * (values - values.min()) / (np.ptp(values) or 1)).astype(int).tolist()
        for values in (trace.time[points], -trace.signal[points])
    )
    return " ".join(map("{},{}".format, x, y))


def alone(trace: Trace, method: Method) -> Result:
    """A trace with no blank beside it."""
    plain = replace(method.integration, subtract_blank=False)
    return process(trace, replace(method, integration=plain))


def peaks(workspace: Workspace, body: Json) -> Json:
    compiling().join(PATIENCE)
    if compiling().is_alive():
        return body | {"preparing": True}
    trace, method = trace_of(workspace, body), Method()
    with suppress(InputError):  # Results says what is wrong with it
        method = workspace.method()
    result = alone(trace, method)
    headings, rows = peak_table(result.peaks, trace.unit)
    about = [trace.metadata.get(key) for key in ("sample_name", "format", "injection_time")]
    return body | {
        "about": " · ".join(str(one).replace("T", " ", one is about[2]) for one in about if one),
        "notes": [*result.warnings, *result.notes],
        "flags": meanings([flag for peak in result.peaks for flag in peak.flags]),
        "table": {
            "headings": headings,
            "rows": rows,
            "align": "<".ljust(len(headings) - 1, ">") + "<",
            "note": f"{noise_rule(method.noise)}. Here it is measured in the run's own baseline.",
        },
        "peaks": [
            drawn(peak) | {"noise": noise_band(trace, peak.noise_window)} for peak in result.peaks
        ],
    }
