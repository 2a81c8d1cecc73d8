"""One table's rows as injections."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean, median, quantiles
from typing import Any

from chromasn.calibration.inputs import as_hit
from chromasn.errors import InputError
from chromasn.tables.amount_columns import is_back_calculated
from chromasn.tables.cells import split_unit
from chromasn.tables.entries import read_entries
from chromasn.tables.headings import NOMINAL
from chromasn.tables.preparation import read_preparations
from chromasn.tables.responses.analytes import filled_down, rows_by_analyte
from chromasn.tables.responses.columns import Readout, is_ratio
from chromasn.tables.responses.series import Injection, Series
from chromasn.tables.roles import Purpose
from chromasn.tables.row_columns import Known, exclusions, instructions, one_spelling, texts_of
from chromasn.tables.summary import spans
from chromasn.tables.table import Table

ONE_PEAK = 0.2  # the middle half of one peak's retention times span far less than this share
PEAK_REPORT = (
    "Make a table with a row for each injection of a standard, and the columns 'amount' and "
    "'area'. Or list the raw files in a sample sheet, for 'chromasn validate'"
)


@dataclass(frozen=True)
class Part:
    """One analyte's injections in one table, or under one title in it."""

    table: Table
    section: str
    series: Series


def read_parts(
    table: Table,
    known: Known,
    readouts: list[Readout],
    default: Purpose | None,
    chosen: bool,
    notes: list[str],
) -> list[Part]:
    """`default` is the purpose of rows that state none. `chosen` amounts are not doubted."""
    parts: dict[tuple[str, str], Part] = {}
    kept = set(_injected(table, known, readouts, notes))
    amounts = readouts[0].columns.get("amount")
    analytes = rows_by_analyte(table, known.get("analyte"), amounts, notes)
    if "retention_time" in readouts[0].columns and not default:
        _check_one_peak(table, readouts[0], analytes)
    for analyte, rows in analytes.items():
        own = table.only([row for row in rows if row in kept])
        same = dict(zip(table.columns, own.columns, strict=True))
        for readout in readouts:
            columns = {kind: same[column] for kind, column in (known | readout.columns).items()}
            name = " ".join(filter(None, [analyte, readout.meaning.analyte]))
            series, sections = _series(own, columns, readout, default, notes)
            if not chosen:
                _check_nominal(own, columns, series)
            for section, injection in zip(sections, series.injections, strict=True):
                empty = replace(series, name=name, injections=[])
                part = Part(table, section, empty)
                part = parts.setdefault((name.casefold(), section), part)
                part.series.injections.append(injection)
    return list(parts.values())


