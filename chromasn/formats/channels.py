"""Telling the traces of one file apart."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.trace import Trace

MOST_LISTED = 20


def own_names(names: Sequence[str]) -> list[str]:
    """The names, with its number added to any that is empty or shared."""
    counts = Counter(names)
    return [
        name if len(names) == 1 or (name and counts[name] == 1) else f"{name or 'Channel'} {number}"
        for number, name in enumerate(names, 1)
    ]


def pick_channel(traces: Sequence[Trace], channel: str | int | None) -> Trace:
    """The trace with this name, number from 1, or part of a name that no other has."""
    names = [trace.channel for trace in traces]
    wanted = "" if channel is None else str(channel).strip()
    fits = _fitting(names, wanted, by_name=not isinstance(channel, int))
    if len(fits) == 1:
        return traces[fits[0]]
    if wanted:
        cause = f"{'Several channels fit' if fits else 'There is no channel'} '{wanted}'"
    else:
        cause = f"The file has {len(traces)} channels"
    listed = [f"{number}: {name or 'unnamed'}" for number, name in enumerate(names, 1)]
    listed[MOST_LISTED:] = ["..."] * (len(listed) > MOST_LISTED)
    remedy = f"Choose a channel by name or number: {'; '.join(listed)}"
    raise InputError(cause, remedy, traces[0].metadata.get("file"))


def _fitting(names: list[str], wanted: str, by_name: bool) -> list[int]:
    """The places of the names that fit by the strictest rule that any does."""
    loose = key(wanted)
    is_position = loose.isdigit() and len(loose) < 3  # and so not a part of "254 nm"
    rules = (
        [not wanted or (by_name and name == wanted) for name in names],
        [str(number) == wanted for number in range(1, len(names) + 1)],
        [bool(loose) and key(name) == loose for name in names],
        [bool(loose) and loose in key(name) and not is_position for name in names],
    )
    return [place for place, fits in enumerate(next(filter(any, rules), [])) if fits]
