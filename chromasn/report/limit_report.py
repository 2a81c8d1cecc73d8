"""The report on a table of amounts and responses."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from importlib.util import find_spec
from pathlib import Path

from chromasn import __version__
from chromasn.formats.output import check_folder, csv_bytes, whole_folder
from chromasn.report import calibration_tables as calibration
from chromasn.report import limit_tables
from chromasn.report.document import APPROVAL, Block, Document, Heading, Paragraph, Table
from chromasn.report.strict_json import to_json
from chromasn.study.table_study import TableAnalyte, TableStudy

PAGE, PDF, CSV, JSON = "limits.html", "limits.pdf", "estimates.csv", "limits.json"


def result_tables(analyte: TableAnalyte) -> list[Table]:
    """What was asked for by rows or flags: samples, confirmations and the standardisation."""
    rows = [[one.name, str(one.quantity or "no response")] for one in analyte.samples]
    result = limit_tables.titled("Amount and 95 % interval", analyte.unit)
    check, decision = analyte.standardisation, analyte.limits.decision
    rule = decision.sentence(analyte.unit) if decision else ""
    return [
        Table("Samples", ["Sample", result], rows, "<<", rule),
        calibration.confirmations_table(analyte.confirmations, analyte.unit),
        *([calibration.standardisation_table(check, analyte.unit)] if check else []),
    ]


def detail_tables(analyte: TableAnalyte) -> list[Table]:
    limits, unit = analyte.limits, analyte.unit
    return [
        calibration.fits_table(limits),
        calibration.levels_table(limits, unit),
        calibration.points_table(limits, unit),
        limit_tables.worksheet_table(limits.straight, unit),
        limit_tables.reliability_table(analyte.reliability, limits, unit),
    ]


def overview(study: TableStudy) -> Table:
    rows = []
    for one in study.analytes:
        best = one.limits.reported
        lod, loq = (limit.amount(one.unit) for limit in best.pair)
        warnings = sum(finding.severity == "warning" for finding in one.limits.findings)
        remarks = ["provisional" * best.provisional, "FAIL" * (not all(one.verdicts))]
        rows.append([one.name, lod, loq, str(warnings), ", ".join(filter(None, remarks))])
    return Table("Reported limits", ["Analyte", "LOD", "LOQ", "Warnings", ""], rows, "<>>><")


def check_limits_folder(folder: Path, overwrite: bool, table: Path) -> None:
    check_folder(folder, (PAGE, PDF, CSV, JSON), overwrite, [table])


def write_limits(study: TableStudy, folder: Path, overwrite: bool) -> Path:
    """The page, a PDF if the extra is installed, and the figures with every digit."""
    from chromasn.report.layout.page import to_html
    from chromasn.report.layout.pdf import to_pdf

    check_limits_folder(folder, overwrite, study.file)
    document = _document(study)
    records = [
        [one.name, one.unit, *record]
        for one in study.analytes
        for record in limit_tables.estimate_records(one.limits)
    ]
    files = {
        PAGE: to_html(document).encode(errors="replace"),
        CSV: csv_bytes(["analyte", "unit", *limit_tables.CSV_HEADINGS], records),
        JSON: to_json(study).encode(),
        **({PDF: to_pdf(document)} if find_spec("typst") else {}),
    }
    # An earlier PDF would be signed for the new figures.
    with whole_folder(folder, overwrite=True, stale=[PDF]) as draft:
        for name, content in files.items():
            (draft / name).write_bytes(content)
    return folder / PAGE


def _document(study: TableStudy) -> Document:
    made = f"{study.file.name} · chromasn {__version__} · {datetime.now():%Y-%m-%d %H:%M}"
    options = {k: v for k, v in asdict(study.analytes[0].limits.options).items() if v is not None}
    blocks = [
        *([overview(study)] if study.analytes[1:] else []),
        *map(Paragraph, study.understood),
        *(Paragraph(text, tone="warning") for text in study.warnings),
        *(block for analyte in study.analytes for block in _chapter(analyte)),
        Heading("Record and approval"),
        Paragraph(hashlib.sha256(study.file.read_bytes()).hexdigest(), "SHA-256 of the table."),
        Paragraph(", ".join(f"{name} = {value}" for name, value in options.items()), "Options."),
        *APPROVAL,
    ]
    return Document("Detection and quantitation limits", made, made, list(filter(None, blocks)))


def _chapter(analyte: TableAnalyte) -> Iterator[Block]:
    from chromasn.report.limit_plots import limit_pictures

    limits, unit = analyte.limits, analyte.unit
    yield Heading(analyte.name or "Limits")
    yield from map(Paragraph, limits.reported.lines(unit))
    yield limit_tables.findings_table(limits.findings)
    yield from result_tables(analyte)
    yield limit_tables.estimates_table(limits, unit)
    yield limit_tables.not_applicable_table(limits)
    yield from limit_pictures(limits, unit, analyte.response_unit, analyte.reliability).values()
    yield from detail_tables(analyte)
    yield limit_tables.formulas_table(limits.straight)
