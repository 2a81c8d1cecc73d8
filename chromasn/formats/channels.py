"""Telling the traces of one file apart."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from chromasn.errors import InputError
from chromasn.formats.units import key
from chromasn.trace import Trace

MOST_LISTED = 20
_QUANTITY = re.compile(r"[1-9]\d\d|\d+\.\d+", re.ASCII)  # a wavelength or a mass
_ONLY_QUANTITY = re.compile(r"(?:m/z )?(\d+(?:\.\d+)?) ?(?:nm)?", re.ASCII)
_REFERENCE = re.compile(r"Ref ?= ?\S*")  # "Sig=254,4 Ref=360,100" is no trace at 360 nm


def own_names(names: Sequence[str]) -> list[str]:
    """The names, with its number added to any that is empty or shared."""
    if len(names) == 1:
        return list(names)
    counts = Counter(names)
    return [
        name if name and counts[name] == 1 else f"{name or 'Channel'} {number}"
        for number, name in enumerate(names, 1)
    ]


def pick_channel(traces: Sequence[Trace], channel: str | int | None) -> Trace:
    """The trace with this name, number from 1, or part of a name that no other has."""
    fits = fitting(traces, channel)
    if len(fits) == 1:
        return traces[fits[0]]
    if wanted := "" if channel is None else str(channel).strip():
        cause = f"{'Several channels fit' if fits else 'There is no channel'} '{wanted}'"
    else:
        cause = f"The file has {len(traces)} channels"
    shown = fits if fits and len(traces) > MOST_LISTED else range(len(traces))
    listed = [f"{place + 1}: {traces[place].channel or 'unnamed'}" for place in shown]
    if len(listed) > MOST_LISTED:
        listed[MOST_LISTED - 1 : -1] = ["..."]
    remedy = f"Choose a channel by name or number: {'; '.join(listed)}"
    raise InputError(cause, remedy, traces[0].metadata.get("file"))


def fitting(traces: Sequence[Trace], channel: str | int | None) -> list[int]:
    """The places of the traces that fit by the strictest rule that any does."""
    names = [trace.channel for trace in traces]
    others = [trace.metadata.get("channel_description", "") for trace in traces]
    wanted = "" if channel is None else str(channel).strip()
    by_name, loose = not isinstance(channel, int), key(wanted)
    rules = (
        (not wanted or (by_name and name == wanted) for name in names),
        (by_name and _is_quantity(wanted, name) for name in names),  # "200" is not the 200th
        (str(number) == wanted for number in range(1, len(names) + 1)),
        (bool(loose) and key(name) == loose for name in names),
        (other == wanted for other in others),
        (_is_part(wanted, name) for name in names),
        (_is_part(wanted, other) for other in others),
    )
    found = ([place for place, fits in enumerate(rule) if fits] for rule in rules)
    return next(filter(None, found), [])


def _is_quantity(wanted: str, name: str) -> bool:
    named = _QUANTITY.fullmatch(wanted) and _ONLY_QUANTITY.fullmatch(name)
    return bool(named and float(named[1]) == float(wanted))


def _is_part(wanted: str, name: str) -> bool:
    """A number must not be cut out of others: there is no 200 in "Sig=220.0,4.0"."""
    if _QUANTITY.fullmatch(wanted):
        whole = rf"(?<!\d)(?<!\d\.){re.escape(wanted)}{'0*' * ('.' in wanted)}(?!\d)"
        return bool(re.search(whole, _REFERENCE.sub("", name)))
    loose = key(wanted)
    is_position = loose.isdigit() and len(loose) < 3  # and so not a part of "254 nm"
    return bool(loose) and loose in key(name) and not is_position
