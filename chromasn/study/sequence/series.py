"""Reading and processing a sheet's files, and sorting them into channels and order of injection."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats import pick_channel, read_all
from chromasn.formats.source import load, naming
from chromasn.formats.units import key
from chromasn.processing.method import Method
from chromasn.processing.pipeline import process
from chromasn.processing.result import Result
from chromasn.study.sequence.sheet import Row, Sheet
from chromasn.trace import Trace

Progress = Callable[[str, int, int], object]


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

    def is_used(self, *roles: str) -> bool:
        return not self.row.excluded and self.row.role in roles


Series = Sequence[Entry]  # one channel's injections, in the order in which they were made


def read_traces(
    sheet: Sheet, channel: str | None, reading: Mapping[str, str | None], progress: Progress
) -> list[Trace | InputError]:
    """Each row's trace. Only an excluded row may fail; all the others that do are named at once."""
    read = lru_cache(1)(lambda path: read_all(path, **reading))  # a file's channels often adjoin
    traces: list[Trace | InputError] = []
    for row in sheet.rows:
        try:
            traces.append(pick_channel(read(row.path), row.channel or channel))
        except InputError as error:
            traces.append(error.in_file(row.path))
        progress("Reading", len(traces), len(sheet.rows))
    pairs = zip(sheet.rows, traces, strict=True)
    if failed := [str(t) for row, t in pairs if isinstance(t, InputError) and not row.excluded]:
        listed = "".join(f"\n  {failure}" for failure in failed)
        raise InputError(
            f"{len(failed)} of {len(traces)} injections cannot be read:{listed}\n"
            "Mend each one, or leave it out by writing the reason in a column headed 'exclude'",
            file=sheet.path,
        )
    return traces


def arrange(
    sheet: Sheet, traces: Mapping[int, Trace], method: Method, progress: Progress
) -> list[Series]:
    """Process the traces, which are keyed by their row, as one series for each channel."""
    channels: dict[str, list[int]] = {}
    by_channel = _has_channels(sheet)
    for number, trace in traces.items():
        channels.setdefault(trace.channel if by_channel else "", []).append(number)
    every: list[Series] = []
    done = 0
    for numbers in channels.values():
        numbers = _in_order(numbers, traces)
        _check_units(sheet, numbers, traces)
        blanks = {
            n: Entry(n, sheet.rows[n], process(traces[n], method), None)
            for n in numbers
            if sheet.rows[n].role == "blank" and not sheet.rows[n].excluded
        }
        series, blank = [], next(iter(blanks.values()), None)
        for number in numbers:
            blank = blanks.get(number, blank)
            series.append(blanks.get(number) or _entry(number, sheet, traces, method, blank))
            progress("Integrating", done := done + 1, len(traces))
        every.append(series)
    return every


def _entry(
    number: int, sheet: Sheet, traces: Mapping[int, Trace], method: Method, blank: Entry | None
) -> Entry:
    background = blank.result.trace if blank and method.integration.subtract_blank else None
    with naming(sheet.rows[number].path):
        return Entry(number, sheet.rows[number], process(traces[number], method, background), blank)


def _has_channels(sheet: Sheet) -> bool:
    """False also for a wide table, whose columns are injections and not detectors."""
    held: dict[Path, set[tuple[float | None, ...]]] = {}
    for number, row in enumerate(sheet.rows):
        if row.role in ("blank", "standard"):
            held.setdefault(row.path, set()).add(tuple(c.values[number] for c in sheet.amounts))
    is_wide = any(len(amounts) > 2 or _blank_and_standard(amounts) for amounts in held.values())
    return not is_wide and len({key(row.channel) for row in sheet.rows}) > 1


def _blank_and_standard(amounts: set[tuple[float | None, ...]]) -> bool:
    return len({any(row) for row in amounts}) > 1


def _in_order(numbers: list[int], traces: Mapping[int, Trace]) -> list[int]:
    """By the files' own times of injection if all of them have one, else as in the sheet."""
    times = {number: injection_time(traces[number]) for number in numbers}
    return numbers if None in times.values() else sorted(numbers, key=lambda n: times[n] or 0)


def _check_units(sheet: Sheet, numbers: list[int], traces: Mapping[int, Trace]) -> None:
    used = [n for n in numbers if not sheet.rows[n].excluded and traces[n].unit]
    units = {traces[n].unit.replace("u", "µ").replace("μ", "µ").casefold(): n for n in used}
    if len(units) > 1:
        named = " and ".join(f"{traces[n].unit} ({sheet.rows[n].file})" for n in units.values())
        raise InputError(
            f"The signals are in different units: {named}",
            "Export them alike, or name each row's detector in a column headed 'channel'",
            sheet.path,
        )


def injection_time(trace: Trace) -> float | None:
    try:
        return datetime.fromisoformat(trace.metadata.get("injection_time", "")).timestamp()
    except (ValueError, OSError, OverflowError):
        return None


def fingerprint(path: Path) -> str:
    """A file's SHA-256. A folder's is that of its files' names and SHA-256s, in order of name."""
    with naming(path):
        if not path.is_dir():
            return hashlib.sha256(load(path)).hexdigest()
        files = {f.relative_to(path).as_posix(): f for f in path.rglob("*") if f.is_file()}
        lines = (
            f"{fingerprint(files[n])}  {n}\n" for n in sorted(files) if files[n].stat().st_size
        )
        return hashlib.sha256("".join(lines).encode(errors="replace")).hexdigest()
