"""A sheet's files: reading them, and sorting their traces by channel and time of injection."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from chromasn.errors import InputError
from chromasn.formats import RawFile
from chromasn.formats.metadata import injected_at
from chromasn.formats.units import key
from chromasn.study.memory import Memory, Step
from chromasn.study.sequence.fingerprint import checksum
from chromasn.study.steps import Progress as Progress
from chromasn.study.steps import Steps
from chromasn.tables.sample_sheet import Sheet
from chromasn.trace import Trace

MANY = 12


def read_traces(
    sheet: Sheet,
    channel: str | None,
    reading: Mapping[str, str | None],
    progress: Progress,
    memory: Memory | None = None,
    workers: int = 1,
) -> list[Trace | InputError]:
    """Each row's trace. Only an excluded row may fail; all the others that do are named at once."""
    in_file = defaultdict(list)
    for number, row in enumerate(sheet.rows):
        in_file[row.path].append(number)
    memory, jobs = memory or Memory(), []
    # A file that is open needs no second process, and could not be sent to one.
    steps = Steps(memory, progress, 1 if memory.opened else workers)
    for path, numbers in in_file.items():
        progress("Reading", 0, len(in_file))  # a large file takes a while to check
        asked = [sheet.rows[number].channel or channel for number in numbers]
        jobs.append(reading_step(path, asked, reading, memory))
    found: dict[int, Trace | InputError] = {}
    for numbers, outcomes in zip(in_file.values(), steps.take("Reading", jobs), strict=True):
        found.update(zip(numbers, outcomes, strict=True))
    traces = [found[number] for number in range(len(sheet.rows))]
    pairs = zip(sheet.rows, traces, strict=True)
    if failed := [t for row, t in pairs if isinstance(t, InputError) and not row.excluded]:
        listed = "".join(f"\n  {line}" for line in _in_short(failed))
        raise InputError(
            f"{len(failed)} of {len(traces)} injections cannot be read:{listed}\n"
            "Mend each one, or leave it out by writing the reason in a column headed 'exclude'",
            file=sheet.path,
        )
    return traces


def _in_short(errors: Sequence[InputError]) -> Iterator[str]:
    """A fault that very many files share is the method's or an option's, and is said once."""
    alike = defaultdict(list)
    for error in errors:
        alike[error.cause, error.remedy].append(str(error))
    for first, *rest in alike.values():
        yield from [first, *rest] if len(rest) < MANY else [f"{first} Likewise {len(rest)} more."]


def reading_step(
    path: Path, channels: Sequence[str | None], reading: Mapping[str, str | None], memory: Memory
) -> tuple[Step, object, Callable[[], list[Trace | InputError]]]:
    """As `Memory.recall` takes it. A file that cannot be opened is tried again each time."""
    contents = checksum(path, memory) or object(), dict(reading)
    was, file = memory.opened.get(path, (None, None))
    read = partial(_picked, path, channels, reading, file if was == contents else None)
    return ("read", path), (contents, list(channels)), read


def open_file(path: Path, reading: Mapping[str, str | None], memory: Memory) -> RawFile:
    """For a caller that needs all of a file. No validation with this memory reads it again."""
    contents = checksum(path, memory), dict(reading)
    memory.opened[path] = contents, (file := RawFile(path, **reading))
    return file


def _picked(
    path: Path,
    channels: Sequence[str | None],
    reading: Mapping[str, str | None],
    file: RawFile | None,
) -> list[Trace | InputError]:
    """These channels of a file, from one reading of it."""
    try:
        file = file or RawFile(path, **reading)
    except InputError as error:
        return [error.in_file(path)] * len(channels)
    outcomes: list[Trace | InputError] = []
    for channel in channels:
        try:
            outcomes.append(file.pick(channel))
        except InputError as error:
            outcomes.append(error.in_file(path))
    return outcomes


def by_channel(sheet: Sheet, traces: Mapping[int, Trace]) -> list[list[int]]:
    """The numbers of each detector's rows, in the order of injection."""
    _check_axes(sheet, traces)
    names: dict[str, str] = {}
    channels = defaultdict(list)
    wide = _is_wide(sheet)
    for number, trace in traces.items():
        # Rows that ask alike belong together, even if each file has its own name for the signal.
        name = names.setdefault(key(sheet.rows[number].channel), trace.channel)
        channels["" if wide else name].append(number)
    for numbers in channels.values():
        _check_units(sheet, numbers, traces)
    return [_in_order(numbers, traces) for numbers in channels.values()]


def _is_wide(sheet: Sheet) -> bool:
    """Whether the channels are injections and not detectors: the amount goes with the channel."""
    in_file, in_channel = defaultdict(set), defaultdict(set)
    for number, row in enumerate(sheet.rows):
        amounts = tuple(column.values[number] for column in sheet.amounts)
        in_file[row.path].add(amounts)
        in_channel[key(row.channel)].add(amounts)
    return max(map(len, in_file.values())) > max(map(len, in_channel.values()))


def _in_order(numbers: list[int], traces: Mapping[int, Trace]) -> list[int]:
    """By the files' own times of injection if all of them have one, else as in the sheet."""
    times = {number: injected_at(traces[number]) for number in numbers}
    return numbers if None in times.values() else sorted(numbers, key=lambda n: times[n] or 0)


def _check_axes(sheet: Sheet, traces: Mapping[int, Trace]) -> None:
    used = [n for n in traces if not sheet.rows[n].excluded]
    axes = {traces[n].metadata.get("x_unit", "min"): sheet.rows[n].file for n in used}
    if len(axes) > 1:
        named = " and ".join(f"{unit} ({file})" for unit, file in axes.items())
        cause = f"The x axes are in different units: {named}"
        raise InputError(cause, "Export every run against the same axis", sheet.path)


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
