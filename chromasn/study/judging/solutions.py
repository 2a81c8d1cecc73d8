"""What was injected, alike for a sheet's files and a table's rows, and in what volume."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import mode

import numpy as np

from chromasn.calibration.arrays import Interval
from chromasn.study import flags
from chromasn.tables.preparation import Preparation

KNOWN = ("standard", "confirmation")
SAME_VOLUME = 0.002
CLEARLY = 2  # times as scattered, from which the response factors tell how amounts were typed


@dataclass(frozen=True, kw_only=True)
class Solution:
    """One analyte in one injection."""

    file: str  # empty for a row of a table
    name: str
    role: str  # "blank", "standard", "confirmation" or "sample"
    order: int
    row: Preparation
    curve: str | None
    amount: float | None = None  # for the standards' usual volume
    response: float | None = None
    signal_to_noise: float | None = None
    signal_to_noise_interval: Interval | None = None
    noise_run: int | None = None  # the run whose noise gave the S/N
    retention_time: float | None = None
    nominal: float | None = None
    flags: tuple[str, ...] = ()
    detected: bool | None = None
    clear_peak: bool = False
    response_range: Interval | None = None
    file_volume: float | None = None  # as its file records it
    volumes: Interval | None = None  # the standards' usual and its own, if that is applied

    @property
    def label(self) -> str:
        return self.file or self.name


def with_volumes(solutions: Sequence[Solution], setting: str) -> list[Solution]:
    """Bring standards to their usual volume, and tell each sample how its own differs."""
    if setting == "ignore":
        return list(solutions)
    standards = [one for one in solutions if one.role == "standard"]
    stated = _usual([one.row.injection_volume for one in standards])
    recorded = _usual([one.file_volume for one in standards])
    done = [_with_volume(one, stated, recorded, setting == "files") for one in solutions]
    if not CLEARLY * _scatter(solutions) < _scatter(done):
        return done
    # The amounts allow for the volumes already, so no volume is known that they stand for.
    return [
        replace(one, flags=(*one.flags, flags.VOLUME)) if one.role == "sample" else one
        for one in solutions
    ]


def _usual(volumes: Sequence[float | None]) -> float | None:
    known = [one for one in volumes if one and one > 0]
    return mode(known) if known else None


def _with_volume(
    one: Solution, stated: float | None, recorded: float | None, from_files: bool
) -> Solution:
    """The sheet's volumes and the files' are never mixed, as files seldom say their unit."""
    if one.role == "blank":
        return one
    own, its_file = one.row.injection_volume, one.file_volume
    by_sheet = (stated, own) if stated and own else None
    by_file = (recorded, its_file) if recorded and its_file and its_file > 0 else None
    volumes = by_sheet or (by_file if from_files else None)
    ratio = volumes[1] / volumes[0] if volumes else 1
    in_doubt = bool(own and not volumes)
    if by_file:
        in_doubt = abs(by_file[1] / by_file[0] / ratio - 1) > SAME_VOLUME
    one = replace(one, flags=(*one.flags, flags.VOLUME)) if in_doubt else one
    if ratio == 1:
        return one
    if one.role in KNOWN:
        return replace(
            one, amount=one.amount and float(f"{one.amount * ratio:.12g}"), volumes=volumes
        )
    return replace(one, volumes=volumes)


def _scatter(solutions: Sequence[Solution]) -> float:
    """Of the standards' response factors."""
    pairs = [(one.response, one.amount) for one in solutions if one.role == "standard"]
    factors = [y / x for y, x in pairs if x and y and y > 0]
    return float(np.std(np.log(factors))) if factors else 0
