"""Peaks are measured from the top layer down: riders first, then whatever carried them."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, Records, helper, kernel
from chromasn.kernels.finding.level_noise import RIPPLE
from chromasn.kernels.integrating.areas import baseline_at
from chromasn.kernels.integrating.borders import note_rider
from chromasn.kernels.integrating.groups import group_end
from chromasn.kernels.integrating.valleys import merge_twins
from chromasn.kernels.records import SKIMMED

FRONT, REAR = 4, 6  # Gaussian widths that a peak on a carrier may reach
FOOTLESS = 20  # and the span beyond which it has found no feet of its own
NARROWER = 3.0  # times, from which a peak stands on another rather than beside it
REACH = 2.5  # Gaussian widths within which a narrow peak stands on a broad one
FUSING = 6.0  # and within which one of a like width may be fused with it


@kernel
def open_layer(sums: Array, noise: Array, spare: Array, peaks: Records) -> tuple[int, int]:
    """Merge twins, and set `awaits_riders` on the peaks that have much narrower ones on them.

    Gives the number of peaks that remain, and of those that wait.
    """
    count, carriers = merge_twins(sums, noise, spare, peaks), 0
    for i in range(count):
        peak = peaks[i]
        peak.awaits_riders = False
        for side in (-1, 1):
            k = i + side
            while 0 <= k < count and abs(peaks[k].apex - peak.apex) < REACH * peak.sigma:
                if _stands_on(peaks[k], peak):
                    peak.awaits_riders = True
                    note_rider(peak, peaks[k])
                k += side
        peak.carries |= peak.awaits_riders
        carriers += peak.awaits_riders
    return count, carriers


@helper
def _stands_on(peak: Record, carrier: Record) -> bool:
    near: bool = abs(peak.apex - carrier.apex) < REACH * carrier.sigma
    return (
        near
        and NARROWER * peak.sigma < carrier.sigma
        and peak.apparent_area < carrier.apparent_area
    )


@kernel
def hold_back(peaks: Records, carriers: Records) -> None:
    """Make the neighbours of absent carriers wait, as they may be fused with them."""
    first = 0
    while first < peaks.size:
        last = group_end(peaks, first)
        rides, beside = peaks[first].skimmed or peaks[last - 1].skimmed, False
        for k in range(carriers.size):
            carrier = carriers[k]
            for i in range(first, last):
                peak = peaks[i]
                alike = NARROWER * peak.sigma > carrier.sigma
                beside |= alike and abs(peak.apex - carrier.apex) < FUSING * carrier.sigma
                if _stands_on(peak, carrier):
                    rides = True
                    if last - first == 1 or peak.rise < RIPPLE * carrier.rise:
                        _confine(peak, carrier)
        peaks[first].awaits_riders |= beside and not rides
        first = last


@helper
def _confine(peak: Record, carrier: Record) -> None:
    """Keep a peak from running down the sides of its carrier. With no feet it is only its top."""
    footless = peak.end - peak.start > max(2 * carrier.sigma, FOOTLESS * peak.sigma)
    peak.dropped |= footless and not peak.summit
    if footless or peak.rise < 2 * carrier.rise or abs(peak.apex - carrier.apex) < carrier.sigma:
        peak.bits |= SKIMMED
        peak.start = max(peak.start, int(peak.apex - FRONT * peak.sigma))
        peak.end = min(peak.end, int(peak.apex + REAR * peak.sigma) + 1)


@kernel
def take_off(signal: Array, peaks: Records) -> None:
    """Replace each measured peak by its baseline, which leaves whatever carried it."""
    for k in range(peaks.size):
        peak = peaks[k]
        if not (peak.awaits_riders or peak.dropped):
            for i in range(peak.start, peak.end + 1):
                signal[i] = baseline_at(peak, float(i))
