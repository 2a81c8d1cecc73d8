"""Writing a study's report, whole or not at all."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats import output
from chromasn.formats.source import FilePath
from chromasn.method.toml_file import method_to_toml
from chromasn.report.chapters import compose
from chromasn.report.chapters.record import Record
from chromasn.report.folder.csv_tables import TABLES, as_csv, tables
from chromasn.report.folder.results_file import (
    METHOD,
    PAGE,
    PDF,
    RESULTS,
    WORKBOOK,
    read_stored,
    results_of,
)
from chromasn.report.folder.workbook import to_workbook
from chromasn.report.layout.page import to_html
from chromasn.report.layout.pdf import start_pdf
from chromasn.report.strict_json import plain, to_long_json
from chromasn.study.results import Study

NAMES = PAGE, PDF, WORKBOOK, RESULTS, METHOD, *TABLES
UNITS = "Times are minutes, and areas signal × seconds. The report gives the reasons and cautions."
FOR_PDF = 'In chromasn\'s folder, run: python -m pip install ".[pdf]"'


def write_report(
    study: Study,
    folder: FilePath,
    *,
    pdf: bool | None = None,
    overwrite: bool = False,
    appendix: bool = False,
) -> Path:
    """Write the report, its tables, results.json and the method, and return the page's path.

    By default there is a PDF too if the `pdf` extra is installed. It holds what is signed;
    `appendix` adds the rest of the page to it.
    """
    folder, pdf = Path(folder), with_pdf(pdf, appendix)
    check_folder(folder, overwrite, [study.sheet, *(run.path for run in study.runs)])
    record = Record.of(study)
    contents = compose(study, record)
    printing = start_pdf(contents.to_sign(appendix)) if pdf else None
    rows, results = tables(study), results_of(study)
    files = {
        PAGE: _encoded(to_html(contents.in_full())),
        WORKBOOK: to_workbook(rows, [contents.footer, UNITS]),
        METHOD: _encoded(method_to_toml(study.method)),
        **{name: as_csv(own) for name, own in rows.items()},
        **({PDF: printing.result()} if printing else {}),
    }
    sheet = study.sheet.absolute()
    details = asdict(record) | {
        "sheet_from_here": _relative(sheet, folder),
        "files": {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
    }
    files[RESULTS] = _encoded(to_long_json(results | plain({"sheet": sheet, "record": details})))
    # An earlier PDF left beside new results would be signed for them.
    with output.whole_folder(folder, overwrite=True, stale=_earlier_files(folder)) as draft:
        for name, content in files.items():
            (draft / name).write_bytes(content)
    return folder / PAGE


def with_pdf(wanted: bool | None, appendix: bool = False) -> bool:
    possible = find_spec("typst") is not None
    if appendix and wanted is False:
        raise InputError("The appendix is part of the PDF", "Leave out --appendix or --no-pdf")
    if (wanted or appendix) and not possible:
        raise InputError("A PDF needs the 'pdf' extra", FOR_PDF)
    return possible if wanted is None else wanted


def check_folder(folder: Path, overwrite: bool, inputs: Iterable[FilePath]) -> None:
    """Refuse a folder that cannot take the report, or where it would replace an input."""
    output.check_folder(folder, NAMES, overwrite, inputs)


def _earlier_files(folder: Path) -> set[str]:
    with suppress(InputError):
        return read_stored(folder).files.keys() & NAMES
    return set()


def _relative(path: Path, folder: Path) -> Path:
    """So that a report can be moved together with its data. Windows has none between drives."""
    with suppress(ValueError):
        return Path(os.path.relpath(path.parent.resolve(), folder.resolve()), path.name)
    return path


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")
