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
from chromasn.report.folder.results_file import METHOD, PAGE, PDF, RESULTS, read_stored, results_of
from chromasn.report.layout.page import to_html
from chromasn.report.layout.pdf import to_pdf
from chromasn.report.strict_json import to_json
from chromasn.study.results import Study

NAMES = PAGE, PDF, RESULTS, METHOD, *TABLES
FOR_PDF = 'In chromasn\'s folder, run: python -m pip install ".[pdf]"'


def write_report(
    study: Study, folder: FilePath, *, pdf: bool | None = None, overwrite: bool = False
) -> Path:
    """Write the report, its tables, results.json and the method, and return the page's path.

    By default there is a PDF too if the `pdf` extra is installed.
    """
    folder, pdf = Path(folder), with_pdf(pdf)
    check_folder(folder, overwrite, [study.sheet, *(run.path for run in study.runs)])
    record = Record.of(study)
    document = compose(study, record)
    files = {
        PAGE: _encoded(to_html(document)),
        **({PDF: to_pdf(document)} if pdf else {}),
        METHOD: _encoded(method_to_toml(study.method)),
        **{name: as_csv(rows) for name, rows in tables(study).items()},
    }
    sheet = study.sheet.absolute()
    details = asdict(record) | {
        "sheet_from_here": _relative(sheet, folder),
        "files": {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
    }
    files[RESULTS] = _encoded(to_json(results_of(study) | {"sheet": sheet, "record": details}))
    # An earlier PDF left beside new results would be signed for them.
    with output.whole_folder(folder, overwrite=True, stale=_earlier_files(folder)) as draft:
        for name, content in files.items():
            (draft / name).write_bytes(content)
    return folder / PAGE


def with_pdf(wanted: bool | None) -> bool:
    possible = find_spec("typst") is not None
    if wanted and not possible:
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
