"""From a path to its traces."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from chromasn.errors import InputError
from chromasn.formats.channels import fitting, own_names, pick_channel
from chromasn.formats.metadata import UNIT_GIVEN
from chromasn.formats.numbers import decimal_mark
from chromasn.formats.readers import read_source
from chromasn.formats.repair import warned
from chromasn.formats.run_folders import run_files
from chromasn.formats.source import FilePath, Source, load, naming, unpacked
from chromasn.formats.spectra import WAVELENGTH, Spectra, requested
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

    From an Agilent run with spectra it also takes a wavelength or an ion: "254", "m/z 57". The
    other options are those of `read_all`.
    """
    return RawFile(path, time_unit=time_unit, decimal=decimal, encoding=encoding).pick(channel)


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
    return RawFile(path, time_unit=time_unit, decimal=decimal, encoding=encoding).traces


class RawFile:
    """A file or a run's folder, read once however many channels are picked from it."""

    def __init__(
        self,
        path: FilePath,
        *,
        time_unit: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
    ) -> None:
        self.path = os.fspath(path)
        self._options = time_option(time_unit), decimal_mark(decimal), encoding
        self._spectra: list[Spectra] = []
        with naming(path):
            signals, diode_arrays = run_files(Path(path))
        files: Sequence[FilePath] = signals or diode_arrays or [path]
        traces = [trace for file in files for trace in self._read(file)]
        self._spectra += [self._unopened(file) for file in diode_arrays if signals]
        names = own_names([trace.channel for trace in traces])
        self._traces = list(map(self._finished, traces, names))

    @property
    def traces(self) -> list[Trace]:
        """The stored traces. The first tells of any wavelengths and ions that can be picked too."""
        first, *rest = self._traces
        return [warned(first, *(spectra.offer for spectra in self._spectra)), *rest]

    def traces_with(self, channel: str | int | None) -> list[Trace]:
        """The stored traces, and the wavelength or ion that `channel` asks for, if any."""
        extra = self._requested(channel)
        return [*self._traces, extra] if extra else self._traces

    def pick(self, channel: str | int | None) -> Trace:
        """A stored trace if one fits, or else a wavelength or an ion."""
        if channel is None and len(self._traces) == 1:
            return self.traces[0]
        if trace := self._requested(channel):
            return trace
        try:
            return pick_channel(self._traces, channel)
        except InputError as error:
            remedy = ". ".join([error.remedy, *(one.offer.rstrip(".") for one in self._spectra)])
            raise InputError(error.cause, remedy, error.file) from None

    def _requested(self, channel: str | int | None) -> Trace | None:
        if not self._spectra or fitting(self._traces, channel):
            return None
        with naming(self.path):
            trace = requested(self._spectra, str(channel))
        return trace and self._finished(trace, trace.channel)

    def _read(self, file: FilePath) -> list[Trace]:
        # Damaged numbers overflow; they are refused as infinite, without NumPy's warnings.
        with naming(file), np.errstate(all="ignore"):
            source = Source(Path(file), unpacked(load(file)), *self._options)
            traces = read_source(source)
        self._spectra += source.spectra
        return traces

    def _unopened(self, file: Path) -> Spectra:
        """Diode-array spectra are large, and are read only if a wavelength is asked for."""
        wavelengths = cache(lambda: {trace.channel: trace for trace in self._read(file)})

        def trace_at(value: float) -> Trace:
            if trace := wavelengths().get(f"{value:g} nm"):
                return trace
            names = list(wavelengths())
            recorded = ", ".join(names if len(names) < 5 else [*names[:2], "...", names[-1]])
            raise InputError(f"{file.name} has no trace at {value:g} nm", f"It has {recorded}")

        offer = f"{file.name} holds spectra too: ask for a wavelength as in --channel 254."
        return Spectra(file.stem, WAVELENGTH, offer, trace_at)

    def _finished(self, trace: Trace, name: str) -> Trace:
        if (unit := self._options[0]) and UNIT_GIVEN not in trace.metadata:
            unused = f"--time-unit {unit} was not used, as the file has its own unit."
            trace = warned(trace, unused)
        return relabelled(trace, name, file=self.path)
