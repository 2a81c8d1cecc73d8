"""Telling a data system's report of peaks or injections from a trace."""

from __future__ import annotations

import re

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.interleaved import zigzags
from chromasn.formats.numbers import is_number
from chromasn.formats.text.blocks import SIDE_TABLE_ROWS, Block
from chromasn.formats.text.cells import split
from chromasn.formats.text.column_titles import Headings
from chromasn.formats.units import key
from chromasn.trace import Array

HEADING_ROWS = 3  # names, units and the channel's name
MOST_PEAKS = 2000  # a longer table is a report only if a column is headed so
# Upper quartile of the steps over the lower. Rounded times reach 2, and times at random 4.8.
UNEVEN = 2.2
JITTER = 1.3  # longest step over shortest, which an irregular clock stays under
# With no other sign, a table of uneven times is a report if it is of this length, and its values
# differ from their neighbours by this share of what they would in a random order.
BARE_ROWS, ROUGH = range(8, 300), 0.6
_PEAK_HEADINGS = {"area", "peakarea", "peakheight"}
_AREA = re.compile(
    r"(?<![a-z])(?:[aá]rea|(?:peak)?fl[äa]e?che|aire)(?![a-z])|площадь|面[積积]", re.I
)
_HEIGHT = re.compile(r"(?<![a-z])(?:height|h[öo]e?he|hauteur|altura)(?![a-z])|高さ|峰高", re.I)
_RETENTION = re.compile(r"\bR\.? ?T\b|\bR\. ?Time|\bRet(?:ention|\.)? ?Time", re.I)
_RESULT = re.compile(r"\b(?:conc|concentration|amount|compound|resp)\b", re.I)
_MOLAR_MASS = re.compile("(?:log)?(?:molarmass|molecularweight|molmass|mw$)|logm$")
_CODE = re.compile(r"(?:[BVP][BVP]|MM|[BM]M[Bb])\*?(?: [A-Z+])?")  # how a peak starts and ends


def refusal(place: str | None = None) -> InputError:
    return InputError(
        "This is a report, with a table of peaks or results, and not a chromatogram",
        "Export the raw data, or give amounts and areas to `chromasn limits`",
        place=place,
    )


def has_report_headings(text: str) -> bool:
    return any(_RETENTION.search(line) and _AREA.search(line) for line in text.split("\n"))


def is_report(block: Block, headings: Headings) -> bool:
    names, rows = {key(headings[place].name) for place in block.numbers}, len(block.lines)
    if names & _PEAK_HEADINGS or ("height" in names and rows < SIDE_TABLE_ROWS):
        return True
    if any(map(_MOLAR_MASS.match, names)) and not any(one.is_time for one in headings.values()):
        return True  # a distribution, which a GPC program worked out from the trace
    if rows > MOST_PEAKS:
        return False
    named = [cells for cells in block.labels.values() if _are_names(cells)]
    short = rows < SIDE_TABLE_ROWS
    if (len(named) > 1 and short) or any(map(_are_codes, block.labels.values())):
        return True
    counters = [p for p, v in block.numbers.items() if _counts(v) and not headings[p].is_time]
    others = [values for place, values in block.numbers.items() if place not in counters]
    times = [values for place, values in block.numbers.items() if headings[place].is_time]
    steps = next((s for s in map(_forward_steps, times or others) if s.size), np.empty(0))
    if _are_steady(steps):
        return False
    low, high = _quartiles(steps) if steps.size else (0, 0)
    uneven = high > UNEVEN * low
    if _is_headed_so(block):
        return short or uneven or not steps.size
    rough = sum(map(_is_rough, others))
    if len(others) > 1 and (counters or named):  # a homologous series is spaced almost evenly
        jumpy = rough > 1 or rows < BARE_ROWS.start
        irregular = bool(steps.size and steps.max() > JITTER * steps.min())
        return (uneven and rough > 0) or (short and jumpy and irregular)
    return uneven and rough > 0 and rows in BARE_ROWS


def _are_steady(steps: Array) -> bool:
    """Whether a clock made them: they are all but equal, or are of the two sizes of rounding."""
    if steps.size < BARE_ROWS.start:
        return False
    like_a_quartile = np.isclose(steps[:, None], _quartiles(steps), rtol=0.01, atol=0)
    return bool(like_a_quartile.any(axis=1).mean() > 0.9)


def _is_headed_so(block: Block) -> bool:
    """A line of the header, such as "Area reject, 100", is no row of headings."""
    for line in block.above[-HEADING_ROWS:]:
        cells = [cell for cell in split(line, block.separator) if cell]
        headings = len(cells) > 1 and not any(map(is_number, cells))
        results = _RETENTION.search(line) and _RESULT.search(line)
        if headings and (results or _AREA.search(line) or _HEIGHT.search(line)):
            return True
    return False


def _are_names(cells: list[str]) -> bool:
    """Words that differ from row to row, unlike a long table's few labels or a clock."""
    names = {cell for cell in cells if re.search(r"[^\W\d]{3}|[^\W\d]-", cell)}
    return len(names) > max(2, len(cells) / 3)


def _are_codes(cells: list[str]) -> bool:
    return 2 * sum(bool(_CODE.fullmatch(cell)) for cell in cells) > len(cells)


def _counts(values: Array) -> bool:
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())


def _forward_steps(values: Array) -> Array:
    """The steps of a column of times, which may start again a few times; none for any other."""
    steps = np.diff(values[np.isfinite(values)])
    return steps[steps > 0] if (steps < 0).sum() <= 0.1 * steps.size else steps[:0]


def _quartiles(values: Array) -> list[float]:
    return list(np.interp([0.25, 0.75], np.linspace(0, 1, values.size), np.sort(values)))


def _is_rough(values: Array) -> bool:
    """By ranks, since one peak may dwarf the rest. In a random order they differ by a third."""
    values = values[np.isfinite(values)]
    if values.size < 2 or values.min() <= 0 or zigzags(values):  # no column of areas
        return False
    ranks = values.argsort(kind="stable").argsort()
    return bool(np.abs(np.diff(ranks)).mean() > ROUGH * values.size / 3)
