"""Which peaks an analyte's shape is learnt from."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from chromasn.processing import flags as peak_flags
from chromasn.processing.pipeline import process
from chromasn.processing.result import Peak, Result
from chromasn.processing.targeted.baseline_windows import level_at
from chromasn.processing.targeted.detected_peaks import SHARP, found_at, is_sharp, width_of
from chromasn.study.measuring.sightings import WIDER
from chromasn.trace import Trace

SMOOTH = 50  # the S/N from which noise no longer mars a peak's shape
OUTLINED = 12  # peaks
LOWEST = 3  # smooth peaks, whose width is that without overload
UNCHANGED = 0.08  # of the width
ROOM = 20  # widths to each side, in which the detector finds a baseline
OWN = 2  # widths to each side, beyond which little of the signal is the analyte's
ALIGNMENTS = 3
ALIKE = 2  # times. A feature that differs more in size is not the same in blank and standard


def typical(clear: Mapping[int, Peak]) -> list[int]:
    """The tallest peaks, which noise and neighbours mar least, of those not yet overloaded."""
    ratios = {n: _smoothness(peak) for n, peak in clear.items()}
    least = min(SHARP, max(ratios.values()) / 2)
    smooth = sorted((n for n in clear if ratios[n] >= least), key=lambda n: clear[n].height)
    widths = {n: np.array([width_of(clear[n]), clear[n].area / clear[n].height]) for n in smooth}
    # Only load widens a taller peak, unless a skim has narrowed the lower ones.
    whole = [n for n in smooth if peak_flags.SKIMMED not in clear[n].flags] or smooth[-1:]
    unloaded = np.median([widths[n] for n in whole[:LOWEST]], axis=0)
    best = [whole[0], *(n for n in smooth if (widths[n] <= WIDER * unloaded).all())][-1]
    like = [
        n for n in smooth[: smooth.index(best) + 1] if ratios[n] >= min(SMOOTH, ratios[best] / 2)
    ]
    like = [n for n in like if np.abs(widths[n] / widths[best] - 1).max() <= UNCHANGED]
    return like[-min(OUTLINED, (len(smooth) + 1) // 2 + 1) :]


def _smoothness(peak: Peak) -> float:
    """Its S/N; or on a baseline without noise, what its own noise amounts to."""
    by_area = peak.area / peak.area_sd if peak.area_sd else SMOOTH
    return peak.signal_to_noise or by_area


def less_blank(result: Result, peak: Peak, blank: Trace, apex: float) -> tuple[Result, Peak] | None:
    """The peak without what the blank has around its own `apex`, where that leaves a sharp one."""
    width, shift = width_of(peak), apex - peak.retention_time
    first = max(peak.retention_time - ROOM * width, blank.time[0] - shift)
    last = min(peak.retention_time + ROOM * width, blank.time[-1] - shift)
    part = slice(*np.searchsorted(result.trace.time, [first, last]))
    time, signal = result.trace.time[part], result.trace.signal[part]
    if time.size < ROOM:
        return None
    # What the blank has is never quite as large, nor quite at the same time.
    beside, size = np.abs(time - peak.retention_time) > OWN * width, 1.0
    for _ in range(ALIGNMENTS):
        level = level_at(time + shift, blank.time, blank.signal)
        design = np.column_stack([level - level.mean(), np.gradient(level, time), time**0, time])
        size, move, *_ = np.linalg.lstsq(design[beside], signal[beside], rcond=None)[0]
        if not 1 / ALIKE < size < ALIKE:
            return None
        shift += np.clip(move / size, -width / 2, width / 2)
    alone = process(Trace(time, signal - size * level_at(time + shift, blank.time, blank.signal)))
    own = found_at(alone.peaks, peak.retention_time, width)
    return (alone, own) if own and is_sharp(own) else None
