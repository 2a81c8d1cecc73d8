"""`validate`: from a sample sheet and its raw files to each analyte's limits and verdicts.

Each step is a subpackage:  sequence ─▶ identifying ─▶ measuring ─▶ noise ─▶ judging ─▶ results
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats.source import FilePath, naming
from chromasn.limits import Finding
from chromasn.method.settings import Method, NamedAnalyte
from chromasn.method.toml_file import read_method
from chromasn.study.analytes import conclude_all
from chromasn.study.identifying.analyte_choice import Search, internal_standards, seeks_by_growth
from chromasn.study.identifying.labelled_standards import label_apexes
from chromasn.study.judging.sequence_findings import on_inputs, on_sequence
from chromasn.study.measuring.channel import Channel, examine
from chromasn.study.measuring.completeness import check_all_found, on_channels, one_way_up
from chromasn.study.measuring.results import Run
from chromasn.study.memory import Memory as Memory
from chromasn.study.results import SIMULATED, Analyte, Study
from chromasn.study.sequence.analyte_channels import sought, spread
from chromasn.study.sequence.fingerprint import checksum, fingerprint
from chromasn.study.sequence.raw_files import Progress, read_traces, reading_step
from chromasn.study.sequence.remembered_sheet import remembered_sheet
from chromasn.study.sequence.series import Entry
from chromasn.study.sequence.versions import Versions, arrange
from chromasn.study.spare_cores import cores
from chromasn.study.steps import Steps
from chromasn.tables.sample_sheet import Row, Sheet
from chromasn.tables.sheet_template import find_sheet
from chromasn.trace import Trace

NO_PEAK_THERE = re.compile(r"There is no peak to (?:split|remove) at (\S+) min\.")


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
    memory: Memory | None = None,
    workers: int | None = 1,
) -> Study:
    """Find the analytes of a sequence, integrate each in every injection, and give its limits.

    `sheet` is a table with the columns `file` and `amount`, or a folder that holds one.
    `thorough` adds the proof on the real baseline, and each limit's sensitivity and reliability.
    `channel` serves the rows that name none. `time_unit`, `decimal` and `encoding` are those of
    `read`. `progress(stage, done, total)` is called as the work goes on.
    `moved` gives the place of files, by their names in the sheet, that are to be read elsewhere.
    `memory`, if given to several calls, lets each repeat only what has changed since the last.
    `workers` is the most processes that share the work, or None for one a core. With more
    than one, a script needs `if __name__ == "__main__":`. The result is the same.
    """
    method, progress, memory = _method(method), progress or (lambda *_: None), memory or Memory()
    path, names = _sheet_path(Path(sheet)), [analyte.name for analyte in method.analytes]
    given = {"time_unit": time_unit, "decimal": decimal, "encoding": encoding}
    reading = {name: value or getattr(method.study, name) for name, value in given.items()}
    typed = remembered_sheet(path, names, reading["decimal"], reading["encoding"], memory)
    if moved:
        rows = (replace(row, path=Path(moved.get(row.file, row.path))) for row in typed.rows)
        typed = replace(typed, rows=tuple(rows))
    default = channel or method.study.channel
    steps = Steps(memory, progress, workers or cores())

    def probe(row: Row, asked: Sequence[str | None]) -> Sequence[Trace | InputError]:
        _, inputs, read = reading_step(row.path, asked, reading, memory)
        return memory.recall(("probe", row.path), inputs, read)

    with naming(path):
        table, named = spread(typed, method, default, probe)
    outcomes = read_traces(table, default, reading, progress, memory, steps.workers)
    traces = {n: trace for n, trace in enumerate(outcomes) if isinstance(trace, Trace)}
    every = arrange(table, traces, method, progress, memory)
    with naming(path):
        channels = _channels(every, table, method, named, steps)
        concluded = conclude_all(channels, table, method, thorough, steps)

    analytes, upright = [one for one, _ in concluded], [one for one in every if one.sign > 0]
    entries = {entry.number: entry for one in upright for entry in one.corrected}
    sums = {file: checksum(file, memory) for file in {row.path for row in table.rows}}
    runs = [_run(r, entries.get(n), outcomes[n], sums[r.path]) for n, r in enumerate(table.rows)]
    runs = _without_needless_warnings(runs, analytes)
    findings = (
        *on_inputs(typed, method, runs),
        *_on_names(method, channels),
        *on_sequence(runs, [one.automatic for one in upright]),
        *on_channels(channels),
        *[finding for _, finding in concluded if finding][:1],
    )
    options = {"thorough": thorough, "channel": channel, **given}
    memory.finish()
    return Study(
        sheet=path,
        sheet_sha256=fingerprint(path),
        method=method,
        options={name: value for name, value in options.items() if value},
        simulated=any(_is_simulated(trace) for trace in traces.values()),
        runs=tuple(runs),
        understood=table.understood,
        analytes=_named_apart(analytes),
        other_peaks=tuple(peak for one in channels.values() for peak in one.other_peaks),
        findings=tuple(dict.fromkeys(findings)),  # several channels may say the same
    )


def _channels(
    every: Sequence[Versions],
    sheet: Sheet,
    method: Method,
    named: Sequence[NamedAnalyte],
    steps: Steps,
) -> dict[Versions, Channel]:
    upright = {one.name[0]: one.automatic for one in every if one.sign > 0}
    own = dict(zip(upright, sought(named, list(upright.values())), strict=True))
    standards, by_growth = internal_standards(method), seeks_by_growth(method)
    sought_in = [(own[name], series) for name, series in upright.items()]
    searches = {
        name: Search(one, standards, by_growth, sheet.amounts, label_apexes(one, sought_in, method))
        for name, one in own.items()
    }

    def examined(every: Sequence[Versions]) -> dict[Versions, Channel]:
        channels = one_way_up({v: examine(v, searches[v.name[0]], steps) for v in every})
        check_all_found(channels, sheet, method)
        return channels

    try:
        return examined(every)
    except InputError:
        if not any(edit.file for edit in (*method.manual_peaks, *method.splits)):
            raise
    # The analyte may be there only as the analyst drew it in each file.
    return examined([replace(one, shared=one.corrected) for one in every])


def _on_names(method: Method, channels: Mapping[Versions, Channel]) -> Iterator[Finding]:
    found = [(one.target, v.name[0]) for v, channel in channels.items() for one in channel.found]
    names = [e.analyte for e in method.manual_peaks] + [e.analyte for e in method.noise_windows]
    for name in dict.fromkeys(names):
        if name and not any(target.goes_by(name, channel) for target, channel in found):
            evidence = f"The method has an edit for {name}, which is not among the analytes."
            yield Finding("unused-edit", evidence, "Correct it in the method.")


def _without_needless_warnings(runs: list[Run], analytes: Sequence[Analyte]) -> list[Run]:
    """An edit that found no peak in the peak table may still have found an analyte."""
    for one in (one for analyte in analytes for one in analyte.injections):
        if was := one.automatic:
            times = {text: NO_PEAK_THERE.fullmatch(text) for text in runs[one.run].warnings}
            rest = [
                t for t, at in times.items() if not (at and was.start <= float(at[1]) <= was.end)
            ]
            runs[one.run] = replace(runs[one.run], warnings=tuple(rest))
    return runs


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
