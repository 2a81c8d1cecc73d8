"""Which lines of a text are the rows of a table of numbers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from chromasn.errors import InputError
from chromasn.formats.numbers import is_missing, is_number, to_number
from chromasn.formats.text.cells import SEPARATORS, SPACES, split

SAMPLED_LINES = 12  # spread over the file, to find its separator
SAMPLED_CELLS = 40  # of a line: the time is not further to the right
SUMMARY = re.compile(r"(?:(?:grand )?total|sum|mean|average|sd|stdev|%? ?rsd|eot|end):?", re.I)


@dataclass
class Run:
    """Consecutive rows."""

    above: list[str]  # the lines of text before them
    lines: list[int] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)  # lines of text among them


@dataclass(frozen=True)
class Shape:
    separator: str
    lead: int  # the column of a row's first number

    @classmethod
    def of(cls, lines: list[str]) -> Shape:
        """The most trusted separator among those that yield rows of several numbers."""
        filled = lines if len(lines) > 1000 else [line for line in lines if line.strip()]
        stride = len(filled) // SAMPLED_LINES | 1  # odd, in case every other line is empty
        sample = filled[::stride] + filled[-SAMPLED_LINES:][:: SAMPLED_LINES // 3]
        leads: dict[str, list[int]] = {}
        for separator in SEPARATORS:
            rows = [split(line, separator)[:SAMPLED_CELLS] for line in sample if separator in line]
            places = [[n for n, cell in enumerate(row) if is_number(cell)] for row in rows]
            leads[separator] = [found[0] for found in places if len(found) > 1]
        if 2 * sum(", " in line for line in sample) > len(sample) and leads[","]:
            leads[SPACES] = []  # the spaces only pad the commas
        most = max(map(len, leads.values()))
        separator = next(s for s in SEPARATORS if 2 * len(leads[s]) >= most)
        return cls(separator, Counter(leads[separator] or [0]).most_common(1)[0][0])

    def extent(self, lines: list[str]) -> range:
        """From the first row to the last. Rows that lack a value are no headings or footers."""

        def cells(index: int) -> list[str]:
            return split(lines[index], self.separator)

        def lacks_signal(index: int) -> bool:
            row = cells(index)
            return self.separator in lines[index] and self._leads(row) and _is_stub(row)

        def is_row(index: int) -> bool:
            return self.separator in lines[index] and self._is_row(cells(index))

        if (start := next(filter(is_row, range(len(lines))), None)) is None:
            return range(0)
        stop = 1 + next(filter(is_row, reversed(range(len(lines)))))
        while start and lacks_signal(start - 1):
            start -= 1
        while stop < len(lines) and (_is_stub(cells(stop)) or self._is_spoilt(cells(stop))):
            stop += 1
        while (
            stop - start > 1
            and SUMMARY.fullmatch(label := "".join(cells(stop - 1)[:1]))
            and cells(stop - 2)[:1] != [label]  # unless a whole trace is named so
        ):
            stop -= 1
        return range(start, stop)

    def runs(self, above: list[str], lines: Iterable[tuple[int, str]]) -> Iterator[Run]:
        """The runs in these numbered lines. Text parts two runs if the times start again."""
        run, text = Run(above), dict[int, str]()
        for number, line in lines:
            if not (cells := split(line, self.separator)):
                continue
            if not (self._is_row(cells) if text else self._leads(cells) or _is_stub(cells)):
                text[number] = line
                continue
            if text and self._starts_again(run.rows[-1], cells):
                yield run
                run = Run(list(text.values()))
            elif text:
                run.skipped += text
            text.clear()
            run.lines.append(number)
            run.rows.append(cells)
        yield run

    def check_widths(self, run: Run) -> None:
        """A few rows with more numbers than the rest have had a number split, as in 1,234.5."""
        if self.separator not in (",", SPACES):
            return
        usual = Counter(map(len, run.rows)).most_common(1)[0][0]
        widest = max(usual, len(run.rows[0]))
        for line, cells in zip(run.lines, run.rows, strict=True):
            if len(cells) > widest and is_number(cells[widest]):
                raise InputError(
                    f"The row has {len(cells)} cells where others have {usual}",
                    "Export without thousands separators, or with tabs between the columns",
                    place=f"line {line}",
                )

    def _leads(self, cells: list[str]) -> bool:
        return len(cells) > self.lead and is_number(cells[self.lead])

    def _is_row(self, cells: list[str]) -> bool:
        if not self._leads(cells):
            return False
        if self.separator == SPACES and 2 * sum(map(is_number, cells)) < len(cells) - self.lead:
            return False  # prose: "200 rows from 1 run"
        return any(map(is_number, cells[self.lead + 1 :]))

    def _is_spoilt(self, cells: list[str]) -> bool:
        """A time, then text in place of the signal."""
        return self.separator != SPACES and self._leads(cells) and len(cells) > self.lead + 1

    def _starts_again(self, before: list[str], after: list[str]) -> bool:
        if len(before) != len(after):
            return True
        times = before[self.lead], after[self.lead]
        last, first = (to_number(time, "," if "," in time else ".") for time in times)
        return last is None or first is None or first < last


def _is_stub(cells: list[str]) -> bool:
    return any(map(is_number, cells)) and all(is_number(c) or is_missing(c) for c in cells)
