"""The report's tables and findings as plain text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from chromasn.cli.terminal import wrapped
from chromasn.display import text_table

if TYPE_CHECKING:
    from chromasn.limits import Finding
    from chromasn.report.document import Table


def findings_text(findings: Iterable[Finding]) -> str:
    return "\n".join(wrapped(one.message, f"{one.severity.title()}:".ljust(9)) for one in findings)


def table_text(table: Table, *left_out: str) -> str:
    """Without the columns of these headings. A table with no rows gives no text."""
    if not table:
        return ""
    kept = [number for number, heading in enumerate(table.headings) if heading not in left_out]
    headings, sides, *rows = (
        [row[number] for number in kept] for row in (table.headings, table.sides, *table.rows)
    )
    lines = [table.title, text_table(headings, rows, "".join(sides)), wrapped(table.note)]
    return "\n".join(filter(None, lines))
