"""Spectra that lie beside a run's traces, and give a wavelength or an ion on request."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.trace import Trace, relabelled

WAVELENGTH, ION = "nm", "m/z"
_REQUEST = re.compile(
    r"(?:(?P<file>\S+) +)??(?P<ion>(?:m/?z|ion) *=? *)?(?P<value>\d{1,5}(?:[.,]\d+)?) *(?P<nm>nm)?",
    re.I | re.ASCII,
)


@dataclass(frozen=True)
class Spectra:
    file: str  # its name without the suffix, which tells two detectors of one kind apart
    axis: str  # WAVELENGTH or ION
    offer: str  # tells the user what there is, and how to ask for it
    trace_at: Callable[[float], Trace]  # raises InputError at a value that was not recorded
    selected: bool = False  # an ion that was monitored goes before the same ion of a scan


def requested(every: Sequence[Spectra], channel: str) -> Trace | None:
    """The trace that "254", "254 nm", "m/z 57" or "MSD2 m/z 57" asks for; None for other words."""
    if not (request := _REQUEST.fullmatch(channel.strip())):
        return None
    axis = ION if request["ion"] else WAVELENGTH if request["nm"] else None
    file, value = key(request["file"] or ""), float(request["value"].replace(",", "."))
    asked = [one for one in every if axis in (None, one.axis) and file in ("", key(one.file))]
    found, misses = [], []
    for spectra in asked:
        try:
            found.append((spectra, spectra.trace_at(value)))
        except InputError as error:
            misses.append(error)
    if any(spectra.selected for spectra, _ in found):
        found = [(one, trace) for one, trace in found if one.selected or one.axis != ION]
    names = [f"{spectra.file} {trace.channel}" for spectra, trace in found]
    if len(found) > 1:
        raise InputError(f"Several channels fit '{channel}'", f"Choose one: {'; '.join(names)}")
    # A file that could not be read might have held the trace that was meant.
    if failed := [error for error in misses if error.file] or misses * (not found):
        raise failed[0]
    return relabelled(found[0][1], names[0] if file else found[0][1].channel) if found else None
