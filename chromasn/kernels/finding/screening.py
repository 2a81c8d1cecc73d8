"""Pass on the detected peaks that are worth measuring, with their noise and width."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.level_noise import drop_ripples, set_top_noise
from chromasn.kernels.finding.linking import BROADEST, SURE, run_length
from chromasn.kernels.finding.ragged import join_ragged
from chromasn.kernels.records import STEP
from chromasn.kernels.sums import HALF_WIDTH, apex_point, around

LOW_SWELL = 0.3  # share of the tallest peak's height below which the broadest bumps are baseline
OWN_TOP = 10.0  # the score from which a top just beside a dip is more than its rim
TIP = 2.0, 4.5  # times narrower than a peak that its top may look; a rider is narrower still
EDGES = 3.0  # Gaussian widths from the middle of a plateau within which its steps lie
STEPPED = 0.25  # share of its height that each of them has at least
SHEER = 12.0  # its Gaussian width over their rise time; a clipped peak has gentler sides


@kernel
def screen(
    sums: Array,
    noise: Array,
    spare: Array,
    searches: Records,
    peaks: Records,
    hidden: Records,
    kept: Records,
) -> int:
    """Copy to `kept` all but ripples, the rims of dips, plateaus and low swells; count them."""
    tallest, count = 0.0, 0
    for i in range(peaks.size):
        join_ragged(sums, noise, searches[0], spare, peaks, i)
    for i in range(peaks.size):
        tallest = max(tallest, peaks[i].rise)
        drop_ripples(sums, noise, spare, peaks, i)
        if i > 0:
            _drop_tip(peaks[i - 1], peaks[i])
            _drop_tip(peaks[i], peaks[i - 1])
    for i in range(peaks.size):
        peak = peaks[i]
        swell = peak.sigma > BROADEST * run_length(sums.size) and peak.rise < LOW_SWELL * tallest
        if not (peak.dropped or (swell and not peak.obvious) or _is_hidden(peak, hidden)):
            peak.number = i
            kept[count] = peak
            _widen_blurred(sums, kept[count])
            set_top_noise(sums, noise, kept[count], spare)
            count += 1
    return count


@helper
def _drop_tip(bump: Record, peak: Record) -> None:
    """A low bump in the middle of a peak, and not much narrower, is only its pointed top."""
    central = abs(bump.apex - peak.apex) < peak.sigma / 2 and bump.rise < peak.rise / 2
    alike = TIP[0] * bump.sigma < peak.sigma < TIP[1] * max(bump.sigma, 2.0)
    if central and alike and not peak.dropped:
        bump.dropped, peak.obvious = True, peak.obvious or bump.obvious


@helper
def _is_hidden(peak: Record, hidden: Records) -> bool:
    """Whether a peak is part of a dip, the edge of a step, or the plateau between two."""
    margin = 0.0 if peak.summit and peak.score > OWN_TOP else 2 * peak.sigma
    up = down = 0.0
    for i in range(hidden.size):
        one, away = hidden[i], (hidden[i].apex - peak.apex) / peak.sigma
        if one.bits != STEP:
            if one.start - margin <= peak.apex <= one.end + margin:
                return True
        elif abs(away) < EDGES and not (peak.obvious and peak.sigma < SHEER * one.width):
            up += max(one.height, 0.0) * (away < 0)
            down += max(-one.height, 0.0) * (away > 0)
    return bool(min(up, down) > STEPPED * peak.rise or (not peak.summit and up + down > peak.rise))


@helper
def _widen_blurred(sums: Array, peak: Record) -> None:
    """The feet of close neighbours make a blurred peak's curvature look up to twice too narrow."""
    if peak.blurred and peak.summit and peak.score > SURE:
        apex, distance = apex_point(peak), 1
        half = around(sums, apex, 0) - peak.rise / 2
        while distance < HALF_WIDTH * peak.sigma:
            if min(around(sums, apex - distance, 0), around(sums, apex + distance, 0)) <= half:
                break
            distance += 1
        peak.sigma = max(peak.sigma, min((2 * distance - 1) / HALF_WIDTH, 2 * peak.sigma))
