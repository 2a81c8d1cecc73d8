"""Dips, integrated as the peaks of the inverted signal.

The valley between two peaks looks like a dip, and the ridge between two dips like a peak. So each
kind is integrated with the other taken off, by turns.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from chromasn.kernels.compiler import Array, Records
from chromasn.processing.automatic import integrate
from chromasn.processing.controls.bench import Bench
from chromasn.processing.controls.drafts import Draft, drafts_of
from chromasn.processing.edits import Event

TURNS = 2  # a third changes next to nothing
CLEAR = 10  # SDs of its area, above which the loss of a peak is worth a warning
BLOCKS = 50  # in a run: long enough that the top of a peak is not straight
STRAIGHTEST = 0.3  # of the blocks; even a crowded run has so many of baseline


def with_dips(bench: Bench, rows: Records, events: Sequence[Event]) -> tuple[Records, list[Draft]]:
    """The upright peaks once more, and the dips where these events allow them."""
    signal = bench.grid.signal
    level, noise = _straightest(signal)

    def without(drafts: Sequence[Draft], sign: int) -> Records:
        """Integrate one way up, with baseline and the trace's own noise in place of these."""
        taken = _under(signal.size, drafts)
        ground = bench.ground(0, signal.size - 1, drafts) + taken * noise
        found = integrate(replace(bench.grid, signal=sign * ground))[0]
        return np.asarray(found[~taken[found["apex"].round().astype(int).clip(0, signal.size - 1)]])

    def is_real(draft: Draft) -> bool:
        foot = draft.baseline[draft.apex - draft.start] - level[draft.apex]
        return bool(draft.sign * foot > -draft["height"] / 2)

    peaks = [peak for peak in drafts_of(rows) if is_real(peak)]
    for _ in range(TURNS):
        found = filter(is_real, drafts_of(without(peaks, -1), -1))
        dips = [_between(bench, dip, peaks) for dip in found]
        dips = [dip for dip in dips if min(dip["area"], dip["height"]) > 0]
        upright = without(dips, 1)
        peaks = [peak for peak in drafts_of(upright) if is_real(peak)]
    dips = [dip for dip in dips if any(event.covers(bench.time(dip)) for event in events)]
    upright = without(dips, 1) if dips else rows
    kept = _under(signal.size, drafts_of(upright))
    lost = [p for p in drafts_of(rows) if not kept[p.apex] and p["area"] > CLEAR * p["area_sd"]]
    if times := ", ".join(f"{bench.time(peak):.3f}" for peak in lost):
        bench.warnings.append(f"With the dips taken as peaks, no peak is left at {times} min.")
    return upright, dips


def _between(bench: Bench, dip: Draft, peaks: Sequence[Draft]) -> Draft:
    """The dip, cut short where it ran on across the place of a peak that was taken off."""
    start = max([dip.start, *(peak.end for peak in peaks if peak.end < dip.apex)])
    end = min([dip.end, *(peak.start for peak in peaks if peak.start > dip.apex)])
    if end - start == dip.end - dip.start:
        return dip
    return bench.measured(dip.redrawn(start, dip.baseline[start - dip.start : end + 1 - dip.start]))


def _under(size: int, drafts: Sequence[Draft]) -> NDArray[np.bool_]:
    under = np.zeros(size, bool)
    for draft in drafts:
        under[draft.start : draft.end + 1] = True
    return under


def _straightest(signal: Array) -> tuple[Array, Array]:
    """A rough baseline through the straightest blocks of the run, and their noise, repeated."""
    length = min(max(signal.size // BLOCKS, 4), signal.size)
    blocks = signal[: signal.size // length * length].reshape(-1, length)
    x, means = np.arange(length) - (length - 1) / 2, blocks.mean(axis=1)
    rest = blocks - means[:, None] - np.outer(blocks @ x / (x @ x), x)
    scatter = rest.std(axis=1)
    quiet = np.flatnonzero(scatter <= np.quantile(scatter, STRAIGHTEST))
    level = np.interp(np.arange(signal.size), (quiet + 0.5) * length, means[quiet])
    return level, np.resize(rest[quiet], signal.size)
