"""A table's limits for a terminal. The reported ones come last, where they stay in view."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.cli import brief_text
from chromasn.cli.table_text import findings_text, table_text
from chromasn.cli.terminal import wrapped
from chromasn.report import calibration_tables as calibration
from chromasn.report import limit_tables
from chromasn.report.chapters.analyte import criteria_table
from chromasn.report.document import Table
from chromasn.report.samples import check_tables, samples_table
from chromasn.study.table_study import TableAnalyte, TableStudy


def limits_text(study: TableStudy, details: bool) -> str:
    parts = ["\n".join(map(wrapped, study.understood))]
    if details:
        parts += [part for analyte in study.analytes for part in _analyte(analyte)]
        parts += [brief_text.limits_text(study.analytes)] * (len(study.analytes) > 1)
    else:
        parts.append(brief_text.brief_text(study.analytes))
    return "\n\n".join(filter(None, parts))


def _analyte(analyte: TableAnalyte) -> Iterator[str]:
    limits, unit = analyte.limits, analyte.unit
    yield f"{analyte.name}\n{'=' * len(analyte.name)}".strip()
    yield table_text(calibration.fits_table(limits))
    yield table_text(calibration.levels_table(limits, unit))
    yield table_text(calibration.points_table(limits, unit))
    yield table_text(limit_tables.worksheet_table(limits.straight, unit))
    yield table_text(limit_tables.reliability_table(analyte.reliability, limits, unit))
    yield _as_list(limit_tables.formulas_table(limits.straight))
    yield _as_list(limit_tables.not_applicable_table(limits))
    yield table_text(limit_tables.estimates_table(limits, unit))
    yield findings_text(limits.findings)
    yield "\n".join(map(wrapped, limits.reported.lines(unit)))
    yield from map(table_text, [samples_table(analyte), *check_tables(analyte)])
    yield table_text(criteria_table(analyte), "Judged on")
    if analyte.standardisation:
        yield table_text(calibration.standardisation_table(analyte.standardisation, unit))
    yield "\n".join(wrapped(str(one)) for one in analyte.confirmations)


def _as_list(table: Table) -> str:
    """For a table of sentences, which is too wide for a terminal."""
    lines = [wrapped(f"{name}: {' '.join(rest)}", "- ") for name, *rest in table.rows]
    return "\n".join([table.title, *lines]) if lines else ""
