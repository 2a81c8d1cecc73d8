"""From a path to its traces."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.channels import own_names, pick_channel
from chromasn.formats.numbers import decimal_mark
from chromasn.formats.readers import read_source
from chromasn.formats.source import FilePath, Source, load, naming, signal_files
from chromasn.formats.units import time_option
from chromasn.trace import Trace, relabelled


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
    files: Sequence[FilePath] = signal_files(path) or [path]
    traces = []
    for file in files:
        # Damaged numbers overflow; they are refused as infinite, without NumPy's warnings.
        with naming(file), np.errstate(all="ignore"):
            source = Source(Path(file), load(file), *options)
            traces += _with_unused_unit(read_source(source), source)
    names = own_names([trace.channel for trace in traces])
    return [
        relabelled(trace, name, file=os.fspath(path))
        for trace, name in zip(traces, names, strict=True)
    ]


def _with_unused_unit(traces: list[Trace], source: Source) -> list[Trace]:
    """Warn on each trace that reads just the same without the user's time unit."""
    if not source.time_unit:
        return traces
    try:
        untold = read_source(replace(source, time_unit=None))
    except InputError:
        return traces
    warning = f"--time-unit {source.time_unit} was not used, as the file has its own unit."
    return [
        replace(trace, warnings=(*trace.warnings, warning))
        if trace.warnings == other.warnings and np.array_equal(trace.time, other.time)
        else trace
        for trace, other in zip(traces, untold, strict=True)
    ]
