"""Sheet: its cells, with what is wrong in them and what the names suggest."""

from __future__ import annotations

from contextlib import suppress

from chromasn.app.screens.status import explained
from chromasn.app.session import Json
from chromasn.app.workspace import Workspace
from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.study.identifying.analyte_choice import seeks_by_growth
from chromasn.study.revising.exports import Export, injections_among, new_row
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
    wanted = {n: one for n, one in exports.items() if not _is_left_out(sheet, n)}
    _check_files(workspace, sheet, wanted, errors)
    read = {n: one for n, one in wanted.items() if one and one.raw}
    channel = _check_channels(workspace, sheet, read, errors)
    listed = {one.path for one in exports.values() if one}
    return {
        "rows": sheet.rows,
        "columns": sheet.columns,
        "amounts": sheet.amounts,
        "names": names,
        "excluded": [n for n in files if n not in wanted],
        "errors": [[*cell, text] for cell, text in errors.items()],
        "general": general,
        "proposals": [[*cell, text] for cell, text in proposals(sheet, names).items()],
        "channel": channel,
        "unreadable": [
            (n, "exclude", new_row(one)["exclude"])
            for n, one in wanted.items()
            if one and one.error
        ],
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


def _is_left_out(sheet: SheetGrid, row: int) -> bool:
    return not says_no(sheet.text(row, "exclude")) or key(sheet.text(row, "include")) == "no"


def _check_files(
    workspace: Workspace,
    sheet: SheetGrid,
    exports: dict[int, Export | None],
    errors: dict[Cell, str],
) -> None:
    for n, export in exports.items():
        cell = n, sheet.columns["file"]
        if export is None and not workspace.path_of(sheet.text(n, "file")).exists():
            errors.setdefault(cell, "There is no such file. Check the name, or delete the row.")
        elif export and export.error:
            errors.setdefault(cell, _bare(export.error))


def _check_channels(
    workspace: Workspace, sheet: SheetGrid, exports: dict[int, Export], errors: dict[Cell, str]
) -> Json:
    """Mark the rows whose trace cannot be had, and give the channels to choose from."""
    usual, by_analyte = workspace.options.get("channel"), False
    with suppress(InputError):
        method = workspace.method()
        usual = usual or method.study.channel
        by_analyte = not seeks_by_growth(method) and all(x.channel for x in method.analytes)
    bare = [n for n in exports if not sheet.text(n, "channel")]
    unsettled = []
    for n, export in exports.items():
        try:
            if export.raw and not (by_analyte and n in bare):
                export.raw.pick(sheet.text(n, "channel") or usual)
        except InputError as error:
            cell = n, sheet.columns.get("channel", sheet.columns["file"])
            errors.setdefault(cell, _bare(error))
            unsettled.append(n)
    rows: dict[str, list[int]] = {}
    for n in unsettled or bare * bool(usual and not by_analyte):
        for trace in exports[n].traces:
            rows.setdefault(trace.channel, []).append(n)
    return {
        "usual": None if by_analyte else usual,
        "unsettled": unsettled,
        # One that all these files have goes into the method, so that an analyte may have another.
        "choices": [(name, None if own == bare else own) for name, own in rows.items()],
    }


def _bare(error: InputError) -> str:
    return str(InputError(error.cause, error.remedy))
