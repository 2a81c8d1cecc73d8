"""Limits and drop lines that the analyst placed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chromasn.kernels.compiler import Array
from chromasn.kernels.records import PEAK, SHOULDER
from chromasn.method.edits import ManualPeak, Split, by_rank
from chromasn.processing import flags
from chromasn.processing.editing.editable_peak import EditablePeak, groups, in_order
from chromasn.processing.editing.fused_group import FusedGroup
from chromasn.processing.editing.remeasure import Remeasurer, smoothed

LEAST_STEPS = 2  # between the limits of a peak
WIDTHS = 6  # Gaussian widths between the limits, for a peak that was not detected


def redraw(
    run: Remeasurer,
    current: list[EditablePeak],
    peaks: Sequence[ManualPeak],
    splits: Sequence[Split],
) -> list[EditablePeak]:
    """Splits cut manual peaks. But one file's own baseline outranks a split for all files."""
    own = [one for one in peaks if one.file and (one.start_level, one.end_level) != (None, None)]
    for edit in by_rank(one for one in peaks if one not in own):
        current = _draw(run, current, edit)
    current = _split_at(run, current, [one for one in splits if not one.file])
    for edit in own:
        current = _draw(run, current, edit)
    return _split_at(run, current, [one for one in splits if one.file])


def _draw(run: Remeasurer, current: Sequence[EditablePeak], edit: ManualPeak) -> list[EditablePeak]:
    """One peak in place of all whose apex lies within the limits. Its neighbours make room."""
    start, end, size = run.point(edit.start), run.point(edit.end), run.grid.time.size
    if start < 0 or end >= size or end - start < LEAST_STEPS:
        cause = "holds too few points" if start >= 0 and end < size else "is not within the run"
        run.warnings.append(
            f"The manual peak from {edit.start:g} to {edit.end:g} min {cause}, and was not drawn."
        )
        return list(current)
    inside = [one for one in current if start <= one.apex <= end]
    peak = _between(run, start, end, inside, (edit.start_level, edit.end_level))
    touched = [group for group in groups(current) if any(_meets(d, start, end) for d in group)]
    old = [one for group in touched for one in group]
    rest = [_beside(one, peak) for one in old if one not in inside]
    new = [peak, *(one for one in rest if one.end > one.start)]
    others = [one for one in current if one not in old]
    return in_order([*others, *run.revised([d for d in old if d not in inside], new, flags.MANUAL)])


def _split_at(
    run: Remeasurer, current: Sequence[EditablePeak], edits: Sequence[Split]
) -> list[EditablePeak]:
    """Move the drop line between two peaks, or else cut one peak in two."""
    placed: set[int] = set()
    for edit in edits:
        point = run.point(edit.time)
        group = next((g for g in groups(current) if any(d.start < point < d.end for d in g)), None)
        group = group or next((g for g in groups(current) if g[0].apex < point < g[-1].apex), None)
        if group is None:
            run.warnings.append(f"There is no peak to split at {edit.time:g} min.")
        elif point not in placed:
            new = _split(run, group, point, placed)
            kept = [one for one in group if point not in (one.start, one.end)]
            others = [one for one in current if one not in group]
            current = in_order([*others, *run.revised(kept, new, flags.MANUAL)])
            placed.add(point)
    return list(current)


def _split(
    run: Remeasurer, group: Sequence[EditablePeak], point: int, placed: set[int]
) -> list[EditablePeak]:
    after = sum(one.apex < point for one in group)
    fused = FusedGroup(run, group, lambda one: one in group[max(after - 1, 0) : after + 1])
    i = sum(member.apex < point for member in fused.members)
    if 0 < i < len(fused.members) and fused.first + fused.borders[i] not in placed:
        fused.borders[i] = point - fused.first
        return [*fused.dropped(), *fused.riders]
    members = fused.dropped()
    whole = next(member for member in members if member.start <= point <= member.end)
    cut = point - whole.start
    parts = [(whole.start, whole.baseline[: cut + 1]), (point, whole.baseline[cut:])]
    halves = [_seeded(run, whole.redrawn(*part)) for part in parts if part[1].size > 1]
    return [*(member for member in members if member is not whole), *halves, *fused.riders]


def _between(
    run: Remeasurer,
    start: int,
    end: int,
    found: Sequence[EditablePeak],
    levels: tuple[float | None, float | None],
) -> EditablePeak:
    """The peak, upright or not, on a straight line between these levels, or else the signal's."""
    signal = run.grid.signal
    peak = max(found, key=lambda one: one["height"], default=None)
    if peak is None:
        peak = EditablePeak(np.zeros(1, PEAK), np.empty(0)).with_row(roughness=1, sigma=np.inf)
        rough = np.linspace(signal[start], signal[end], end - start + 1)
        peak = _seeded(run, peak.redrawn(start, rough), WIDTHS)
    reach = run.reach(peak)
    first, last = (
        _level(signal, point, reach) if level is None else level - run.grid.origin
        for point, level in zip((start, end), levels, strict=True)
    )
    line = np.linspace(first, last, end - start + 1)
    sign = 1 if np.sum(run.ground(start, end) - line) >= 0 else -1
    turned = not found or sign != peak.sign
    peak = replace(peak.redrawn(start, line, bits=0), sign=sign, marks=())
    return run.anchored(_seeded(run, peak) if turned else peak, reach)


def _level(signal: Array, point: int, reach: int) -> float:
    return float(signal[max(point - reach, 0) : point + reach + 1].mean())


def _seeded(run: Remeasurer, one: EditablePeak, widths: int = 3) -> EditablePeak:
    """With a first guess at its top, and a width of which at least `widths` fit in its limits."""
    sigma = min(one["sigma"], (one.end - one.start) / widths)
    net = one.sign * (run.ground(one.start, one.end) - one.baseline)
    reach = int(sigma / 2)
    level = smoothed(net, reach)[reach : net.size - reach]
    top = int(np.argmax(level))
    rise = max(level[top], run.grid.resolution, np.finfo(float).tiny)
    shoulder = SHOULDER * (top in (0, level.size - 1))
    bits = one["bits"] & ~SHOULDER | shoulder
    return one.with_row(apex=one.start + reach + top, sigma=sigma, rise=rise, bits=bits)


def _meets(one: EditablePeak, start: int, end: int) -> bool:
    return one.start < end and start < one.end


def _beside(one: EditablePeak, peak: EditablePeak) -> EditablePeak:
    """A neighbour ends where the manual peak begins, unless it carries all of that peak."""
    if not _meets(one, peak.start, peak.end) or one.start < peak.start < peak.end < one.end:
        return one
    if one.apex < peak.start:
        return one.redrawn(one.start, one.baseline[: peak.start + 1 - one.start])
    return one.redrawn(peak.end, one.baseline[peak.end - one.start :])
