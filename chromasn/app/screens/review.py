"""Review: the injections that need a look, and one of them with its edits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from chromasn.app.changes import run_named, with_correction
from chromasn.app.screens.chromatograms import KNOTS, drawn, meanings
from chromasn.app.screens.edits import edits_of, listed
from chromasn.app.screens.files import alone
from chromasn.app.screens.results import analyte_in
from chromasn.app.screens.side_by_side import side_by_side
from chromasn.app.session import Json
from chromasn.app.workspace import Workspace
from chromasn.display import figure
from chromasn.errors import InputError
from chromasn.method.settings import Method
from chromasn.processing.flags import BY_EVENT, MANUAL
from chromasn.report.chapters import wording
from chromasn.report.chapters.chart_ranges import trace_of
from chromasn.report.noise_band import noise_band
from chromasn.study.measuring.results import Injection, Run
from chromasn.study.results import Analyte, Study

MOST_LISTED = 600  # beyond so many, the list keeps to the analyte that is shown


def queue(workspace: Workspace, body: Json) -> list[Json]:
    study, shown = analyte_in(workspace, body)
    looks = workspace.looks(study)
    urgent = {id(look) for look in looks[:MOST_LISTED] if look.needed}
    return [
        {
            "analyte": look.analyte,
            "run": look.injection.run,
            "file": look.injection.file,
            "about": _content(study.analytes[look.analyte], look.injection),
            "why": look.why,
            "accepted": look.accepted,
            "detected": look.injection.detected,
            "edited": bool(look.injection.automatic),
            "excluded": bool(look.injection.excluded),
        }
        for look in looks
        if id(look) in urgent or study.analytes[look.analyte] is shown
    ]


def injection(workspace: Workspace, body: Json) -> Json:
    study, analyte = analyte_in(workspace, body)
    looks = (one for one in workspace.looks(study) if study.analytes[one.analyte] is analyte)
    if not (look := next((one for one in looks if one.injection.run == body["run"]), None)):
        raise InputError(f"This run does not cover {analyte.name}", "Choose another")
    own, standard = look.injection, analyte.internal_standard
    mark = standard and next((x for x in standard.injections if x.file == own.file), None)
    name, one = analyte.name, own
    if standard and mark and body.get("standard"):
        name, one = standard.name, mark
    run = study.runs[one.run]
    peaks = run.result.peaks if run.result else ()
    about = _content(analyte, own), run.name * (run.name != run.file)
    return {
        "file": run.file,
        "run": one.run,
        "look": {"number": look.analyte, "run": own.run, "analyte": analyte.name, "area": own.area},
        "standard": one is mark if mark else None,
        "about": " · ".join(filter(None, about)),
        "excluded": own.excluded,
        "accepted": look.accepted,
        "analyte": _drawn(one) | {"name": name},
        "automatic": one.automatic and _drawn(one.automatic),
        "others": [drawn(peak) for peak in peaks if peak != one.peak],
        "noise": _noise(study, one),
        "tables": side_by_side(analyte, one, name if one is mark else "This injection"),
        "flags": meanings(one.flags),
        "edits": [listed(*edit) for edit in _edits(study, study.method, run)],
    }


def preview(workspace: Workspace, body: Json) -> Json:
    """The peaks as an edit would leave them, while the mouse is still down."""
    study, run = run_named(workspace, body)
    method = with_correction(workspace.method(), run, body)
    if (kind := body["kind"]) == "noise_windows":
        window = method.noise_windows[-1]
        return {"peaks": None, "outcome": f"{window.start:.2f} to {window.end:.2f} min"}
    trace = trace_of(study, body["run"])
    file = trace.metadata.get("file")  # which need not be the sheet's name for it
    edits = (replace(edit, file=edit.file and file) for _, edit in _edits(study, method, run))
    peaks = alone(trace, method.with_edits(edits)).peaks
    saved = {peak.area for peak in run.result.peaks} if run.result else set()
    edited = [p for p in peaks if {MANUAL, BY_EVENT} & {*p.flags} and p.area not in saved]
    held = (p for p in peaks if p.start <= body["time"] <= p.end and kind != "removed_peaks")
    own = min(held, key=lambda peak: peak.end - peak.start, default=None)
    return {
        "peaks": [drawn(peak) | {"edited": peak is own or peak in edited} for peak in peaks],
        "outcome": f"Area {figure(own.area, 4)}" if own else f"At {body['time']:.2f} min",
    }


def _noise(study: Study, one: Injection) -> Json:
    trace = trace_of(study, one.noise_run)
    size = f"{figure(one.noise)} {trace.unit}".strip() if one.noise else "not measured"
    return {
        "source": {"run": one.noise_run, "file": study.runs[one.noise_run].file},
        "bands": noise_band(trace, one.noise_window),
        "title": f"Noise in {f'the blank {one.blank}' if one.blank else 'this run'}: {size}.",
    }


def _content(analyte: Analyte, one: Injection) -> str:
    if one.role == "sample" and any(x.nominal for x in analyte.samples if x.file == one.file):
        return "Check standard"
    amount = wording.stated(one.amount, analyte.unit) if one.amount else ""
    return f"{one.role.capitalize()} {amount}".strip()


def _drawn(one: Injection) -> Json:
    time, level = one.baseline
    knots = [*range(0, time.size - 1, max(time.size // KNOTS, 1)), time.size - 1]
    shape = {"time": one.retention_time, "start": one.start, "end": one.end, "height": one.height}
    return shape | {"baseline": [time[knots], level[knots]], "detected": one.detected}


def _edits(study: Study, method: Method, run: Run) -> Iterator[tuple[str, Any]]:
    """Those for this run. A name that another row has means that row."""
    others = {one.file for one in study.runs} - {run.file}
    for kind, edit in edits_of(method):
        is_own = edit.file not in others and edit.applies_to(str(run.path), run.channel)
        if is_own or (edit.file, edit.channel) == (run.file, run.channel or None):
            yield kind, edit
