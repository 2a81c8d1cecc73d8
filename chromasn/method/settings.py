"""The `Method`: everything that an analyst can set. Every setting is optional."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, Literal

from chromasn.calibration.options import Drift, Model, Options
from chromasn.errors import InputError, suggest
from chromasn.method.acceptance import Acceptance as Acceptance
from chromasn.method.checked_values import Minutes, Section, guessed
from chromasn.method.edits import (
    Edit,
    Event,
    ManualPeak,
    NoiseWindow,
    RemovedPeak,
    Reviewed,
    Split,
    check_order,
)

Convention = Literal["2H/h", "H/h", "2H/ASTM", "H/RMS", "H/6SD"]
EDITS = {
    "events": Event,
    "manual_peaks": ManualPeak,
    "splits": Split,
    "removed_peaks": RemovedPeak,
    "noise_windows": NoiseWindow,
}


@dataclass(frozen=True, kw_only=True)
class Integration(Section):
    """Which peaks are reported, and how they are measured."""

    start: Minutes | None = None
    end: Minutes | None = None
    least_height: float | None = None
    least_area: float | None = None
    least_signal_to_noise: float | None = None
    baseline: str = "auto"  # or the name of a pybaselines method
    baseline_options: dict[str, Any] = field(default_factory=dict, hash=False)
    fit: Literal["none", "emg"] = "none"
    subtract_blank: bool = False
    hold_up_time: Minutes | None = None  # for retention factors
    reference_peak: str | None = None  # an analyte, for relative retention; else the largest peak
    least_area_percent: float | None = None  # the reporting threshold of an impurity profile

    def check(self) -> None:
        check_order(self.start, self.end)
        _check_positive(self, "hold_up_time")
        for key in "least_height", "least_area", "least_signal_to_noise", "least_area_percent":
            if (value := getattr(self, key) or 0) < 0:
                raise InputError(f"{key} is {value:g}", "Give 0 or more, or leave it out")
        options = {key: guessed(value) for key, value in self.baseline_options.items()}
        vars(self).update(baseline=self.baseline.lower(), baseline_options=options)
        if self.baseline != "auto":
            from chromasn.method.pybaselines_names import check_baseline

            check_baseline(self.baseline, self.baseline_options)
        elif self.baseline_options:
            raise InputError("The automatic baseline has no options", "Name a baseline, as arpls")


@dataclass(frozen=True, kw_only=True)
class NoiseRule(Section):
    """Where noise is measured, and which ratio is called S/N."""

    convention: Convention = "2H/h"
    widths: float = 20  # half-height widths in the window
    start: Minutes | None = None  # a fixed window instead
    end: Minutes | None = None

    def check(self) -> None:
        check_order(self.start, self.end)
        if (self.start is None) != (self.end is None):
            raise InputError("A fixed noise window needs both start and end", "Add the other")
        if not 5 <= self.widths <= 20:
            raise InputError(
                f"widths is {self.widths:g}",
                "Give 5 to 20, as the pharmacopoeias do, or a fixed window",
            )


@dataclass(frozen=True, kw_only=True)
class NamedAnalyte(Section):
    """A name for the peak that elutes within `window` minutes of `retention_time`."""

    name: str
    retention_time: Minutes
    window: Minutes | None = None
    target_lod: float | None = None  # amounts; for this analyte, in place of those in `acceptance`
    target_loq: float | None = None
    channel: str | None = None  # the only one that it is sought in
    internal_standard: str | None = None  # for this analyte, in place of that in `study`
    model: Model | None = None  # in place of that in `calibration`
    reporting_threshold: float | None = None  # in place of that in `samples`
    relative_response_factor: float | None = None  # its area is divided by this for area %

    def check(self) -> None:
        for key in "window", "target_lod", "target_loq", "reporting_threshold":
            _check_positive(self, key)
        _check_positive(self, "relative_response_factor")
        if not self.name:
            raise InputError("The name is empty", "Give one")


@dataclass(frozen=True, kw_only=True)
class StudySettings:
    """How the injections of a sequence are treated."""

    channel: str | None = None  # for rows of the sheet that name none
    internal_standard: str | None = None  # the name of one of the method's analytes
    # As the options of `read`, which outrank these.
    time_unit: Literal["ms", "s", "min", "h"] | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None


@dataclass(frozen=True, kw_only=True)
class CalibrationSettings(Section):
    """The curve that amounts are read from. Its weights are set in `limits`."""

    model: Model = "line"
    drift: Drift = "none"


@dataclass(frozen=True, kw_only=True)
class SampleSettings(Section):
    """How an amount in the vial becomes the content of the sample."""

    unit: str | None = None  # of a content, where the sheet's factors change it
    reporting_threshold: float | None = None  # a content
    # Where the sheet gives no volume: "files" takes the files' own, and "ignore" applies none.
    injection_volumes: Literal["sheet", "files", "ignore"] = "sheet"

    def check(self) -> None:
        _check_positive(self, "reporting_threshold")


@dataclass(frozen=True, kw_only=True)
class Method(Section):
    """The sections of a method file. Each may be given as a dictionary, or a list of them.

    >>> Method(integration={"least_area": 5}, splits=[{"time": 5.1}]).splits[0].time
    5.1
    """

    integration: Integration = field(default_factory=Integration)
    noise: NoiseRule = field(default_factory=NoiseRule)
    analytes: tuple[NamedAnalyte, ...] = ()
    events: tuple[Event, ...] = ()
    manual_peaks: tuple[ManualPeak, ...] = ()
    splits: tuple[Split, ...] = ()
    limits: Options = field(default_factory=Options)
    study: StudySettings = field(default_factory=StudySettings)
    acceptance: Acceptance = field(default_factory=Acceptance)
    removed_peaks: tuple[RemovedPeak, ...] = ()
    noise_windows: tuple[NoiseWindow, ...] = ()
    reviewed: tuple[Reviewed, ...] = ()
    calibration: CalibrationSettings = field(default_factory=CalibrationSettings)
    samples: SampleSettings = field(default_factory=SampleSettings)

    @property
    def edits(self) -> tuple[Edit, ...]:
        return tuple([edit for name in EDITS for edit in getattr(self, name)])

    def with_edits(self, edits: Iterable[Edit]) -> Method:
        """The same method with these edits in place of its own."""
        changed, edits = copy(self), list(edits)  # all of it has been checked already
        for name, kind in EDITS.items():
            vars(changed)[name] = tuple(edit for edit in edits if isinstance(edit, kind))
        return changed

    def check(self) -> None:
        for one, other in combinations(self.analytes, 2):
            if one.name.casefold() == other.name.casefold():
                raise InputError(f"Two analytes are called '{one.name}'", "Rename one")
        names, reference = [one.name for one in self.analytes], self.integration.reference_peak
        if reference and names and reference.casefold() not in map(str.casefold, names):
            cause = f"The reference_peak '{reference}' is none of the analytes"
            raise InputError(cause, suggest(reference, names))


def _check_positive(section: Section, key: str) -> None:
    if (value := getattr(section, key)) is not None and value <= 0:
        raise InputError(f"{key} is {value:g}", "Give a number above 0, or leave it out")
