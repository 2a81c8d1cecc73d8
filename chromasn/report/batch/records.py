"""Peak tables for other programs, with every digit."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter

from chromasn import __version__
from chromasn.batch.peak_tables import PeakTable
from chromasn.formats.vendor_peaks import VendorPeak, pair_peaks
from chromasn.method.settings import Method
from chromasn.processing.result import Peak
from chromasn.report.batch.csv_cells import numbers, texts
from chromasn.report.strict_json import FORMAT_VERSION, plain

# fmt: off
FIGURES = (
    "name", "retention_time", "start", "end", "height", "area", "area_sd", "width_half",
    "signal_to_noise", "noise", "width_base", "plates", "tailing", "asymmetry", "resolution",
    "peak_to_valley", "retention_factor",
)
HEADINGS = (
    "file", "sample_name", "channel", "peak", *FIGURES, "noise_window", "flags",
    "time_unit", "signal_unit", "area_unit", "convention", "blank", "warnings", "error",
)
# fmt: on
RELATIVE = "relative_retention", "relative_response_factor"
LAST = "area_percent", "area_low", "area_high", "notes", *RELATIVE  # after the vendor's, if any
OF_VENDOR = "name", "retention_time", "height", "area"
_figures, _relative = attrgetter(*FIGURES[1:]), attrgetter(*RELATIVE)


@dataclass(frozen=True)
class View:
    """What the tables were made with, and which of their figures are wanted."""

    method: Method
    blank: str | None
    compare: bool
    suitability: bool


def paired(
    table: PeakTable, view: View
) -> Iterator[tuple[int | None, Peak | None, VendorPeak | None]]:
    """Our peaks with their numbers and, if they are compared, the vendor's beside and between."""
    number = 0
    for ours, theirs in pair_peaks(table.peaks or (), table.vendor_peaks * view.compare):
        number += ours is not None
        yield number if ours else None, ours, theirs


def csv_head(view: View) -> str:
    return ",".join([*HEADINGS, *(f"vendor_{name}" for name in OF_VENDOR if view.compare), *LAST])


def csv_rows(table: PeakTable, view: View) -> str:
    """A row a peak. A trace without any still gets a row, so that it is not overlooked."""
    unit, per = table.unit or "signal", "s" if table.time_unit == "min" else f"{table.time_unit}/60"
    units = (table.time_unit, unit, f"{unit}·{per}", view.method.noise.convention)
    notes = [*table.warnings, *["No peaks."] * (table.peaks == ())]
    stated = units if table.peaks is not None else [None] * 4
    about = texts(*stated, view.blank, " ".join(notes), table.error)
    which, remarks = texts(table.file, table.sample_name, table.channel), " ".join(table.notes)
    pairs = list(paired(table, view)) or [(None, None, None)]
    digits = iter(numbers([part for _, peak, _ in pairs for part in _numbers(peak)]))
    rows = []
    for (number, peak, theirs), *parts in zip(pairs, digits, digits, digits, strict=True):
        figures, shares, relative = parts
        own = f"{number},{texts(peak.name)},{figures},{_words(peak)}" if peak else f",,{figures},,"
        if view.compare:
            name, *others = (getattr(theirs, name, None) for name in OF_VENDOR)
            shares = f"{texts(name)},{numbers([others])[0]},{shares}"
        rows.append(f"{which},{own},{about},{shares},{texts(remarks)},{relative}")
    return "\n".join(rows)


def json_head(view: View) -> str:
    """The document up to its open list of results, which follow a line each."""
    about = {"format_version": FORMAT_VERSION, "chromasn": __version__, "blank": view.blank}
    return json.dumps({**about, "method": plain(view.method), "results": []}).removesuffix("]}")


def json_result(table: PeakTable, view: View) -> str:
    result = {name: value for name, value in vars(table).items() if name != "vendor_peaks"}
    result["peaks"] = table.peaks and [vars(peak) for peak in table.peaks]
    if view.compare:
        result["vendor_peaks"] = [
            {"peak": number, **vars(theirs)} for number, _, theirs in paired(table, view) if theirs
        ]
    try:
        return json.dumps(result, allow_nan=False)
    except ValueError:  # an infinite figure, which is too rare to look for in every table
        return json.dumps(plain(result))


def json_tail(finished: bool) -> str:
    return f'], "finished": {json.dumps(finished)}}}'


def _numbers(peak: Peak | None) -> tuple[tuple[float | None, ...], ...]:
    """The three stretches of a row that hold nothing else."""
    if peak is None:
        return (None,) * len(FIGURES[1:]), (None,) * 3, (None,) * len(RELATIVE)
    return _figures(peak), (peak.area_percent, *(peak.area_range or (None, None))), _relative(peak)


def _words(peak: Peak) -> str:
    """Its noise window and its flags."""
    window = ", ".join(["%.4f to %.4f" % stretch for stretch in peak.noise_window])  # noqa: UP031
    if window.startswith("-"):  # as a formula does
        window = texts(window)
    elif "," in window:
        window = f'"{window}"'
    return f"{window},{texts(', '.join(peak.flags))}"
