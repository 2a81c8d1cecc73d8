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
from chromasn.method.edits import Event
from chromasn.processing.automatic import integrate
from chromasn.processing.editing.editable_peak import EditablePeak, editable_peaks
from chromasn.processing.editing.remeasure import Remeasurer

TURNS = 2  # a third changes next to nothing
CLEAR = 10  # SDs of its area, above which the loss of a peak is worth a warning
BLOCKS = 50  # in a run: long enough that the top of a peak is not straight
STRAIGHTEST = 0.3  # of the blocks; even a crowded run has so many of baseline


def with_dips(
    run: Remeasurer, rows: Records, events: Sequence[Event]
) -> tuple[Records, list[EditablePeak]]:
    """The upright peaks once more, and the dips where these events allow them."""
    signal = run.grid.signal
    level, noise = _straightest(signal)

    def without(current: Sequence[EditablePeak], sign: int) -> Records:
        """Integrate one way up, with baseline and the trace's own noise in place of these."""
        taken = _under(signal.size, current)
        ground = run.ground(0, signal.size - 1, current) + taken * noise
        found = integrate(replace(run.grid, signal=sign * ground))[0]
        return np.asarray(found[~taken[found["apex"].round().astype(int).clip(0, signal.size - 1)]])

    def is_real(one: EditablePeak) -> bool:
        foot = one.baseline[one.apex - one.start] - level[one.apex]
        return bool(one.sign * foot > -one["height"] / 2)

    peaks = [peak for peak in editable_peaks(rows) if is_real(peak)]
    for _ in range(TURNS):
        found = filter(is_real, editable_peaks(without(peaks, -1), -1))
        dips = [_between(run, dip, peaks) for dip in found]
        dips = [dip for dip in dips if min(dip["area"], dip["height"]) > 0]
        upright = without(dips, 1)
        peaks = [peak for peak in editable_peaks(upright) if is_real(peak)]
    dips = [dip for dip in dips if any(event.covers(run.time(dip)) for event in events)]
    upright = without(dips, 1) if dips else rows
    kept = _under(signal.size, editable_peaks(upright))
    lost = [
        p for p in editable_peaks(rows) if not kept[p.apex] and p["area"] > CLEAR * p["area_sd"]
    ]
    if times := ", ".join(f"{run.time(peak):.3f}" for peak in lost):
        run.warnings.append(f"With the dips taken as peaks, no peak is left at {times} min.")
    return upright, dips


def _between(run: Remeasurer, dip: EditablePeak, peaks: Sequence[EditablePeak]) -> EditablePeak:
    """The dip, cut short where it ran on across the place of a peak that was taken off."""
    start = max([dip.start, *(peak.end for peak in peaks if peak.end < dip.apex)])
    end = min([dip.end, *(peak.start for peak in peaks if peak.start > dip.apex)])
    if end - start == dip.end - dip.start:
        return dip
    return run.measured(dip.redrawn(start, dip.baseline[start - dip.start : end + 1 - dip.start]))


def _under(size: int, current: Sequence[EditablePeak]) -> NDArray[np.bool_]:
    under = np.zeros(size, bool)
    for one in current:
        under[one.start : one.end + 1] = True
    return under


def _straightest(signal: Array) -> tuple[Array, Array]:
    """A rough baseline through the straightest blocks of the run, and their noise, repeated."""
    length = min(max(signal.size // BLOCKS, 4), signal.size)
    blocks = signal[: signal.size // length * length].reshape(-1, length)
    x, means = np.arange(length) - (length - 1) / 2, blocks.mean(axis=1)
    rest = blocks - means[:, None] - np.outer(blocks @ x / (x @ x), x)
    scatter = rest.std(axis=1)
    peak_free = np.flatnonzero(scatter <= np.quantile(scatter, STRAIGHTEST))
    level = np.interp(np.arange(signal.size), (peak_free + 0.5) * length, means[peak_free])
    return level, np.resize(rest[peak_free], signal.size)
