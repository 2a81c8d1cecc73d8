"""One channel's injections, with the blank that goes with each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from chromasn.processing.result import Peak, Result
from chromasn.tables.sample_sheet import Row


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


def design(series: Series) -> object:
    """All of a series that finding and measuring its analytes depends on, but for the amounts."""
    return [
        (e.result, e.number, e.row.file, e.row.role, e.row.excluded, e.row.curve) for e in series
    ]


def changed(series: Series, change: Callable[[Entry], Entry]) -> Series:
    """Each entry changed, and given its changed blank."""
    new = {entry.number: change(entry) for entry in series}
    return [replace(e, blank=new[e.blank.number]) if e.blank else e for e in new.values()]
