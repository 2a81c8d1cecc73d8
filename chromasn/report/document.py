"""The blocks that a report is made of.

The page and the PDF lay out the same blocks, so they cannot disagree. All their text is plain text.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from chromasn.report.picture import Picture, Span

if TYPE_CHECKING:
    from chromasn.trace import Trace

Tone = Literal["plain", "pass", "fail", "warning", "chosen"]


@dataclass(frozen=True)
class Heading:
    """Level 1 opens a chapter, which the contents list. Level 2 divides it."""

    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    title: str = ""
    tone: Tone = "plain"
    hint: str = ""  # on using the page, so not for print


class Remark(NamedTuple):
    label: str
    text: str
    tone: Tone


@dataclass(frozen=True)
class Remarks:
    remarks: Sequence[Remark]

    def __bool__(self) -> bool:
        return bool(self.remarks)


@dataclass(frozen=True)
class Quote:
    """Text that is meant to be copied."""

    title: str
    text: str


class Fact(NamedTuple):
    label: str
    value: str
    detail: str


@dataclass(frozen=True)
class Card:
    """An analyte's headline figures and its verdict."""

    title: str
    subtitle: str
    verdict: str
    tone: Tone
    facts: Sequence[Fact]


@dataclass(frozen=True)
class Table:
    """`align` has "<" or ">" for each column; the default is ">". `tones` are by row number."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str = ""
    note: str = ""
    tones: Mapping[int, Tone] = field(default_factory=dict)

    @property
    def sides(self) -> str:
        return self.align.ljust(len(self.headings), ">")

    def __bool__(self) -> bool:
        """A table with no rows has nothing to say, and is left out."""
        return bool(self.rows)


@dataclass(frozen=True)
class Listing:
    """Text whose line breaks matter."""

    title: str
    text: str


@dataclass(frozen=True)
class Signatures:
    """Empty boxes to fill in by hand."""

    headings: Sequence[str]
    lines: Sequence[str]


class Curve(NamedTuple):
    trace: Trace
    colour: str
    offset: float = 0  # subtracted from the signal


class Mark(NamedTuple):
    """A line, a shaded polygon, or a baseline with the area above it shaded.

    The label stands at the last point.
    """

    time: Sequence[float]
    signal: Sequence[float]
    colour: str
    shape: Literal["line", "polygon", "baseline"] = "line"
    label: str = ""


@dataclass(frozen=True)
class Chart:
    """A chromatogram, first shown between `times` and `signals`. The page lets it be zoomed."""

    caption: str
    curves: Sequence[Curve]
    marks: Sequence[Mark]
    times: Span
    signals: Span
    time_unit: str
    signal_unit: str
    columns: int = 1


@dataclass(frozen=True)
class Charts:
    """Charts on a grid of `columns`, with a key of (label, colour)."""

    title: str
    note: str
    charts: Sequence[Chart]
    columns: int
    tall: bool = False
    key: Sequence[tuple[str, str]] = ()

    def __bool__(self) -> bool:
        return bool(self.charts)


Block = (
    Heading | Paragraph | Remarks | Quote | Card | Table | Picture | Listing | Signatures | Charts
)


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    footer: str
    blocks: Sequence[Block]
