"""What the frame of the page shows: the folder, the work in hand, undo, and the report."""

from __future__ import annotations

import os
import shlex
import subprocess
from contextlib import suppress

from chromasn.app.screens.edits import edits_of, listed
from chromasn.app.session import Json, Session
from chromasn.app.workspace import METHOD, Workspace
from chromasn.errors import InputError
from chromasn.method.toml_file import read_method
from chromasn.report.chapters import wording
from chromasn.report.chapters.summary import overview
from chromasn.report.folder.results_file import read_stored
from chromasn.study.results import Study
from chromasn.study.sequence.fingerprint import has_fingerprint

PATIENCE = 0.25  # seconds that an answer waits for the work to end


def status(session: Session, _: Json) -> Json:
    if not (workspace := session.opened):
        return {"folder": None, "home": session.home, "last": session.last}
    workspace.worker.wait(PATIENCE)
    with workspace.lock:
        inputs, busy = workspace.refresh(), workspace.worker.busy
        rounds, done = workspace.rounds, workspace.done  # first: the worker sets them last
        history, study, error = workspace.history, workspace.study, workspace.error
        return {
            "folder": workspace.folder,
            "name": workspace.folder.name or str(workspace.folder),
            "sheet": workspace.sheet.name if workspace.sheet.exists() else None,
            "sheets": workspace.sheets,
            "revision": workspace.revision(),
            "read": workspace.read and str(hash(workspace.read)),
            "some_read": len(workspace.read_so_far).bit_length(),  # redrawn as the list doubles
            "done": rounds,
            "current": done == inputs,
            "progress": workspace.worker.progress if busy else None,
            "error": error and explained(error, workspace),
            "edits": _edits(workspace) if error else [],
            "study": study
            and workspace.cached("summary", study, lambda: _summary(workspace, study)),
            "undo": history.done[-1].label if history.done else None,
            "redo": history.undone[-1].label if history.undone else None,
            "earlier": _earlier(workspace),
            "report": _report(workspace, inputs),
            "unwritten": workspace.unwritten and explained(workspace.unwritten, workspace),
            "command": _command(workspace),
        }


def explained(error: Exception, workspace: Workspace | None) -> str:
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs, and try again."
    if not isinstance(error, InputError | OSError):
        return f"chromasn failed ({error!r}). Its window has the details; please report them."
    return str(error).replace(f"{workspace.folder}{os.sep}", "") if workspace else str(error)


def _edits(workspace: Workspace) -> list[Json]:
    """One of them may be why there is no study, and then no review to remove it in."""
    with suppress(InputError):
        return [listed(*edit) for edit in edits_of(workspace.method())]
    return []


def _summary(workspace: Workspace, study: Study) -> Json:
    return {
        "analytes": [one.name for one in study.analytes],
        "channel": study.analytes[0].channel,
        "design": wording.design(study),
        "simulated": wording.SIMULATED * study.simulated,
        "overview": overview(study.analytes),
        "failed": [one.name for one in study.analytes if wording.verdict(one)[1] == "fail"],
        "open": sum(look.needed and not look.accepted for look in workspace.looks(study)),
    }


def _earlier(workspace: Workspace) -> Json | None:
    """How the study now differs from the report that was opened."""
    if not (report := workspace.earlier):
        return None
    same_sheet = same_method = False
    with suppress(InputError):
        stored = workspace.cached("stored", report, lambda: read_stored(report))
        same_sheet = has_fingerprint(workspace.sheet, stored.sheet_sha256)
        same_method = read_method(report / METHOD) == workspace.method()
    return {"folder": report, "same_sheet": same_sheet, "same_method": same_method}


def _report(workspace: Workspace, inputs: object) -> Json | None:
    if not (report := workspace.report) or not report.folder.is_dir():
        return None
    return {
        "folder": report.folder,
        "files": sorted(path.name for path in report.folder.iterdir() if path.is_file()),
        "current": report.inputs == inputs,
        "earlier": report.inputs is None,
        "warnings": report.warnings,
    }


def _command(workspace: Workspace) -> str:
    """What gives the same numbers, typed in the study's folder."""
    words = ["chromasn", "validate", workspace.sheet.name]
    if method := workspace.method_source:
        words += ["--method", method.name if method.parent == workspace.folder else str(method)]
    for name, value in workspace.options.items():
        words += [f"--{name.replace('_', '-')}", value]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
