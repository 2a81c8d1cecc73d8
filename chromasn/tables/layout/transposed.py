"""Tables whose amounts run along a row."""

from __future__ import annotations

from statistics import median

from chromasn.formats.numbers import is_number
from chromasn.tables.cells import as_text, counts_up, is_void, rough_value
from chromasn.tables.headings import meaning_in
from chromasn.tables.layout.grids import Line
from chromasn.tables.layout.heading_rows import counts_replicates, is_unit_row, names_amount
from chromasn.tables.roles import purpose_in
from chromasn.tables.vocabulary import REPLICATE, words_of

FEWEST_LEVELS = 3  # fewer numbers after "Concentration" are a remark
LEVELS_DIFFER = 1.5  # responses down a column that span less than this are replicates


def amounts_heading(lines: list[Line], index: int) -> str | None:
    """The heading of the amounts that this line holds; None if it holds none."""
    line, below = lines[index], lines[index + 1 : index + 20]
    if len(line.numbers) < FEWEST_LEVELS or len(line.texts) > len(line.numbers) + 1:
        return None
    start = min(line.numbers)
    corner = next((text for n, text in line.texts.items() if n < start), "")
    others = [text for text in line.texts.values() if text != corner]
    is_labelled = bool(below) and names_amount(corner) and _is_label(below[0][min(line.filled)])
    if not is_labelled and not all(map(_stands_among_amounts, others)):
        return None
    if names_amount(corner):
        return None if _amounts_run_down(line, below) else corner
    above = lines[index - 1]
    if index and above.is_lone_text and min(above.filled) > 0 and names_amount(str(above)):
        return str(above)
    with_units = not any(isinstance(c, str) and is_number(c) for c in line.numbers.values())
    if with_units and all(" " in as_text(c) or isinstance(c, str) for c in line.numbers.values()):
        return "amount"
    counted = not REPLICATE.isdisjoint(word.removesuffix("s") for word in words_of(corner))
    labels_rows = (counted and len(words_of(corner)) < 3 and not meaning_in(corner).replicate) or (
        meaning_in(corner).kind == "analyte"
    )
    if not line.texts and start and below:  # an empty corner, above "Inj 1"
        labels_rows = meaning_in(below[0].texts.get(start - 1, "")).counted
    return "amount" if labels_rows and not counts_replicates(line) else None


def _stands_among_amounts(text: str) -> bool:
    summary = meaning_in(text).kind in ("mean", "statistic")
    return summary or is_void(text) or bool(purpose_in(text)) or is_unit_row(Line(0, [text]))


def _amounts_run_down(line: Line, below: list[Line]) -> bool:
    """Under "Conc, 1, 2, 3", a first column of numbers is either the amounts or the replicates."""
    first = min(line.filled)
    rows = [row for row in below if first in row.numbers and len(row.numbers) > 2]
    if len(rows) < 2 or (below and len(below[0].numbers) > 2 and _is_label(below[0][first])):
        return False
    if not counts_up(row[first] for row in rows):
        return True
    columns = [[abs(rough_value(row[n]) or 0) for row in rows] for n in line.numbers]
    return median(max(one) / (min(one) or 1e-300) for one in columns) > LEVELS_DIFFER


def _is_label(cell: object) -> bool:
    return isinstance(cell, str) and meaning_in(cell).kind == "response" and not is_number(cell)


def turn(lines: list[Line], amounts: Line, heading: str) -> list[Line]:
    """The columns as lines. The first holds the headings."""
    start = min(n for line in lines for n in line.filled)
    rows = [line.cells[start:] for line in lines]
    at = lines.index(amounts)
    if start in amounts.numbers or purpose_in(as_text(amounts[start])) == "blank":  # no labels
        rows = [[f"Replicate {n}", *row] for n, row in enumerate(rows)]
        start -= 1
    rows[at] = [heading, *rows[at][1:]]
    turned = (
        Line(start + n + 1, [row[n] if n < len(row) else "" for row in rows])
        for n in range(max(map(len, rows)))
    )
    return [line for line in turned if line.filled]
