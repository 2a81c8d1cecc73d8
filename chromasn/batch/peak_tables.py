"""From files to peak tables. A file that fails gives a table that says why."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from chromasn.batch.file_patterns import find_runs
from chromasn.errors import InputError
from chromasn.formats import RawFile
from chromasn.formats.source import FilePath
from chromasn.formats.vendor_peaks import VendorPeak
from chromasn.method.settings import Method
from chromasn.processing.pipeline import DEFAULT, process
from chromasn.processing.result import Peak, Result
from chromasn.trace import Trace

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True)
class PeakTable:
    """The peaks of one channel of one file. If they cannot be had, `error` says why."""

    file: str
    channel: str = ""
    sample_name: str = ""
    unit: str = ""
    time_unit: str = "min"
    peaks: tuple[Peak, ...] | None = None
    vendor_peaks: tuple[VendorPeak, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None
    notes: tuple[str, ...] = ()  # what holds for the whole run


@dataclass(frozen=True)
class Job:
    """What is done with each file. It is sent to the workers."""

    method: Method = DEFAULT
    blanks: Sequence[Trace] = ()  # the channels of the blank
    channel: str | int | None = None
    reading: Mapping[str, str | None] = field(default_factory=dict)
    folder: Path = field(default_factory=Path.cwd)  # a worker may have started in another

    def tables(self, file: str) -> list[PeakTable]:
        return [table for table, _ in self.results(file)]

    def path(self, file: str) -> str:
        folder = os.fspath(self.folder)
        return file if os.getcwd() == folder else os.path.join(folder, file)  # noqa: PTH109, PTH118

    def results(self, file: str) -> Iterator[tuple[PeakTable, Result | None]]:
        try:
            raw = RawFile(self.path(file), **self.reading)
            traces = raw.traces if self.channel is None else [raw.pick(self.channel)]
        except Exception as error:
            yield self.failed(PeakTable(file), error), None
            return
        for trace in traces:
            about = trace.metadata
            name, time_unit = about.get("sample_name", ""), about.get("x_unit", "min")
            which = file, trace.channel, name, trace.unit, time_unit
            try:
                blank, doubts = self._blank(trace, alone=len(traces) == 1)
                result = process(trace, self.method, blank)
            except Exception as error:
                yield self.failed(PeakTable(*which), error), None
                continue
            theirs, warnings = about.get("vendor_peaks", ()), (*result.warnings, *doubts)
            yield PeakTable(*which, result.peaks, theirs, warnings, notes=result.notes), result

    def failed(self, table: PeakTable, error: Exception) -> PeakTable:
        """Even a fault of our own at one file must not cost the rest of an archive."""
        if not isinstance(error, InputError):
            error = InputError(f"chromasn failed here ({error!r})", "Please report this fault")
        # The fault may lie in another file: the blank, or a part of a run's folder.
        other = None if error.file == self.path(table.file) else error.file
        place = ", ".join(filter(None, (table.channel, other, error.place)))
        return replace(table, error=str(InputError(error.cause, error.remedy, table.file, place)))

    def _blank(self, trace: Trace, alone: bool) -> tuple[Trace | None, tuple[str, ...]]:
        same = [blank for blank in self.blanks if blank.channel == trace.channel]
        if same or not self.blanks:
            return next(iter(same), None), ()
        names = ", ".join(f"'{blank.channel}'" for blank in self.blanks)
        if alone and len(self.blanks) == 1:
            doubt = f"The blank's channel is {names}, and this one is '{trace.channel}'."
            return self.blanks[0], (doubt,) if trace.channel and self.blanks[0].channel else ()
        raise InputError(
            f"The blank has no such channel, only {names}", "Choose one channel, or another blank"
        )


def process_files(
    paths: FilePath | Iterable[FilePath],
    method: Method | None = None,
    blank: FilePath | Trace | None = None,
    *,
    channel: str | int | None = None,
    executor: Executor | None = None,
    **reading: str | None,
) -> Iterator[PeakTable]:
    """A `PeakTable` for each channel of these files, folders and patterns, in order, as they come.

    Any `concurrent.futures.Executor` shares out the work, and changes no result. `reading` takes
    the options of `read_all`.
    """
    from chromasn.batch.scheduling import in_order

    files = find_runs([paths] if isinstance(paths, str | os.PathLike) else paths).runs
    job = make_job(method or DEFAULT, blank, channel, reading)
    done = in_order(job.tables, files, executor) if executor else map(job.tables, files)
    return (table for tables in done for table in tables)


def make_job(
    method: Method,
    blank: FilePath | Trace | None,
    channel: str | int | None,
    reading: Mapping[str, str | None],
) -> Job:
    if blank is None or isinstance(blank, Trace):
        return Job(method, [blank] if blank else [], channel, reading)
    return Job(method, RawFile(blank, **reading).traces_with(channel), channel, reading)
