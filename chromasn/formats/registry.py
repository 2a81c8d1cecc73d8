"""Which reader a file needs, told by its content and never by its name."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.numbers import decimal_mark
from chromasn.formats.readers import andi, plain, shimadzu
from chromasn.formats.source import FilePath, Source, load, naming
from chromasn.formats.units import key, time_option
from chromasn.trace import Trace

CHANNELS_LISTED = 20


class Reader(Protocol):
    def recognises(self, source: Source) -> bool: ...
    def read(self, source: Source) -> list[Trace]: ...


# The first to recognise a file reads it: binary formats, then text, then any table.
READERS: dict[str, Reader] = {
    "ANDI": andi,
    "Shimadzu": shimadzu,
    "table": plain,
}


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
        source = Source(Path(path), load(path), *options)
        name = next(name for name, reader in READERS.items() if reader.recognises(source))
        if not (traces := READERS[name].read(source)):
            raise InputError(
                f"This {name} file holds no detector trace",
                "Export it again with the chromatogram, not the results alone",
            )
    return _labelled(traces, {"file": os.fspath(path), "format": name})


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


def _labelled(traces: list[Trace], about: dict[str, str]) -> list[Trace]:
    """The traces with their origin, and each under a name of its own."""
    counts = Counter(trace.channel for trace in traces)
    labelled = []
    for number, trace in enumerate(traces, 1):
        channel = trace.channel
        if len(traces) > 1 and (not channel or counts[channel] > 1):
            channel = f"{channel or 'Channel'} {number}"
        metadata = {**about, **trace.metadata}
        labelled.append(
            Trace(trace.time, trace.signal, trace.unit, channel, metadata, trace.warnings)
        )
    return labelled
