"""Each channel's series, processed with and without the analyst's corrections."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from chromasn.formats.source import naming
from chromasn.method.edits import Edit, NoiseWindow
from chromasn.method.settings import Integration, Method, NoiseRule
from chromasn.processing.editing.mirrored import mirrored
from chromasn.processing.pipeline import DEFAULT, process
from chromasn.processing.result import Result
from chromasn.study.memory import Memory
from chromasn.study.sequence.raw_files import Progress, by_channel
from chromasn.study.sequence.row_edits import edits_by_row, is_correction
from chromasn.study.sequence.series import Entry, Series, changed
from chromasn.tables.sample_sheet import Row, Sheet
from chromasn.trace import Trace


@dataclass(frozen=True, eq=False)
class Versions:
    """One channel's series, before and after the analyst's corrections."""

    automatic: Series
    shared: Series  # with the corrections for all files, which may make or merge analytes
    corrected: Series  # with every one. The noise is still that of the automatic blanks
    sign: int = 1  # -1 if the signal is upside down, for analytes that give dips

    @property
    def name(self) -> tuple[str, int]:
        return self.automatic[0].result.trace.channel, self.sign


def arrange(
    sheet: Sheet, traces: Mapping[int, Trace], method: Method, progress: Progress, memory: Memory
) -> list[Versions]:
    """Process the traces, which are keyed by their row, as one series for each channel."""
    edits, done = edits_by_row(sheet, traces, method), count(1)

    def processed(number: int, blank: int | None) -> list[Result]:
        progress("Integrating", next(done), len(traces))
        row, trace, every = sheet.rows[number], traces[number], edits[number]
        less = traces[blank] if blank is not None and method.integration.subtract_blank else None
        plain = tuple(edit for edit in every if not is_correction(edit))
        common = (edit for edit in every if not (edit.file or isinstance(edit, NoiseWindow)))
        shared = (*plain, *filter(is_correction, common))
        results: dict[tuple[Edit, ...], Result] = {}
        wanted = plain, shared, (*plain, *filter(is_correction, every))
        for version, own in enumerate(wanted):
            if own not in results:
                inputs = trace, less, method.integration, method.noise, own
                step = "process", row.path, trace.channel, version
                results[own] = memory.recall(step, inputs, partial(_process, row, *inputs))
        return [results[own] for own in wanted]

    every = [_versions(sheet, numbers, processed) for numbers in by_channel(sheet, traces)]
    return [*every, *(_upside_down(one, memory) for one in every if _has_dips(one.automatic))]


def _process(
    row: Row,
    trace: Trace,
    blank: Trace | None,
    integration: Integration,
    noise: NoiseRule,
    edits: Sequence[Edit],
) -> Result:
    """Without the analytes, or each blank would warn that it lacks them."""
    if integration.subtract_blank and not blank:
        integration = replace(integration, subtract_blank=False)
    file = str(trace.metadata.get("file", ""))  # which need not be the sheet's name for it
    own = [replace(edit, file=file) if edit.file else edit for edit in edits]
    with naming(row.path):
        return process(trace, _method(integration, noise).with_edits(own), blank)


def _method(integration: Integration, noise: NoiseRule) -> Method:
    method = copy(DEFAULT)  # its parts have been checked already
    vars(method).update(integration=integration, noise=noise)
    return method


def _versions(
    sheet: Sheet, numbers: list[int], processed: Callable[[int, int | None], list[Result]]
) -> Versions:
    """Each injection takes the blank before it; those before any blank take the first."""
    rows = sheet.rows
    order = [n for n in numbers if rows[n].role == "blank" and not rows[n].excluded]
    # A blank less itself would have no noise, so where blanks are subtracted it takes another.
    others = dict(zip(order, order[1:2] + order[:-1], strict=False))
    results = {n: processed(n, others.get(n)) for n in order}
    blanks = {n: Entry(n, rows[n], results[n][0], None) for n in order}
    series, blank = [], next(iter(blanks.values()), None)
    for n in numbers:
        blank = blanks.get(n, blank)
        results[n] = results.get(n) or processed(n, blank.number if blank else None)
        series.append(blanks.get(n) or Entry(n, rows[n], results[n][0], blank))
    return _with_results(series, results, 1)


def _with_results(series: Series, results: Mapping[int, Sequence[Result]], sign: int) -> Versions:
    shared = series
    if any(own[1] is not own[0] for own in results.values()):
        shared = changed(series, lambda entry: replace(entry, result=results[entry.number][1]))
    lasts = ((entry, results[entry.number][2]) for entry in series)
    corrected = [e if last is e.result else replace(e, result=last) for e, last in lasts]
    return Versions(series, shared, corrected, sign)


def _has_dips(series: Series) -> bool:
    return any(e.type == "negative-peaks" for one in series for e in one.result.method.events)


def _upside_down(versions: Versions, memory: Memory) -> Versions:
    results = {}
    for entries in zip(versions.automatic, versions.shared, versions.corrected, strict=True):
        turned: dict[Result, Result] = {}
        for version, entry in enumerate(entries):
            step, own = ("mirror", entry.row.path, versions.name, version), entry.result
            turned[own] = turned.get(own) or memory.recall(step, own, partial(mirrored, own))
        results[entries[0].number] = [turned[entry.result] for entry in entries]
    series = changed(versions.automatic, lambda e: replace(e, result=results[e.number][0]))
    return _with_results(series, results, -1)
