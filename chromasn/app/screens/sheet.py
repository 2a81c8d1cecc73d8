"""Sheet: its cells, with what is wrong in them and what the names suggest."""

from __future__ import annotations

from contextlib import suppress

from chromasn.app.screens.status import explained
from chromasn.app.session import Json
from chromasn.app.workspace import Workspace
from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.study.revising.exports import Export, injections_among
from chromasn.tables.places import CellError
from chromasn.tables.sheet_errors import sheet_errors
from chromasn.tables.sheet_grid import Cell, SheetGrid
from chromasn.tables.sheet_proposals import proposals
from chromasn.tables.vocabulary import says_no


def grid(workspace: Workspace, _: Json) -> Json:
    with workspace.lock:
        sheet = workspace.grid()
    by_path = {one.path: one for one in workspace.exports or ()}
    files = {n: file for n in range(1, len(sheet.rows)) if (file := sheet.text(n, "file"))}
    exports = {n: by_path.get(workspace.path_of(file)) for n, file in files.items()}
    names = {n: one.sample_name for n, one in exports.items() if one}
    errors, general = _errors(workspace, sheet)
    unsettled = _check_files(workspace, sheet, exports, errors)
    listed = {one.path for one in exports.values() if one}
    return {
        "rows": sheet.rows,
        "columns": sheet.columns,
        "amounts": sheet.amounts,
        "names": names,
        "excluded": [n for n in files if not says_no(sheet.text(n, "exclude"))],
        "errors": [[*cell, text] for cell, text in errors.items()],
        "general": general,
        "proposals": [[*cell, text] for cell, text in proposals(sheet, names).items()],
        "channels": unsettled,
        "unlisted": [
            one.path.name
            for one in injections_among(list(by_path.values()))
            if one.path not in listed and one.path.parent == workspace.folder
        ],
        "saved_as": sheet.path.name,
        "understood": workspace.study.understood if workspace.study else (),
    }


def _errors(workspace: Workspace, sheet: SheetGrid) -> tuple[dict[Cell, str], str | None]:
    errors: dict[Cell, str] = {}
    if not workspace.sheet.exists():
        return errors, None
    reading, general = workspace.sheet_reading(), None
    for error in sheet_errors(workspace.sheet, sheet.tables, workspace.analyte_names(), **reading):
        if isinstance(error, CellError) and (cell := sheet.cell_at(error.cell)):
            errors.setdefault(cell, _bare(error))
        else:
            general = general or explained(error, workspace)
    return errors, general


def _check_files(
    workspace: Workspace,
    sheet: SheetGrid,
    exports: dict[int, Export | None],
    errors: dict[Cell, str],
) -> dict[str, list[int]]:
    """Mark the rows whose trace cannot be had. Return the channels that they could choose."""
    usual, choices = workspace.options.get("channel"), dict[str, list[int]]()
    with suppress(InputError):
        usual = usual or workspace.method().study.channel
    for n, export in exports.items():
        cell = n, sheet.columns["file"]
        if not says_no(sheet.text(n, "exclude")) or key(sheet.text(n, "include")) == "no":
            continue
        if export is None and not workspace.path_of(sheet.text(n, "file")).exists():
            errors.setdefault(cell, "There is no such file. Check the name, or delete the row.")
        elif export and export.error:
            errors.setdefault(cell, f"{_bare(export.error)} To go on without it, exclude it.")
        elif export and export.raw:
            try:
                export.raw.pick(sheet.text(n, "channel") or usual)
            except InputError as error:
                errors.setdefault((n, sheet.columns.get("channel", cell[1])), _bare(error))
                for trace in export.traces:
                    choices.setdefault(trace.channel, []).append(n)
    return choices


def _bare(error: InputError) -> str:
    return str(InputError(error.cause, error.remedy))
