"""Analytes that name their own channels, so that the sheet need list each file only once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from chromasn.errors import InputError
from chromasn.formats.channels import fitting
from chromasn.formats.units import key
from chromasn.method.settings import Method, NamedAnalyte
from chromasn.study.identifying.analyte_choice import seeks_by_growth
from chromasn.study.sequence.series import Series
from chromasn.tables.sample_sheet import Row, Sheet
from chromasn.trace import Trace

Pick = Callable[[Row, Sequence[str | None]], Sequence[Trace | InputError]]


def spread(
    sheet: Sheet, method: Method, default: str | None, pick: Pick
) -> tuple[Sheet, tuple[NamedAnalyte, ...]]:
    """The sheet with each row that names no channel once for each channel that is needed.

    Also gives the analytes, with their channels spelt as in those rows.
    """
    bare = [row for row in sheet.rows if not (row.channel or row.excluded)]
    if not (bare and any(one.channel for one in method.analytes)):
        return sheet, method.analytes
    wanted = [one.channel or default for one in method.analytes]
    asked = list(dict.fromkeys([*wanted, *[default] * seeks_by_growth(method)]))
    first: dict[str | None, str] = {}  # "254" and "254 nm" are one channel
    spelt = {}
    for text, trace in zip(asked, pick(bare[0], asked), strict=True):
        name = trace.channel if isinstance(trace, Trace) else text
        spelt[text] = first.setdefault(name, text or name or "")
    rows = [
        (number, replace(row, channel=channel))
        for number, row in enumerate(sheet.rows)
        for channel in ([row.channel] if row.channel else first.values())
    ]
    amounts = (replace(one, values=tuple(one.values[n] for n, _ in rows)) for one in sheet.amounts)
    pairs = zip(method.analytes, wanted, strict=True)
    return (
        replace(sheet, rows=tuple(row for _, row in rows), amounts=tuple(amounts)),
        tuple(replace(one, channel=spelt[text] or None) for one, text in pairs),
    )


def sought(analytes: Sequence[NamedAnalyte], every: Sequence[Series]) -> list[list[NamedAnalyte]]:
    """The analytes of each series."""
    traces = [series[0].result.trace for series in every]
    spellings = [{key(entry.row.channel) for entry in series} for series in every]
    found: list[list[NamedAnalyte]] = [[] for _ in every]
    for one in analytes:
        alike = [n for n, own in enumerate(spellings) if one.channel and key(one.channel) in own]
        if not (numbers := alike or fitting(traces, one.channel)):
            names = "; ".join(dict.fromkeys(trace.channel or "unnamed" for trace in traces))
            cause = f"No row of the sheet has the channel of {one.name}, '{one.channel}'"
            raise InputError(cause, f"Empty the sheet's column of channels, or name one of {names}")
        for number in numbers:
            found[number].append(one)
    return found
