"""Drop what proves to be noise, or the shape of the baseline, once it has been measured."""

from __future__ import annotations

import math

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.linking import SURE, run_length
from chromasn.kernels.finding.steps import lasting_change
from chromasn.kernels.integrating.areas import whole_sd
from chromasn.kernels.integrating.neighbour_widths import CLEAR
from chromasn.kernels.integrating.ranges import hand_to_carrier
from chromasn.kernels.records import CUT_OFF, FUSED, ON_HUMP, SHOULDER, SKIMMED, STEP
from chromasn.kernels.sums import around

BROAD, WHOLE, WIDEST = 1 / 25, 1 / 10, 1 / 3.5  # half-height widths, as shares of the run
WINDOW, BROAD_WINDOW = 20, 3  # widths of baseline that a peak, or a broad one, must stand out from
CERTAIN = 9  # an area of this many SDs is no noise, whatever lies in its window
CLOSE_BY, TOWERS = (3, 6), 6.0  # nor is a peak so many times the range within these Gaussian widths
STEADY = 300  # the score from which a slope beneath it is not held against a peak
MARGINAL = 6.5  # a score that noise alone reaches now and then
NARROWER, WIDER = 2.5, 3.0  # times, beyond all clear peaks, at which a width is odd
FAINTEST, FAINTEST_ODD, FAINTEST_BROAD = 1.1, 2.8, 5.0  # the least 2H/h of each kind of peak
UPRIGHT = 5  # its height over its baseline's tilt, from which a broad peak may rule the run
KINDRED = 0.15  # share of such a peak's height that another of its width must have
LEVEL = 0.4  # share of its height that level baseline drifts in its width, at most
OVERSHOOT = 0.3  # share of their height that a step across spikes has, if they are its overshoot
SUDDEN = 2.5  # points; the Gaussian width of such spikes, which no column has broadened
FLAT_TOP = 0.72  # a Gaussian's width at 70 % of its height, over that at half; a ramp has 0.6
BESIDE = 3  # rows on each side of a plateau, among which its step and its ringing stand
UNCHANGED, DROPPED, AGAIN = range(3)


@kernel
def noise_spans(
    sums: Array, peaks: Records, zero: float, step: float, times: Array, spans: Array
) -> None:
    """Each peak's time, and the minutes of baseline that it must stand out from: 0 if it does."""
    for i in range(peaks.size):
        peak, widths = peaks[i], 0
        peak.dropped |= not (peak.hidden or (peak.height > 0 and peak.area > 0))
        if peak.hidden or peak.dropped:
            pass
        elif peak.width > BROAD * run_length(sums.size - 1):
            widths = BROAD_WINDOW
        elif peak.area < CERTAIN * whole_sd(peak) and not _towers(sums, peak):
            widths = WINDOW
        times[i], spans[i] = zero + step * peak.apex, widths * peak.width * step


@helper
def _towers(sums: Array, peak: Record) -> bool:
    """Whether the trace close by is so calm that no wander further off makes this peak noise."""
    low, high, half = math.inf, -math.inf, int(peak.sigma / 2)
    reach = CLOSE_BY[1] * peak.sigma
    ends = around(sums, int(peak.apex - reach), half), around(sums, int(peak.apex + reach), half)
    slope = (ends[1] - ends[0]) / (2 * CLOSE_BY[1]) * (peak.score > STEADY)
    for widths in range(*CLOSE_BY):
        for side in (-1, 1):
            level = around(sums, int(peak.apex + side * widths * peak.sigma), half)
            level -= side * widths * slope
            low, high = min(low, level), max(high, level)
    return bool(peak.height > TOWERS * (high - low))


@kernel
def judge(
    sums: Array,
    peaks: Records,
    windows: Records,
    seeds: Records,
    step: float,
    extent: float,
    final: bool,
) -> int:
    """Set `dropped`, on the seeds too. Gives AGAIN if that changes other peaks."""
    _hide_overshoots(sums, peaks)
    (narrowest, widest), size, outcome = _clear_widths(peaks), sums.size - 1, UNCHANGED
    for i in range(peaks.size):
        peak, broad = peaks[i], peaks[i].width > BROAD * run_length(size)
        before = i > 0 and peaks[i - 1].fused
        fused = peak.fused or before
        part = (peak.fused and peaks[i + 1].obvious) or (before and peaks[i - 1].obvious)
        if peak.hidden or peak.obvious or (broad and (part or _is_of_a_kind(peaks, i))):
            pass
        elif not (final and fused):  # or its neighbour would keep a drop line to nothing
            odd = widest > 0 and not narrowest / NARROWER < peak.sigma < WIDER * widest
            swell = broad and _is_swell(peak, windows[i], size, step, extent)
            peak.dropped |= swell or (not broad and _is_noise(peak, windows[i], odd))
            peak.dropped |= _is_plateau(peaks, i)
        if peak.dropped:
            seeds[peak.number].dropped = True
            outcome = max(outcome, AGAIN if peak.carries or broad or fused else DROPPED)
        elif peak.bits & SKIMMED:
            hand_to_carrier(peaks, i)
    return outcome