def _injected(
    table: Table, known: Known, readouts: list[Readout], notes: list[str]
) -> Iterator[int]:
    """The rows that are not excluded, and have an amount, a response or a role."""
    idle = instructions(table, known)
    telling = [c for one in readouts for k, c in one.columns.items() if k in ("amount", "response")]
    telling += [known[kind] for kind in ("role",) if kind in known]
    empty = []
    for row, reason in enumerate(exclusions(table, known, needs_reason=False)):
        if reason:
            notes.append(f"{_capital(table.where(row))} is excluded: {reason}.")
        elif row in idle or not any(column.texts[row] for column in telling):
            empty.append(table.lines[row])
        else:
            yield row
    if empty:
        notes.append(f"With no amount and no response, and left out: line {spans(empty)}.")


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _series(
    table: Table, own: Known, readout: Readout, default: Purpose | None, notes: list[str]
) -> tuple[Series, list[str]]:
    """The injections of one column of responses, and the section of each."""
    amounts = [own["amount"]] if "amount" in own else []
    rows = [
        row
        for row, text in enumerate(own["response"].texts)
        if text
        or not (readout.is_replicate or readout.meaning.analyte)
        or (not readout.is_replicate and any(column.texts[row] for column in amounts))
    ]
    if len(rows) < len(table.lines) and not readout.is_replicate:  # another analyte's rows
        whole, table = table, table.only(rows)
        same = dict(zip(whole.columns, table.columns, strict=True))
        return _series(table, {k: same[c] for k, c in own.items()}, readout, default, notes)
    entries = read_entries(table, own, amounts, notes, default=default, ditto=True)
    is_sample = [purpose in ("sample", "qc") for purpose in entries.purposes]
    prepared = read_preparations(table, own, is_sample, notes)
    numbers: dict[str, Any] = {
        kind: table.numbers(own[kind]) if kind in own else [None] * len(table.lines)
        for kind in ("response", "signal_to_noise", "retention_time")
    }
    if amounts:
        _check_no_means(table, own, entries.amounts[0], numbers["response"])
    names, hits = texts_of(table, own, "name"), texts_of(table, own, "detected")
    curves = one_spelling(filled_down(texts_of(table, own, "curve")))
    typed = (split_unit(cell)[1] for cell in own["response"].cells)
    unit = own["response"].unit or next(filter(None, typed), "")
    ratio = is_ratio(table, readout.meaning)
    ordered = not readout.is_replicate or bool(readout.meaning.curve)
    series = Series("", "".join(entries.units), unit, [], ratio, readout.needs_dividing, ordered)
    for row in rows:
        purpose, amount = entries.purposes[row], entries.amounts[0][row] if amounts else None
        try:
            detected = as_hit(hits[row])
        except InputError as error:
            raise table.error(row, error.cause, error.remedy, own["detected"]) from None
        worded = own["amount"].texts[row] if amounts and own["amount"].rough[row] is None else ""
        series.injections.append(
            Injection(
                name=names[row]
                or (any(map(str.isalpha, worded)) and worded)
                or _capital(table.where(row)),
                role={"blank": "standard", "qc": "sample"}.get(purpose, purpose),
                amount=0.0 if purpose == "blank" else None if is_sample[row] else amount,
                detected=detected,
                curve=readout.meaning.curve or curves[row] or None,
                nominal=amount if purpose == "qc" else None,
                **{kind: column[row] for kind, column in numbers.items()},
                **prepared[row],
            )
        )
    return series, [table.sections[row] for row in rows]


def _check_no_means(
    table: Table, own: Known, amounts: list[float | None], responses: list[float | None]
) -> None:
    """A row with no label, whose amount was taken from above, may be the mean of its level."""
    levels: dict[float, list[float]] = {}
    means: dict[float, int] = {}
    for row, (amount, response) in enumerate(zip(amounts, responses, strict=True)):
        if amount and response is not None:
            above = levels.setdefault(amount, [])
            spread = max(above) - min(above) if above else 0
            if not own["amount"].texts[row] and abs(response - fmean(above or [0])) < 0.06 * spread:
                means[amount] = row
            above.append(response)
    if len(means) == len(levels) > 2:
        cause = "This row has no amount, and looks like the mean of those above it"
        remedy = "Write 'Mean' beside each mean, or type the amount in every row"
        raise table.error(min(means.values()), cause, remedy, own["amount"], named=False)


def _check_nominal(table: Table, own: Known, series: Series) -> None:
    column = own.get("amount")
    if not column or (column.meaning.kind, column.meaning.rank) == ("amount", NOMINAL):
        return
    if is_back_calculated(series.values("amount"), series.values("response")):
        raise table.error(
            None,
            f"The amounts in {column} follow the responses to the last digit, as if calculated "
            "from them. They would give limits near zero",
            "Add a column 'nominal' with what each standard held. If these are the true amounts, "
            "name their column with --amount",
            column,
        )


def _check_one_peak(table: Table, readout: Readout, analytes: dict[str, list[int]]) -> None:
    times = readout.columns["retention_time"].rough
    each = [[time for row in rows if (time := times[row])] for rows in analytes.values()]
    quartiles = [(quantiles(own), median(own)) for own in each if len(own) > 2]
    scattered = any(q[2] - q[0] > ONE_PEAK * middle for q, middle in quartiles)
    if scattered or (len(analytes) > 1 and all(len(rows) == 1 for rows in analytes.values())):
        cause = "This is a peak report: its rows are different peaks, not injections of standards"
        raise table.error(None, cause, PEAK_REPORT)
