"""Drop what proves to be noise, or the shape of the baseline, once it has been measured."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.detection import within
from chromasn.kernels.finding.linking import BROADEST
from chromasn.kernels.integrating.neighbour_widths import CLEAR
from chromasn.kernels.records import CUT_OFF, FUSED, SHOULDER

BROAD, WIDEST = 1 / 25, 1 / 3.5  # half-height widths, as shares of the run
MARGINAL = 6.5  # a score that noise alone reaches now and then
CERTAIN = 9  # an area of this many SDs is no noise, whatever lies in its window
FAINTEST, FAINTEST_ODD, FAINTEST_BROAD = 1.1, 2.8, 5.0  # the least 2H/h of each kind of peak
AGAIN = 2


@kernel
def screen(peaks: Records, dips: Records, size: int, kept: Records) -> int:
    """Copy to `kept` all but the edges of dips and low swells of the baseline, and count them."""
    tallest, count = 0.0, 0
    for i in range(peaks.size):
        tallest = max(tallest, peaks[i].rise)
    for i in range(peaks.size):
        peak = peaks[i]
        margin = 0.0 if peak.summit and peak.score > 10 else 2 * peak.sigma
        swell = peak.sigma > BROADEST * size and peak.rise < 0.3 * tallest
        if not (peak.dropped or swell or within(dips, peak.apex, margin)):
            peak.number = i
            kept[count] = peak
            count += 1
    return count


@kernel
def doubts(peaks: Records, size: int, zero: float, step: float, times: Array, spans: Array) -> None:
    """Each peak's time, and the minutes of baseline that it must stand out from: 0 if it does."""
    for i in range(peaks.size):
        peak = peaks[i]
        peak.dropped |= not (peak.hidden or (peak.height > 0 and peak.area > 0))
        widths = 3 if peak.width > BROAD * size else 20 * (peak.area < CERTAIN * peak.area_sd)
        times[i] = zero + step * peak.apex
        spans[i] = 0.0 if peak.hidden or peak.dropped else widths * peak.width * step


@kernel
def judge(
    peaks: Records,
    windows: Records,
    seeds: Records,
    size: int,
    step: float,
    extent: float,
    final: bool,
) -> int:
    """Set `dropped`, on the seeds too. Gives AGAIN if that changes other peaks, 1 if not, or 0."""
    narrowest, widest, outcome = math.inf, 0.0, 0
    for i in range(peaks.size):
        if peaks[i].score > CLEAR and not (peaks[i].hidden or peaks[i].dropped):
            narrowest, widest = min(narrowest, peaks[i].sigma), max(widest, peaks[i].sigma)
    for i in range(peaks.size):
        peak, broad = peaks[i], peaks[i].width > BROAD * size
        fused = peak.fused or (i > 0 and peaks[i - 1].fused)
        if peak.hidden or (final and fused):  # its neighbour would keep a drop line to nothing
            pass
        elif broad:
            peak.dropped |= _is_swell(peak, windows[i], size, step, extent)
        else:
            unlike = widest > 0 and not narrowest / 2.5 < peak.sigma < 3 * widest
            peak.dropped |= _is_noise(peak, windows[i], unlike)
        if peak.dropped:
            seeds[peak.number].dropped = True
            outcome = max(outcome, AGAIN if peak.carries or broad or fused else 1)
    return outcome


@helper
def _is_noise(peak: Record, window: Record, unlike: bool) -> bool:
    """More is asked of a peak that has no feet of its own, or a width `unlike` all clear ones."""
    footless = peak.taut or peak.bits & SHOULDER > 0
    least = FAINTEST_ODD if peak.carries or (unlike and peak.score < MARGINAL) else FAINTEST
    faint: bool = 2 * peak.height < least * window.peak_to_peak
    return faint or (footless and peak.score < 2 * MARGINAL)


@helper
def _is_swell(peak: Record, window: Record, size: int, step: float, extent: float) -> bool:
    """A broad peak must come down on both sides, and rule the run or stand on level baseline."""
    width, tilt = peak.width * step, abs(peak.baseline[0] - peak.baseline[-1])
    alone = not peak.bits & FUSED
    stays_up = alone and math.isnan(peak.front[2] + peak.rear[2])
    if stays_up or tilt > peak.height or peak.width > WIDEST * size:
        return True
    whole = peak.width < size / 10 or not peak.bits & CUT_OFF
    rules = alone and whole and peak.height > max(extent / 2, 5 * tilt)
    level = window.span > width / 2 and abs(window.drift) * width < 0.4 * peak.height
    return not (rules or (level and 2 * peak.height > FAINTEST_BROAD * window.peak_to_peak))
