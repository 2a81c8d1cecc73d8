"""What the user does on the page, saved at once to the sheet or the method."""

from __future__ import annotations

import tomllib
from collections.abc import Callable, Collection, Mapping
from typing import Any

from chromasn.app.workspace import METHOD, Workspace
from chromasn.errors import InputError
from chromasn.formats.encoding import decode
from chromasn.method.settings import Method
from chromasn.method.starting import starting_method
from chromasn.method.toml_file import read_method
from chromasn.study.measuring.results import Run
from chromasn.study.results import Study
from chromasn.study.revising import corrections
from chromasn.study.revising.exports import injections_among, new_row
from chromasn.study.revising.method_text import rewritten
from chromasn.study.revising.review import with_acceptance
from chromasn.study.revising.saved_files import Change, Conflict, content
from chromasn.tables.sheet_grid import Cell

Json = dict[str, Any]


def change(workspace: Workspace, body: Json) -> Json:
    """Only a tab that shows the files as they are now may change them."""
    with workspace.lock:
        if body["revision"] != workspace.revision():
            cause = "The sheet or the method was changed outside this tab"
            raise Conflict(cause, "Nothing was overwritten")
        CHANGES[body["change"]](workspace, body)
        workspace.refresh()
        return {"revision": workspace.revision()}


def run_named(workspace: Workspace, body: Json) -> tuple[Study, Run]:
    study, number = workspace.study, body["run"]
    if not study or number >= len(study.runs) or study.runs[number].file != body["file"]:
        raise InputError("The study has changed meanwhile", "Choose the injection again")
    return study, study.runs[number]


def with_correction(method: Method, run: Run, body: Json) -> Method:
    scope = {"file": None if body["all"] else run.file, "channel": run.channel or None}
    entry = body["entry"] | scope | {"reason": body.get("reason")}
    if body["kind"] == "events" and run.result:
        entry["start"], entry["end"] = corrections.fused_span(run.result.peaks, entry.pop("time"))
    return corrections.corrected(method, body["kind"], entry, run.file, body.get("was") or ())


def _save_sheet(
    workspace: Workspace, label: str, cells: Mapping[Cell, str], removed: Collection[int] = ()
) -> None:
    before, grid = content(workspace.sheet), workspace.grid()
    before = before if grid.path == workspace.sheet else None
    workspace.history.save(Change(label, grid.path, before, grid.changed(cells, removed)))
    workspace.chosen = grid.path


def _save_method(workspace: Workspace, label: str, revise: Callable[[Method], Method]) -> None:
    before, source = content(workspace.method_file), workspace.method_source
    text, old = decode(source.read_bytes()) if source else "", workspace.method()
    try:
        new = revise(old)
    except InputError as error:  # less its place in a file that the user has not seen
        raise InputError(error.cause, error.remedy) from None
    if new != old:
        after = rewritten(text, old, new).encode(errors="replace")
        workspace.history.save(Change(label, workspace.method_file, before, after))


def _cells(workspace: Workspace, body: Json) -> None:
    cells = {(int(row), int(column)): str(text) for row, column, text in body.get("cells", ())}
    cells |= workspace.grid().by_kind({(n, k): str(t) for n, k, t in body.get("by_kind", ())})
    _save_sheet(workspace, body["label"], cells, body.get("removed", ()))


def _add_files(workspace: Workspace, body: Json) -> None:
    new = [
        one for one in injections_among(workspace.exports or ()) if one.path.name in body["files"]
    ]
    grid = workspace.grid()
    rows = enumerate(map(new_row, new), len(grid.rows))
    cells = grid.by_kind({(n, kind): text for n, row in rows for kind, text in row.items()})
    _save_sheet(workspace, "Add files", cells)


