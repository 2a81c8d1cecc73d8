"""Each channel's injections, processed, with the blank that goes with each."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from chromasn.formats.source import naming
from chromasn.method.settings import Method
from chromasn.processing.pipeline import process
from chromasn.processing.result import Peak, Result
from chromasn.study.sequence.raw_files import Progress, by_channel
from chromasn.tables.sample_sheet import Row, Sheet
from chromasn.trace import Trace


@dataclass(frozen=True, eq=False)
class Entry:
    """A row of the sheet whose file could be read."""

    number: int  # of the row
    row: Row
    result: Result
    blank: Entry | None  # where its noise is measured, if not in its own baseline

    @property
    def name(self) -> str:
        return self.row.name or str(self.result.trace.metadata.get("sample_name", self.row.file))

    @property
    def peaks(self) -> Sequence[Peak]:
        """With those that the method does not report, which are still no baseline."""
        return self.result._found or self.result.peaks

    def reports(self, peak: Peak) -> bool:
        return peak.retention_time in self._reported

    @cached_property
    def _reported(self) -> set[float]:
        return {peak.retention_time for peak in self.result.peaks}

    def is_used(self, *roles: str) -> bool:
        return not self.row.excluded and self.row.role in roles


Series = Sequence[Entry]  # one channel's injections, in the order in which they were made


def arrange(
    sheet: Sheet, traces: Mapping[int, Trace], method: Method, progress: Progress
) -> list[Series]:
    """Process the traces, which are keyed by their row, as one series for each channel."""
    unnamed = replace(method, analytes=())  # or each blank would warn that it lacks them
    plain = replace(unnamed, integration=replace(method.integration, subtract_blank=False))
    done = count(1)

    def processed(number: int, blank: int | None) -> Result:
        progress("Integrating", next(done), len(traces))
        with naming(sheet.rows[number].path):
            if blank is None or not method.integration.subtract_blank:
                return process(traces[number], plain)
            return process(traces[number], unnamed, traces[blank])

    return [_series(sheet, numbers, processed) for numbers in by_channel(sheet, traces)]


def _series(
    sheet: Sheet, numbers: list[int], processed: Callable[[int, int | None], Result]
) -> Series:
    """Each injection takes the blank before it; those before any blank take the first."""
    rows = sheet.rows
    order = [n for n in numbers if rows[n].role == "blank" and not rows[n].excluded]
    # A blank less itself would have no noise, so where blanks are subtracted it takes another.
    others = dict(zip(order, order[1:2] + order[:-1], strict=False))
    blanks = {n: Entry(n, rows[n], processed(n, others.get(n)), None) for n in order}
    series, blank = [], next(iter(blanks.values()), None)
    for n in numbers:
        blank = blanks.get(n, blank)
        number = blank.number if blank else None
        series.append(blanks.get(n) or Entry(n, rows[n], processed(n, number), blank))
    return series
