"""The parts of a method that act at a given time: timed events, manual peaks and splits."""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Literal

from chromasn.errors import InputError
from chromasn.method.checked_values import Minutes, Section

EventType = Literal["off", "valley", "drop", "tangent-skim", "exponential-skim", "negative-peaks"]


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
        wanted, path = (PureWindowsPath(text.casefold()) for text in (self.file or "", file))
        parts = wanted.parts[-1:] if wanted.anchor else wanted.parts  # a study may be moved
        forms = path.parts, (*path.parent.parts, path.stem)
        in_file = not parts or any(form[-len(parts) :] == parts for form in forms)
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
    """One peak between these limits, above a straight line from the signal at one to the other."""

    start: Minutes
    end: Minutes

    def check(self) -> None:
        check_order(self.start, self.end)


@dataclass(frozen=True, kw_only=True)
class Split(Edit):
    """A drop line at this time."""

    time: Minutes


def is_between(time: float, start: float | None, end: float | None) -> bool:
    return (-math.inf if start is None else start) <= time <= (math.inf if end is None else end)
