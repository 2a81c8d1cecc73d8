"""The report on a table of amounts and responses."""

from __future__ import annotations

import hashlib
from dataclasses import asdict
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path

from chromasn import __version__
from chromasn.formats.output import check_folder, whole_folder
from chromasn.limits import Finding
from chromasn.report.chapters import analyte, record, summary
from chromasn.report.contents import Contents, Part
from chromasn.report.document import Heading, Paragraph
from chromasn.report.folder.csv_tables import as_csv, tables
from chromasn.report.folder.workbook import to_workbook
from chromasn.report.strict_json import to_json
from chromasn.study.table_study import TableStudy

PAGE, PDF, CSV, JSON = "limits.html", "limits.pdf", "estimates.csv", "limits.json"
WORKBOOK = "limits-report.xlsx"  # limits.xlsx is too often the table itself


def check_limits_folder(folder: Path, overwrite: bool, table: Path) -> None:
    check_folder(folder, (PAGE, PDF, CSV, JSON, WORKBOOK), overwrite, [table])


def write_limits(study: TableStudy, folder: Path, overwrite: bool, appendix: bool = False) -> Path:
    """The page, a PDF if the extra is installed, and the figures with every digit."""
    from chromasn.report.layout.page import to_html
    from chromasn.report.layout.pdf import start_pdf

    check_limits_folder(folder, overwrite, study.file)
    contents, rows = compose(study), tables(study)
    printing = start_pdf(contents.to_sign(appendix)) if find_spec("typst") else None
    files = {
        PAGE: to_html(contents.in_full()).encode(errors="replace"),
        CSV: as_csv(rows["limits.csv"]),
        WORKBOOK: to_workbook(rows, [contents.footer]),
        JSON: to_json(study).encode(),
        **({PDF: printing.result()} if printing else {}),
    }
    # An earlier PDF would be signed for the new figures.
    with whole_folder(folder, overwrite=True, stale=[PDF]) as draft:
        for name, content in files.items():
            (draft / name).write_bytes(content)
    return folder / PAGE


def compose(study: TableStudy) -> Contents:
    made = f"{study.file.name} · chromasn {__version__} · {datetime.now():%Y-%m-%d %H:%M}"
    options = {k: v for k, v in asdict(study.analytes[0].limits.options).items() if v is not None}
    every = study.analytes
    warnings = [Finding("table", text, "") for text in study.warnings]
    front = list(summary.blocks(every, warnings, study.understood))
    chapters = [
        Part([*opening, *analyte.to_sign(one)], analyte.further(one, not every[1:]), one.name)
        for one, opening in zip(every, analyte.openings(every), strict=True)
    ]
    end = [
        *summary.notes(every),
        Heading("Record"),
        Paragraph(hashlib.sha256(study.file.read_bytes()).hexdigest(), "SHA-256 of the table."),
        Paragraph(", ".join(f"{name} = {value}" for name, value in options.items()), "Options."),
        *record.approval(every),
    ]
    return Contents(made, made, [Part(front), *chapters, Part(end)])
