"""The runs of a study, and what was measured in each."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from chromasn.calibration.arrays import Interval
    from chromasn.processing.result import Peak, Result, Stretches
    from chromasn.tables.vocabulary import Role
    from chromasn.trace import Array

FOR_DRAWING = {"json": False}  # kept out of results.json


@dataclass(frozen=True)
class Run:
    """One row of the sheet: a file's channel, and how it was processed."""

    file: str  # as the sheet has it
    path: Path = field(metadata=FOR_DRAWING)
    name: str  # the sheet's name for the sample, else the file's
    role: Role
    channel: str
    curve: str | None
    excluded: str | None  # the analyst's reason
    note: str
    sha256: str | None  # None, like `result`, only for an excluded file that cannot be read
    blank: str | None  # the file that the noise was measured in; None for its own baseline
    warnings: tuple[str, ...]
    result: Result | None = field(repr=False, metadata=FOR_DRAWING)


@dataclass(frozen=True)
class Injection:
    """One analyte in one run, measured at its place whether or not a peak was detected."""

    file: str
    role: Role
    amount: float | None  # None for a sample
    curve: str | None
    excluded: str | None
    detected: bool
    retention_time: float  # the peak's own where it is clear, else where drift puts it
    start: float
    end: float
    area: float
    area_sd: float | None
    response: float | None  # the area, or its ratio to the internal standard's
    height: float
    noise: float | None
    noise_window: Stretches
    blank: str | None
    signal_to_noise: float | None
    signal_to_noise_interval: Interval | None
    flags: tuple[str, ...]
    peak: Peak | None  # as the detector found it, with its width, tailing, plates and resolution
    run: int  # index into `Study.runs`
    noise_run: int  # the same for the run that the noise was measured in
    # Time and level, from `start` to `end`.
    baseline: tuple[Array, Array] = field(repr=False, compare=False, metadata=FOR_DRAWING)
    internal_standard_area: float | None = None  # what the area was divided by
    # The lowest and highest area that noise and the other defensible baselines and divisions give.
    area_range: Interval | None = None
    # The same without the analyst's corrections; None if none touches it.
    automatic: Injection | None = field(default=None, repr=False)
    edit_reasons: tuple[str, ...] = ()  # as given for those corrections


@dataclass(frozen=True)
class OtherPeak:
    """A peak of the standards that is no analyte."""

    channel: str
    retention_time: float
    area: float  # the median where it was seen
    kind: str
