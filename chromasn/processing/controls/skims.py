"""Baselines that hang from the signal itself: valley to valley, and skims."""

from __future__ import annotations

import numpy as np

from chromasn.processing.controls.bench import smoothed
from chromasn.processing.controls.chain import Chain
from chromasn.processing.controls.drafts import Draft

CHANCE = 4  # standard deviations by which noise may take the signal below a baseline
FOOT = 4  # Gaussian widths from its apex, where a rider adds nothing to the tail beneath it
SPENT = 6  # and where it does so even if it tails; the curve is no guide to the tail farther out


def valley_to_valley(chain: Chain, link: Draft) -> Draft:
    return _hung(chain, link, link.start - chain.first, link.end - chain.first) or link


def skim(chain: Chain, i: int, exponential: bool) -> None:
    """Skim a link off its taller neighbour, which gets what lay beneath it."""
    near = [k for k in (i - 1, i, i + 1) if 0 <= k < len(chain.links)]
    parent = max(near, key=lambda k: chain.net[chain.top(k)])
    if parent == i:
        return
    limits, inner = chain.borders[i : i + 2], int(parent > i)
    if exponential:
        limits[inner] = _pure_tail(chain, i, parent, limits[inner])
        room = int(SPENT * chain.links[i]["sigma"]) + 1
        limits = np.clip(limits, chain.top(i) - room, chain.top(i) + room).tolist()
    if rider := _hung(chain, chain.links[i], limits[0], limits[1], exponential):
        part = slice(rider.start - chain.first, rider.end + 1 - chain.first)
        chain.net[part] = chain.sign * (rider.baseline - chain.floor[part])
        chain.riders.append(rider)
        del chain.links[i], chain.borders[i + inner]


def _pure_tail(chain: Chain, i: int, parent: int, valley: int) -> int:
    """Where the parent decays fastest before the valley: from there on, the rider holds it up."""
    link, side = chain.links[i], parent - i
    room = min(
        side * (chain.top(i) - valley) + FOOT * link["sigma"], abs(chain.top(parent) - valley)
    )
    stride = max(int(link["sigma"] / 2), 1)
    points = valley + side * np.arange(0, int(room) - stride)
    level = smoothed(chain.net, chain.bench.reach(link)).clip(chain.bench.point_noise(link, 2))
    if not points.size:
        return valley
    return int(
        points[np.argmax(level[points + side * stride] / level[points])] + side * stride // 2
    )


def _hung(
    chain: Chain, link: Draft, start: int, end: int, exponential: bool = False
) -> Draft | None:
    """The peak on a baseline from the signal at one limit to the signal at the other.

    Where that would cut through the signal, the limit moves in until it only touches.
    """
    bench, top = chain.bench, link.apex - chain.first
    reach = bench.reach(link)
    noise = bench.point_noise(link, 2 * reach + 1) / np.sqrt(2 * reach + 1)
    level = smoothed(chain.net, reach)
    level[[0, -1]] = 0  # the group's own baseline is known better than the signal there
    # A tail decays towards the group's baseline, which may curve; a straight line is straight.
    zero = chain.floor if exponential else np.zeros(level.size)
    level = level.clip(noise) if exponential else level + chain.sign * chain.floor
    while start < top < end:
        signal = level[start : end + 1]
        anchors = float(signal[0]), float(signal[-1]), signal.size
        under = np.geomspace(*anchors) if exponential else np.linspace(*anchors)
        cuts = under - signal > CHANCE * noise
        if not cuts.any():
            baseline = zero[start : end + 1] + chain.sign * under
            return bench.anchored(link.redrawn(chain.first + start, baseline), reach)
        deepest = start + int(np.argmax(cuts * (under / signal if exponential else under - signal)))
        start, end = (deepest, end) if deepest <= top else (start, deepest)
    return None
