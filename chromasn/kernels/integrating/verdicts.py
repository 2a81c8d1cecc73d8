"""Drop what proves to be noise, or the shape of the baseline, once it has been measured."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.detection import within
from chromasn.kernels.finding.linking import BROADEST
from chromasn.kernels.integrating.likeness import CLEAR
from chromasn.kernels.records import FUSED

BROAD, WIDEST = 1 / 25, 1 / 3.5  # half-height widths, as shares of the run
CERTAIN = 12  # an area of this many SDs is no noise, whatever lies in its window
# The least 2H/h of a peak; of one that carries others, or is unlike all clear ones; of a broad one.
FAINTEST, FAINTEST_ODD, FAINTEST_BROAD = 1.1, 2.8, 6.0


@kernel
def screen(peaks: Records, dips: Records, size: int) -> int:
    """Leave out the edges of dips, and low swells of the baseline. Counts those that remain."""
    tallest, count = 0.0, 0
    for i in range(peaks.size):
        tallest = max(tallest, peaks[i].rise)
    for i in range(peaks.size):
        peak = peaks[i]
        margin = 0.0 if peak.summit and peak.score > 10 else 2 * peak.sigma
        swell = peak.sigma > BROADEST * size and peak.rise < 0.3 * tallest
        if not (peak.dropped or swell or within(dips, peak.apex, margin)):
            peak.number = count
            peaks[count] = peak
            count += 1
    return count


@kernel
def doubts(peaks: Records, size: int, step: float, spans: Array) -> None:
    """The minutes of baseline that each peak must stand out from; 0 where it plainly does."""
    for i in range(peaks.size):
        peak = peaks[i]
        peak.dropped |= not (peak.hidden or (peak.height > 0 and peak.area > 0))
        widths = 3 if peak.width > BROAD * size else 20 * (peak.area < CERTAIN * peak.area_sd)
        spans[i] = 0.0 if peak.hidden or peak.dropped else widths * peak.width * step


@kernel
def judge(peaks: Records, windows: Records, seeds: Records, size: int, step: float) -> int:
    """Set `dropped`, on the seeds too. Gives 2 if that changes other peaks, else 1 if any is."""
    narrowest, widest, outcome = math.inf, 0.0, 0
    for i in range(peaks.size):
        if peaks[i].score > CLEAR and not (peaks[i].hidden or peaks[i].dropped):
            narrowest, widest = min(narrowest, peaks[i].sigma), max(widest, peaks[i].sigma)
    for i in range(peaks.size):
        peak, broad = peaks[i], peaks[i].width > BROAD * size
        odd = peak.carries or (widest > 0 and not narrowest / 2.5 < peak.sigma < 3 * widest)
        least = FAINTEST_BROAD if broad else FAINTEST_ODD if odd else FAINTEST
        faint = 2 * peak.height < least * windows[i].peak_to_peak
        peak.dropped |= faint or (broad and _is_swell(peak, windows[i], size, step))
        if peak.dropped:
            seeds[peak.number].dropped = True
            touches = peak.carries or broad or peak.fused or (i > 0 and peaks[i - 1].fused)
            outcome = max(outcome, 1 + touches)
    return outcome


@helper
def _is_swell(peak: Record, window: Record, size: int, step: float) -> bool:
    """A broad peak must come down on both sides, to a baseline that stays level."""
    width, tilt = peak.width * step, abs(peak.baseline[0] - peak.baseline[-1])
    stays_up = math.isnan(peak.front[2] + peak.rear[2]) and not peak.flags & FUSED
    level = window.span > width / 2 and abs(window.drift) * width < 0.4 * peak.height
    return bool(stays_up or not level or tilt > peak.height or peak.width > WIDEST * size)