@helper
def _is_of_a_kind(peaks: Records, i: int) -> bool:
    """Whether a broad peak comes down on both sides and is like one that rules the run, as in
    size exclusion."""
    peak = peaks[i]
    if UPRIGHT * abs(peak.baseline[0] - peak.baseline[-1]) > peak.height or peak.bits & CUT_OFF:
        return False
    for k in range(peaks.size):
        other = peaks[k]
        alike = peak.width < WIDER * other.width < WIDER**2 * peak.width
        if other.obvious and alike and peak.height > KINDRED * other.height:
            return True
    return False


@helper
def _clear_widths(peaks: Records) -> tuple[float, float]:
    narrowest, widest = math.inf, 0.0
    for i in range(peaks.size):
        if peaks[i].score > CLEAR and not (peaks[i].hidden or peaks[i].dropped):
            narrowest, widest = min(narrowest, peaks[i].sigma), max(widest, peaks[i].sigma)
    return narrowest, widest


@helper
def _hide_overshoots(sums: Array, peaks: Records) -> None:
    """A valve's step may ring. Sudden peaks are part of a step that is nearly as large."""
    first = 0
    while first < peaks.size:
        last, start, end, tallest = first, peaks[first].start, peaks[first].end, 0.0
        while last < peaks.size and peaks[last].start <= end and _is_sudden(peaks[last]):
            start, end = min(start, peaks[last].start), max(end, peaks[last].end)
            tallest, last = max(tallest, peaks[last].height), last + 1
        if last > first:
            change = lasting_change(sums, start, end)
            across = around(sums, end, 0) - around(sums, start, 0)
            for i in range(
                first, last if min(abs(change), abs(across)) > OVERSHOOT * tallest > 0 else first
            ):
                peaks[i].hidden, peaks[i].fused, peaks[i].bits = True, False, STEP
        first = max(last, first + 1)


@helper
def _is_sudden(peak: Record) -> bool:
    return bool(peak.sigma < SUDDEN and peak.score > CLEAR and not (peak.hidden or peak.obvious))


@helper
def _is_plateau(peaks: Records, i: int) -> bool:
    """Whether one side of a peak is a step, far more sudden than the peak is wide, and its top is
    flat. An overloaded peak has a sudden side too, but then a ramp."""
    peak = peaks[i]
    if not peak.front[3] + peak.rear[3] > FLAT_TOP * peak.width:
        return False
    for k in range(max(i - BESIDE, 0), min(i + BESIDE + 1, peaks.size)):
        step = peaks[k]
        if step.hidden and step.bits == STEP and abs(step.height) > peak.height / 2:
            side = peak.apex + (peak.rear[2] if step.apex > peak.apex else -peak.front[2])
            if step.start <= side <= step.end and peak.width > 2 * (step.end - step.start):
                return True
    return False


@helper
def _is_noise(peak: Record, window: Record, odd: bool) -> bool:
    """More is asked of a peak that has no feet of its own, that carries others, or is `odd`."""
    rides = peak.bits & SKIMMED > 0
    footless = peak.is_tangent or peak.bits & SHOULDER > 0 or (rides and not peak.summit)
    carries = peak.carries and not peak.bits & ON_HUMP
    least = FAINTEST_ODD if carries or (odd and peak.score < MARGINAL) else FAINTEST
    faint: bool = 2 * peak.height < least * window.peak_to_peak
    doubtful = rides and peak.is_tangent and peak.less >= peak.area  # it may be nothing at all
    return faint or (footless and peak.score < 2 * MARGINAL) or (doubtful and peak.score < SURE)


@helper
def _is_swell(peak: Record, window: Record, size: int, step: float, extent: float) -> bool:
    """A broad peak must come down on both sides, and rule the run or stand on level baseline."""
    width, tilt = peak.width * step, abs(peak.baseline[0] - peak.baseline[-1])
    alone = not peak.bits & FUSED
    stays_up = alone and math.isnan(peak.front[2] + peak.rear[2])
    if stays_up or tilt > peak.height or peak.width > WIDEST * size:
        return True
    whole = peak.width < WHOLE * size or not peak.bits & CUT_OFF
    rules = alone and whole and peak.height > max(extent / 2, UPRIGHT * tilt)
    level = window.span > width / 2 and abs(window.drift) * width < LEVEL * peak.height
    return not (rules or (level and 2 * peak.height > FAINTEST_BROAD * window.peak_to_peak))
