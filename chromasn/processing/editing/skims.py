"""Baselines that hang from the signal itself: valley to valley, and skims."""

from __future__ import annotations

import numpy as np

from chromasn.processing.editing.editable_peak import EditablePeak
from chromasn.processing.editing.fused_group import FusedGroup
from chromasn.processing.editing.remeasure import smoothed

CHANCE = 4  # standard deviations by which noise may take the signal below a baseline
FOOT = 4  # Gaussian widths from its apex, where a rider adds nothing to the tail beneath it
SPENT = 6  # and where it does so even if it tails; the curve is no guide to the tail farther out


def valley_to_valley(fused: FusedGroup, member: EditablePeak) -> EditablePeak:
    return _hung(fused, member, member.start - fused.first, member.end - fused.first) or member


def skim(fused: FusedGroup, i: int, exponential: bool) -> None:
    """Skim a link off its taller neighbour, which gets what lay beneath it."""
    near = [k for k in (i - 1, i, i + 1) if 0 <= k < len(fused.members)]
    parent = max(near, key=lambda k: fused.net[fused.top(k)])
    if parent == i:
        return
    limits, inner = fused.borders[i : i + 2], int(parent > i)
    if exponential:
        limits[inner] = _pure_tail(fused, i, parent, limits[inner])
        room = int(SPENT * fused.members[i]["sigma"]) + 1
        limits = np.clip(limits, fused.top(i) - room, fused.top(i) + room).tolist()
    if rider := _hung(fused, fused.members[i], limits[0], limits[1], exponential):
        part = slice(rider.start - fused.first, rider.end + 1 - fused.first)
        fused.net[part] = fused.sign * (rider.baseline - fused.floor[part])
        fused.riders.append(rider)
        del fused.members[i], fused.borders[i + inner]


def _pure_tail(fused: FusedGroup, i: int, parent: int, valley: int) -> int:
    """Where the parent decays fastest before the valley: from there on, the rider holds it up."""
    member, side = fused.members[i], parent - i
    room = min(
        side * (fused.top(i) - valley) + FOOT * member["sigma"], abs(fused.top(parent) - valley)
    )
    stride = max(int(member["sigma"] / 2), 1)
    points = valley + side * np.arange(0, int(room) - stride)
    level = smoothed(fused.net, fused.run.reach(member)).clip(fused.run.point_noise(member, 2))
    if not points.size:
        return valley
    return int(
        points[np.argmax(level[points + side * stride] / level[points])] + side * stride // 2
    )


def _hung(
    fused: FusedGroup, member: EditablePeak, start: int, end: int, exponential: bool = False
) -> EditablePeak | None:
    """The peak on a baseline from the signal at one limit to the signal at the other.

    Where that would cut through the signal, the limit moves in until it only touches.
    """
    run, top = fused.run, member.apex - fused.first
    reach = run.reach(member)
    noise = run.point_noise(member, 2 * reach + 1) / np.sqrt(2 * reach + 1)
    level = smoothed(fused.net, reach)
    level[[0, -1]] = 0  # the group's own baseline is known better than the signal there
    # A tail decays towards the group's baseline, which may curve; a straight line is straight.
    zero = fused.floor if exponential else np.zeros(level.size)
    level = level.clip(noise) if exponential else level + fused.sign * fused.floor
    while start < top < end:
        signal = level[start : end + 1]
        anchors = float(signal[0]), float(signal[-1]), signal.size
        under = np.geomspace(*anchors) if exponential else np.linspace(*anchors)
        cuts = under - signal > CHANCE * noise
        if not cuts.any():
            baseline = zero[start : end + 1] + fused.sign * under
            return run.anchored(member.redrawn(fused.first + start, baseline), reach)
        deepest = start + int(np.argmax(cuts * (under / signal if exponential else under - signal)))
        start, end = (deepest, end) if deepest <= top else (start, deepest)
    return None
