"""The parts of a method that act at a given time: timed events, and the analyst's corrections."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PureWindowsPath
from typing import Literal, TypeVar

from chromasn.errors import InputError
from chromasn.method.checked_values import Minutes, Section

Kind = TypeVar("Kind", bound="Edit")
EventType = Literal["off", "valley", "drop", "tangent-skim", "exponential-skim", "negative-peaks"]
DIVIDING = "valley", "drop", "tangent-skim", "exponential-skim"


def check_order(start: float | None, end: float | None) -> None:
    if start is not None and end is not None and start >= end:
        raise InputError(f"start is {start:g} and end is {end:g} min", "Give a later end")


@dataclass(frozen=True, kw_only=True)
class Edit(Section):
    """It applies to every trace, unless it names a file or a channel."""

    file: str | None = None
    channel: str | None = None
    reason: str | None = None  # for the record

    def applies_to(self, file: str, channel: str) -> bool:
        """The file may be named by the end of its path, in any letter case, without its suffix."""
        in_file = not self.file or _names(self.file, file)
        return in_file and (self.channel or channel).casefold() == channel.casefold()


@dataclass(frozen=True, kw_only=True)
class Event(Edit):
    """A rule for the peaks whose apex lies from `start` to `end`; by default for all."""

    type: EventType
    start: Minutes | None = None
    end: Minutes | None = None

    def check(self) -> None:
        check_order(self.start, self.end)

    def covers(self, time: float) -> bool:
        return is_between(time, self.start, self.end)


@dataclass(frozen=True, kw_only=True)
class ManualPeak(Edit):
    """One peak between these limits, above a straight line from one to the other."""

    start: Minutes
    end: Minutes
    start_level: float | None = None  # of the line, in the signal's unit; by default on the signal
    end_level: float | None = None
    analyte: str | None = None  # whose peak it is, wherever it lies

    def check(self) -> None:
        check_order(self.start, self.end)


@dataclass(frozen=True, kw_only=True)
class Split(Edit):
    """A drop line at this time."""

    time: Minutes


@dataclass(frozen=True, kw_only=True)
class RemovedPeak(Edit):
    """The peak whose limits hold this time is not reported."""

    time: Minutes


@dataclass(frozen=True, kw_only=True)
class NoiseWindow(Edit):
    """A fixed window for the S/N of one analyte; by default of every peak."""

    start: Minutes
    end: Minutes
    analyte: str | None = None

    def check(self) -> None:
        check_order(self.start, self.end)


@dataclass(frozen=True, kw_only=True)
class Reviewed(Edit):
    """The analyst has looked at an injection and accepted this area. It changes no number."""

    analyte: str | None = None
    area: float | None = None


def by_rank(edits: Iterable[Kind]) -> list[Kind]:
    """The one that holds comes last: one file's own after those for all, else as written."""
    return sorted(edits, key=lambda edit: bool(edit.file))


def _names(text: str, file: str) -> bool:
    parts, path = _parts(text), _parts(file, whole=True)
    stem = (*path[:-1], path[-1].rpartition(".")[0]) if path else ()
    return not parts or parts in (path[-len(parts) :], stem[-len(parts) :])


@lru_cache(4096)  # each of many edits is held against each of many files
def _parts(text: str, whole: bool = False) -> tuple[str, ...]:
    """Of an absolute path only the name counts, as a study may be moved."""
    path = PureWindowsPath(text.casefold())
    parts = tuple(part for part in path.parts if part != "..")
    return parts[-1:] if path.anchor and not whole else parts


def is_between(time: float, start: float | None, end: float | None) -> bool:
    return (-math.inf if start is None else start) <= time <= (math.inf if end is None else end)
