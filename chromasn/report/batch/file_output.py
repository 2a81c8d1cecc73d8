"""One file's share of the output, made by whichever worker has the file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from chromasn.batch.journal import Stamp, stamp
from chromasn.batch.peak_tables import Job, PeakTable
from chromasn.errors import InputError
from chromasn.processing.result import Result
from chromasn.report.batch import peak_text, records
from chromasn.report.batch.pictures import Pictures
from chromasn.report.batch.records import View


class Form(NamedTuple):
    """A document that can be written a line at a time: a head, results, and a tail."""

    result: Callable[[PeakTable, View], str]
    head: Callable[[View], str] | None = None
    between: str = ""
    tail: Callable[[bool], str] | None = None  # told whether all the files had their turn


FORMS = {
    "text": Form(peak_text.text_result),
    "csv": Form(records.csv_rows, records.csv_head),
    "json": Form(records.json_result, records.json_head, ",", records.json_tail),
}


@dataclass
class FileOutput:
    stamp: Stamp
    results: list[dict[str, str]] = field(default_factory=list)  # each channel's, in each form
    channels: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # to be said once, after all the files
    errors: list[str] = field(default_factory=list)
    pictures: dict[str, bytes] = field(default_factory=dict)
    drawn: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class OutputMaker:
    job: Job
    view: View
    forms: Sequence[str]
    pictures: Pictures | None

    def __call__(self, file: str) -> FileOutput:
        made = FileOutput(stamp(self.job.path(file)))
        return self._filled(made, file, list(self.job.results(file)))

    def lost(self, file: str) -> FileOutput:
        """The output for a file that killed its worker."""
        error = InputError(
            "The process that worked on this file died",
            "The file may be damaged, or too large for the memory. Export it again, or as text",
        )
        return self._filled(FileOutput([]), file, [(self.job.failed(PeakTable(file), error), None)])

    def _filled(
        self, made: FileOutput, file: str, results: list[tuple[PeakTable, Result | None]]
    ) -> FileOutput:
        for number, (table, result) in enumerate(results, 1):
            made.results.append({form: FORMS[form].result(table, self.view) for form in self.forms})
            made.notes += self._notes(table)
            made.errors += filter(None, [table.error])
            if result:
                made.channels.append(table.channel)
            if result and self.pictures:
                run, channel = self.job.folder / file, number if len(results) > 1 else None
                try:
                    made.pictures.update(self.pictures.draw(result, run, channel))
                except Exception as error:
                    made.errors += filter(None, [self.job.failed(table, error).error])
        made.drawn = list(made.pictures)
        return made

    def _notes(self, table: PeakTable) -> list[str]:
        if "text" in self.forms:
            return list(peak_text.key(table, self.view))
        return list(table.warnings)