def _exclude(workspace: Workspace, body: Json) -> None:
    """The whole injection, in each of its channels. An empty reason takes it back in."""
    from chromasn.tables.sample_sheet import read_sheet

    grid, reason = workspace.grid(), body["reason"].strip()
    rows = read_sheet(workspace.sheet, workspace.analyte_names(), **workspace.sheet_reading()).rows
    cells = [grid.cell_at(row.place) for row in rows if row.file == body["file"]]
    if not (numbers := [cell[0] for cell in cells if cell]):
        raise InputError("The sheet has changed meanwhile", "Choose the injection again")
    texts = {(n, "exclude"): reason for n in numbers}
    if not reason and "include" in grid.columns:
        texts |= {(n, "include"): "yes" for n in numbers}
    _save_sheet(
        workspace, f"{'Exclude' if reason else 'Include'} {body['file']}", grid.by_kind(texts)
    )


def _correct(workspace: Workspace, body: Json) -> None:
    if not str(body.get("reason") or "").strip():
        raise InputError("An edit needs a reason", "The report shows it")
    run = run_named(workspace, body)[1]
    _save_method(workspace, body["label"], lambda method: with_correction(method, run, body))


def _withdraw(workspace: Workspace, body: Json) -> None:
    kind, entry = body["kind"], body["entry"]
    _save_method(workspace, "Remove an edit", lambda old: corrections.without(old, kind, entry))


def _accept(workspace: Workspace, body: Json) -> None:
    given = run_named(workspace, body)[1], body["analyte"], body["area"], bool(body["accept"])
    label = f"{'Accept' if body['accept'] else 'Reopen'} {body['file']}"
    _save_method(workspace, label, lambda method: with_acceptance(method, *given))


def _setting(workspace: Workspace, body: Json) -> None:
    def revise(method: Method) -> Method:
        method = corrections.with_found(method, body.get("found", ()))
        return corrections.with_setting(method, body["section"], body["values"])

    _save_method(workspace, body["label"], revise)


def _analyte(workspace: Workspace, body: Json) -> None:
    """`serves` makes it the internal standard of the analyte so called, or with "" of all."""

    def revise(method: Method) -> Method:
        method = corrections.with_found(method, body["found"])
        method = corrections.with_analyte(method, body.get("was"), body["values"])
        if (served := body.get("serves")) is None:
            return method
        use = {"internal_standard": body["values"]["name"]}
        if served:
            return corrections.with_analyte(method, served, use)
        return corrections.with_setting(method, "study", use)

    _save_method(workspace, body["label"], revise)


def _protocol(workspace: Workspace, body: Json) -> None:
    given = tomllib.loads(starting_method(body["name"]))
    _save_method(workspace, "Set the criteria", lambda old: corrections.with_protocol(old, given))


def _earlier_method(workspace: Workspace, _: Json) -> None:
    if earlier := workspace.earlier:
        _save_method(workspace, "Use the report's method", lambda _: read_method(earlier / METHOD))


def _undo(workspace: Workspace, _: Json) -> None:
    workspace.history.undo()
    _follow_sheet(workspace)


def _redo(workspace: Workspace, _: Json) -> None:
    workspace.history.redo()
    if (done := workspace.history.done) and done[-1].path.suffix != ".toml":
        workspace.chosen = done[-1].path


def _follow_sheet(workspace: Workspace) -> None:
    """Undoing the first change to a copy removes the copy."""
    if not workspace.sheet.exists():
        others = [path for path in workspace.sheets if path.exists()]
        workspace.chosen = next(
            (p for p in others if workspace.sheet.stem.startswith(p.stem)), None
        )


CHANGES: dict[str, Callable[[Workspace, Json], None]] = {
    "cells": _cells,
    "add_files": _add_files,
    "exclude": _exclude,
    "correct": _correct,
    "withdraw": _withdraw,
    "accept": _accept,
    "setting": _setting,
    "analyte": _analyte,
    "protocol": _protocol,
    "earlier_method": _earlier_method,
    "undo": _undo,
    "redo": _redo,
}
