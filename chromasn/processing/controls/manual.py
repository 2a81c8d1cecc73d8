"""Limits and drop lines that the analyst placed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chromasn.kernels.compiler import Array
from chromasn.kernels.records import PEAK, SHOULDER
from chromasn.processing import flags
from chromasn.processing.controls.bench import Bench, smoothed
from chromasn.processing.controls.chain import Chain
from chromasn.processing.controls.drafts import Draft, groups, in_order
from chromasn.processing.edits import ManualPeak, Split

LEAST_STEPS = 2  # between the limits of a peak
WIDTHS = 6  # Gaussian widths between the limits, for a peak that was not detected


def draw(bench: Bench, drafts: Sequence[Draft], edit: ManualPeak) -> list[Draft]:
    """One peak in place of all whose apex lies within the limits. Its neighbours make room."""
    start, end, size = bench.point(edit.start), bench.point(edit.end), bench.grid.time.size
    if start < 0 or end >= size or end - start < LEAST_STEPS:
        cause = "holds too few points" if start >= 0 and end < size else "is not within the run"
        bench.warnings.append(
            f"The manual peak from {edit.start:g} to {edit.end:g} min {cause}, and was not drawn."
        )
        return list(drafts)
    inside = [draft for draft in drafts if start <= draft.apex <= end]
    peak = _between(bench, start, end, inside)
    touched = [group for group in groups(drafts) if any(_meets(d, start, end) for d in group)]
    old = [draft for group in touched for draft in group]
    rest = [_beside(draft, peak) for draft in old if draft not in inside]
    new = [peak, *(draft for draft in rest if draft.end > draft.start)]
    others = [draft for draft in drafts if draft not in old]
    return in_order(
        [*others, *bench.revised([d for d in old if d not in inside], new, flags.MANUAL)]
    )


def split(bench: Bench, drafts: Sequence[Draft], edits: Sequence[Split]) -> list[Draft]:
    """Move the drop line between two peaks, or else cut one peak in two."""
    placed: set[int] = set()
    for edit in edits:
        point = bench.point(edit.time)
        group = next((g for g in groups(drafts) if any(d.start < point < d.end for d in g)), None)
        group = group or next((g for g in groups(drafts) if g[0].apex < point < g[-1].apex), None)
        if group is None:
            bench.warnings.append(f"There is no peak to split at {edit.time:g} min.")
        elif point not in placed:
            new = _split(bench, group, point, placed)
            kept = [draft for draft in group if point not in (draft.start, draft.end)]
            others = [draft for draft in drafts if draft not in group]
            drafts = in_order([*others, *bench.revised(kept, new, flags.MANUAL)])
            placed.add(point)
    return list(drafts)


def _split(bench: Bench, group: Sequence[Draft], point: int, placed: set[int]) -> list[Draft]:
    after = sum(draft.apex < point for draft in group)
    chain = Chain(bench, group, lambda draft: draft in group[max(after - 1, 0) : after + 1])
    i = sum(link.apex < point for link in chain.links)
    if 0 < i < len(chain.links) and chain.first + chain.borders[i] not in placed:
        chain.borders[i] = point - chain.first
        return [*chain.dropped(), *chain.riders]
    links = chain.dropped()
    whole = next(link for link in links if link.start <= point <= link.end)
    cut = point - whole.start
    parts = [(whole.start, whole.baseline[: cut + 1]), (point, whole.baseline[cut:])]
    halves = [_seeded(bench, whole.redrawn(*part)) for part in parts if part[1].size > 1]
    return [*(link for link in links if link is not whole), *halves, *chain.riders]


def _between(bench: Bench, start: int, end: int, found: Sequence[Draft]) -> Draft:
    """The peak, upright or not, on a straight line between the signal's levels at its limits."""
    signal = bench.grid.signal
    peak = max(found, key=lambda draft: draft["height"], default=None)
    if peak is None:
        peak = Draft(np.zeros(1, PEAK), np.empty(0)).with_row(roughness=1, sigma=np.inf)
        rough = np.linspace(signal[start], signal[end], end - start + 1)
        peak = _seeded(bench, peak.redrawn(start, rough), WIDTHS)
    reach = bench.reach(peak)
    line = np.linspace(_level(signal, start, reach), _level(signal, end, reach), end - start + 1)
    sign = 1 if np.sum(bench.ground(start, end) - line) >= 0 else -1
    turned = not found or sign != peak.sign
    peak = replace(peak.redrawn(start, line, bits=0), sign=sign, marks=())
    return bench.anchored(_seeded(bench, peak) if turned else peak, reach)


def _level(signal: Array, point: int, reach: int) -> float:
    return float(signal[max(point - reach, 0) : point + reach + 1].mean())


def _seeded(bench: Bench, draft: Draft, widths: int = 3) -> Draft:
    """With a first guess at its top, and a width of which at least `widths` fit in its limits."""
    sigma = min(draft["sigma"], (draft.end - draft.start) / widths)
    net = draft.sign * (bench.ground(draft.start, draft.end) - draft.baseline)
    reach = int(sigma / 2)
    level = smoothed(net, reach)[reach : net.size - reach]
    top = int(np.argmax(level))
    rise = max(level[top], bench.grid.resolution, np.finfo(float).tiny)
    shoulder = SHOULDER * (top in (0, level.size - 1))
    bits = draft["bits"] & ~SHOULDER | shoulder
    return draft.with_row(apex=draft.start + reach + top, sigma=sigma, rise=rise, bits=bits)


def _meets(draft: Draft, start: int, end: int) -> bool:
    return draft.start < end and start < draft.end


def _beside(draft: Draft, peak: Draft) -> Draft:
    """A neighbour ends where the manual peak begins, unless it carries all of that peak."""
    if not _meets(draft, peak.start, peak.end) or draft.start < peak.start < peak.end < draft.end:
        return draft
    if draft.apex < peak.start:
        return draft.redrawn(draft.start, draft.baseline[: peak.start + 1 - draft.start])
    return draft.redrawn(peak.end, draft.baseline[peak.end - draft.start :])
