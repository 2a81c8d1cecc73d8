"""A table's limits for a terminal. The reported ones come last, where they stay in view."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.cli.table_text import findings_text, table_text
from chromasn.cli.terminal import wrapped
from chromasn.report.document import Table
from chromasn.report.limit_report import detail_tables, overview, result_tables
from chromasn.report.limit_tables import estimates_table, formulas_table, not_applicable_table
from chromasn.study.table_study import TableAnalyte, TableStudy


def limits_text(study: TableStudy, details: bool) -> str:
    parts = ["\n".join(map(wrapped, study.understood))]
    parts += [part for analyte in study.analytes for part in _analyte(analyte, details)]
    if study.analytes[1:]:
        parts.append(table_text(overview(study)))
    return "\n\n".join(filter(None, parts))


def _analyte(analyte: TableAnalyte, details: bool) -> Iterator[str]:
    limits = analyte.limits
    yield f"{analyte.name}\n{'=' * len(analyte.name)}".strip()
    if details:
        yield from map(table_text, detail_tables(analyte))
        yield _as_list(formulas_table(limits.straight))
    yield _as_list(not_applicable_table(limits))
    yield table_text(estimates_table(limits, analyte.unit))
    yield findings_text(limits.findings)
    yield "\n".join(map(wrapped, limits.reported.lines(analyte.unit)))
    samples, _, *standardisation = result_tables(analyte)
    yield from map(table_text, [samples, *standardisation])
    yield "\n".join(wrapped(str(one)) for one in analyte.confirmations)


def _as_list(table: Table) -> str:
    """For a table of sentences, which is too wide for a terminal."""
    lines = [wrapped(f"{name}: {' '.join(rest)}", "- ") for name, *rest in table.rows]
    return "\n".join([table.title, *lines]) if lines else ""
