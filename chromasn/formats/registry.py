"""Which reader a file needs, told by its content and never by its name."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from chromasn.errors import InputError
from chromasn.formats import workbook
from chromasn.formats.numbers import decimal_mark
from chromasn.formats.readers import READERS, agilent, plain
from chromasn.formats.source import FilePath, Source, load, naming, signal_files
from chromasn.formats.units import key, time_option
from chromasn.trace import Trace

CHANNELS_LISTED = 20


def read(
    path: FilePath,
    channel: str | int | None = None,
    *,
    time_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Trace:
    """Read one trace. If the file has several, `channel` picks by name or by number from 1.

    The other options are those of `read_all`.
    """
    traces = read_all(path, time_unit=time_unit, decimal=decimal, encoding=encoding)
    return pick_channel(traces, channel)


def read_all(
    path: FilePath,
    *,
    time_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[Trace]:
    """Read every detector trace in a file, in order. Pressure and temperature logs are left out.

    The options settle only what a file leaves open: `time_unit` is "ms", "s", "min" or "h",
    `decimal` is "point" or "comma", and `encoding` is a name such as "cp1250".
    """
    options = time_option(time_unit), decimal_mark(decimal), encoding
    # Damaged numbers overflow; they are refused as infinite, without NumPy's warnings.
    with naming(path), np.errstate(all="ignore"):
        files: Sequence[FilePath] = signal_files(path, agilent.SUFFIXES) or [path]
        traces = []
        for file in files:
            with naming(file):
                traces += _read(Source(Path(file), load(file), *options))
    counts = Counter(trace.channel for trace in traces)
    return [
        _labelled(trace, _own_name(trace.channel, number, counts), file=os.fspath(path))
        for number, trace in enumerate(traces, 1)
    ]


def pick_channel(traces: Sequence[Trace], channel: str | int | None) -> Trace:
    """The trace with this name, number from 1, or part of a name that no other has."""
    wanted = "" if channel is None else str(channel).strip()
    names = [trace.channel for trace in traces]
    numbers = [str(number) for number in range(1, len(traces) + 1)]
    choices = (
        [not wanted] * len(traces),
        [name == wanted and not isinstance(channel, int) for name in names],
        [number == wanted for number in numbers],
        [key(name) == key(wanted) != "" for name in names],
        # A small number is a mistaken position, not a part of "254 nm".
        [key(wanted) in key(name) and not (wanted.isdigit() and len(wanted) < 3) for name in names],
    )
    fits = next((fits for fits in choices if any(fits)), [])
    if sum(fits) == 1 and (key(wanted) or not wanted or wanted in names):
        return traces[fits.index(True)]
    listed = [f"{n}: {name or 'unnamed'}" for n, name in zip(numbers, names, strict=True)]
    listed[CHANNELS_LISTED:] = ["..."] * (len(listed) > CHANNELS_LISTED)
    cause = f"The file has {len(traces)} channels"
    if wanted:
        cause = f"{'Several channels fit' if any(fits) else 'There is no channel'} '{wanted}'"
    raise InputError(
        cause,
        f"Choose a channel by name or number: {'; '.join(listed)}",
        traces[0].metadata.get("file"),
    )


def _read(source: Source) -> list[Trace]:
    if workbook.is_workbook(source):
        return _read_workbook(source)
    name = next(name for name, reader in READERS.items() if reader.recognises(source))
    if not (traces := READERS[name].read(source)):
        raise InputError(
            f"This {name} file holds no detector trace",
            "Export it again with the chromatogram, not the results alone",
        )
    source.check_ending()
    return [_labelled(trace, trace.channel, format=name) for trace in traces]


def _read_workbook(source: Source) -> list[Trace]:
    """Each worksheet is read as the text that was pasted into it, whoever exported that."""
    sheets = workbook.sheets(source)
    lengths = {name: workbook.numeric_rows(rows) for name, rows in sheets.items()}
    least = min(plain.least_rows(list(lengths.values())), max(lengths.values(), default=0))
    names = [name for name, length in lengths.items() if length >= least]
    traces = []
    for name in names:
        text = workbook.as_text(sheets[name]).encode(errors="replace")
        try:
            found = _read(replace(source, data=text, encoding="utf-8"))
        except InputError as error:
            place = ", ".join(filter(None, (f"sheet '{name}'", error.place)))
            raise InputError(error.cause, error.remedy, place=place) from error
        prefix = name * (len(names) > 1)
        traces += [_labelled(trace, f"{prefix} {trace.channel}".strip()) for trace in found]
    if not traces:
        raise InputError("The workbook has no visible worksheet", "Unhide the one with the trace")
    return traces


def _own_name(channel: str, number: int, counts: Counter[str]) -> str:
    if counts.total() == 1 or (channel and counts[channel] == 1):
        return channel
    return f"{channel or 'Channel'} {number}"


def _labelled(trace: Trace, channel: str, **about: str) -> Trace:
    """A copy that shares the trace's arrays, which are read-only and already checked."""
    labelled = object.__new__(Trace)
    vars(labelled).update(vars(trace), channel=channel, metadata={**about, **trace.metadata})
    return labelled
