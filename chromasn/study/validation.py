"""`validate`: from a sample sheet and its raw files to each analyte's limits and verdicts.

Each step is a subpackage:  sequence ─▶ identifying ─▶ measuring ─▶ noise ─▶ judging ─▶ results
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.source import FilePath, naming
from chromasn.method.settings import Method
from chromasn.method.toml_file import read_method
from chromasn.study.judging.conclusion import conclude
from chromasn.study.judging.sequence_findings import on_inputs, on_sequence
from chromasn.study.measuring.channel import check_all_found, examine
from chromasn.study.measuring.results import Run
from chromasn.study.results import SIMULATED, Analyte, Study
from chromasn.study.sequence.fingerprint import fingerprint
from chromasn.study.sequence.raw_files import Progress, read_traces
from chromasn.study.sequence.series import Entry, arrange
from chromasn.tables.sample_sheet import Row, read_sheet
from chromasn.tables.sheet_template import find_sheet
from chromasn.trace import Trace


def validate(
    sheet: FilePath,
    method: Method | FilePath | None = None,
    *,
    thorough: bool = False,
    channel: str | None = None,
    time_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
    moved: Mapping[str, FilePath] | None = None,
) -> Study:
    """Find the analytes of a sequence, integrate each in every injection, and give its limits.

    `sheet` is a table with the columns `file` and `amount`, or a folder that holds one.
    `thorough` adds the proof on the real baseline, and each limit's sensitivity and reliability.
    `channel` serves the rows that name none. `time_unit`, `decimal` and `encoding` are those of
    `read`. `progress(stage, done, total)` is called as the work goes on.
    `moved` gives the place of files, by their names in the sheet, that are to be read elsewhere.
    """
    method, progress = _method(method), progress or (lambda *_: None)
    path, names = _sheet_path(Path(sheet)), [analyte.name for analyte in method.analytes]
    table = read_sheet(path, names, decimal=decimal, encoding=encoding)
    if moved:
        rows = (replace(row, path=Path(moved.get(row.file, row.path))) for row in table.rows)
        table = replace(table, rows=tuple(rows))
    reading = {"time_unit": time_unit, "decimal": decimal, "encoding": encoding}
    outcomes = read_traces(table, channel or method.study.channel, reading, progress)
    traces = {n: trace for n, trace in enumerate(outcomes) if isinstance(trace, Trace)}
    every = arrange(table, traces, method, progress)
    with naming(path):
        channels = [examine(series, table, method) for series in every]
        check_all_found(channels, table, method)
        waiting = [(measured, one.standard) for one in channels for measured in one.analytes]
        analytes: list[Analyte] = []
        for measured, standard in waiting:
            progress("Estimating limits", len(analytes), len(waiting))
            analytes.append(conclude(measured, standard, thorough))
    progress("Estimating limits", len(analytes), len(waiting))

    entries = {entry.number: entry for series in every for entry in series}
    sha256 = cache(_sha256)  # once a file, however many channels are taken from it
    runs = tuple(
        _run(row, entries.get(n), outcomes[n], sha256(row.path)) for n, row in enumerate(table.rows)
    )
    given = {"thorough": thorough, "channel": channel, **reading}
    return Study(
        sheet=path,
        sheet_sha256=fingerprint(path),
        method=method,
        options={name: value for name, value in given.items() if value},
        simulated=any(_is_simulated(trace) for trace in traces.values()),
        runs=runs,
        understood=table.understood,
        analytes=_named_apart(analytes),
        other_peaks=tuple(peak for one in channels for peak in one.other_peaks),
        findings=(
            *on_inputs(table, method, runs),
            *on_sequence(runs, every),
            *(finding for one in channels for finding in one.findings),
        ),
    )


def _method(method: Method | FilePath | None) -> Method:
    if method is None or isinstance(method, Method):
        return method or Method()
    return read_method(method)


def _sheet_path(path: Path) -> Path:
    if not path.is_dir():
        return path
    if sheet := find_sheet(path):
        return sheet
    remedy = "Run 'chromasn validate' on it for a draft, and fill in the amounts"
    raise InputError("The folder has no sample sheet", remedy, path)


def _sha256(path: Path) -> str | None:
    with suppress(InputError):
        return fingerprint(path)
    return None


def _run(row: Row, entry: Entry | None, outcome: Trace | InputError, sha256: str | None) -> Run:
    return Run(
        file=row.file,
        path=row.path,
        name=entry.name if entry else row.name or row.file,
        role=row.role,
        channel=entry.result.trace.channel if entry else row.channel,
        curve=row.curve,
        excluded=row.excluded,
        note=row.note,
        sha256=sha256,
        blank=entry.blank.row.file if entry and entry.blank else None,
        warnings=entry.result.warnings if entry else (f"{getattr(outcome, 'cause', '')}.",),
        result=entry.result if entry else None,
    )


def _is_simulated(trace: Trace) -> bool:
    return str(trace.metadata.get("sample_name", "")).startswith(SIMULATED)


def _named_apart(analytes: Sequence[Analyte]) -> tuple[Analyte, ...]:
    """One substance on two detectors is two analytes, each with its own limits."""
    counts = Counter(analyte.name for analyte in analytes)
    return tuple(
        replace(one, name=f"{one.name} ({one.channel})") if counts[one.name] > 1 else one
        for one in analytes
    )
