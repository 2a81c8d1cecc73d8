"""Whether columns side by side are replicates, analytes, or figures worked out from them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from chromasn.formats.units import key
from chromasn.tables.headings import BARE_NAME, UNNAMED, Meaning
from chromasn.tables.summary import listed
from chromasn.tables.table import Column, Table

AGREE = 0.15  # replicates' totals are closer than this; two analytes' may be too
MOST_REPLICATES = 12  # side by side
ROWS_TRIED = 30
_LETTERED = re.compile(r"(?:(.*?)[\s_#-]+)?(\d{1,2}|[A-Fa-f]|I{1,3}|IV|VI?)|([A-Z])(\d)")
_SERIES_OF_ANALYTES = ("impurity", "imp", "peak", "compound", "analyte", "component", "vitamin")
ASK = "Head replicates 'Inj 1', 'Inj 2' and so on, and analytes by their names"

Responses = dict[Column, Meaning]


def agree(first: float, second: float) -> bool:
    return abs(first - second) <= AGREE * max(abs(first), abs(second))


def columns_agree(columns: Sequence[Column]) -> bool:
    """Whether they are as alike as replicates, on the rows that they share."""
    for one, other in pairwise(columns):
        pairs = [(a, b) for a, b in zip(one.rough, other.rough, strict=True) if a and b]
        if not agree(sum(a for a, _ in pairs), sum(b for _, b in pairs)):
            return False
    return True


def summarised(table: Table, responses: Responses) -> dict[Column, list[Column]]:
    """Each column that is the mean, SD or RSD of the responses before it, with those."""
    found: dict[Column, list[Column]] = {}
    run: list[Column] = []
    for column in table.columns:
        may_be = column not in responses or not responses[column].counted
        sizes = range(min(len(run), MOST_REPLICATES), 1, -1) if may_be else ()
        if of := next((run[-n:] for n in sizes if _summarises(column, run[-n:])), None):
            found[column] = of
        if column in responses and not (of and not responses[column].replicate):
            found.pop(column, None)
            run.append(column)
    return found


def _summarises(column: Column, replicates: list[Column]) -> bool:
    matches = []
    for row, value in enumerate(column.rough[:ROWS_TRIED]):
        own = [x for one in replicates if (x := one.rough[row]) is not None]
        if value is not None and len(set(own)) > 1:
            mean = fmean(own)
            sd = (sum((x - mean) * (x - mean) for x in own) / (len(own) - 1)) ** 0.5
            digit = 10.0 ** -len(f"{value:.9f}".rstrip("0").partition(".")[2])
            figures = mean, sd, 100 * sd / (mean or 1)
            matches.append([abs(value - one) <= 0.51 * digit + 1e-6 * abs(one) for one in figures])
    return len(matches) > 2 and any(map(all, zip(*matches, strict=True)))


def as_replicates(table: Table, responses: Responses) -> Responses:
    """Less their summaries, and with one analyte's name on all the columns that repeat it."""
    summaries = summarised(table, responses)
    found = {column: one for column, one in responses.items() if column not in summaries}
    stems: dict[tuple[str, int], list[Column]] = defaultdict(list)
    for column, one in found.items():
        if not one.replicate and (parts := _LETTERED.fullmatch(one.analyte)):
            stem = parts[1] or parts[3] or ""
            if key(stem) not in _SERIES_OF_ANALYTES:
                stems[stem, one.rank].append(column)
    groups = {stem: columns for stem, columns in stems.items() if len(columns) > 1}
    for (stem, rank), columns in groups.items():
        roman = any(column.name.endswith("II") for column in columns)
        confirmed = roman or any(_summarises(c, columns) for c in table.columns if c not in columns)
        if not columns_agree(columns):
            continue
        if not confirmed and (len(groups) == 1 or not stem):
            raise table.error(
                None,
                f"The columns {listed(columns)} could be replicates or analytes",
                ASK,
                columns[1],
            )
        name = stem if len(groups) > 1 or len(stem) > 1 else ""
        rank = UNNAMED if rank == BARE_NAME else rank
        found |= {
            c: Meaning("response", name, rank, str(n), True) for n, c in enumerate(columns, 1)
        }
    for columns in summaries.values():  # a mean also confirms names that follow no pattern
        names = {found[column].analyte for column in columns if column in found}
        if len(columns) > 2 and len(names) > 1 and columns_agree(columns):
            found |= {c: Meaning("response", "", UNNAMED, c.name, True) for c in columns}
        found |= {c: replace(found[c], counted=True) for c in columns if c in found}
    return found


def check_replicates(table: Table, group: Responses) -> None:
    """Columns of one analyte that do not say that they are replicates must look so."""
    columns = list(group)
    if len(columns) == 1 or all(one.counted and one.replicate for one in group.values()):
        return
    unmarked = {key(column.name) for column, one in group.items() if not one.replicate}
    if len(unmarked - {""}) > 1:
        cause = f"The columns {listed(columns)} could each be the response"
        remedy = "Rename or remove all but one, or name one with --response"
        raise table.error(None, cause, remedy, columns[1])
    if not columns_agree(columns):
        cause = f"The columns {listed(columns)} are headed as replicates, but differ as analytes do"
        raise table.error(None, cause, ASK, columns[1])
