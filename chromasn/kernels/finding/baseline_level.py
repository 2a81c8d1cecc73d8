"""The level of a trace's baseline and its spread, from the quantiles of its points."""

from __future__ import annotations

from chromasn.kernels.compiler import Array, Record, helper
from chromasn.kernels.finding.level_noise import scatter_between
from chromasn.kernels.ranks import quantile

LOW, MIDDLE, APART = 0.05, 0.4, 1.4  # quantiles of a baseline, and the SDs between them
ABOVE_DIPS, CLOSER = 0.2, 0.59  # likewise for a quantile that dips do not reach
CROWDED = 4.0  # SDs up to the highest fifth, from which peaks crowd the trace; 1.1 in noise
NEARER = 0.4  # SDs between the two lowest, less a margin. Among peaks, only they are baseline.
LEVELS = 64  # points that give those quantiles
LEAST_SPREAD = 0.003  # share of the signal's range; on a baseline of zeros, the quantiles agree


@helper
def survey_baseline(signal: Array, sums: Array, search: Record, spare: Array) -> None:
    """The SD of the trace's lowest points. No noise of the baseline can exceed it, which matters
    where a peak fills so much of a trace that it would be taken for the noise."""
    search.jitter = scatter_between(sums, search.first, search.last, 1, spare)
    stride = (search.last - search.first) // LEVELS + 1
    count = (search.last - search.first) // stride + 1
    for k in range(count):
        spare[k] = signal[search.first + k * stride]
    search.level, least = quantile(spare, count, MIDDLE), LEAST_SPREAD * search.extent
    search.floor, low = quantile(spare, count, ABOVE_DIPS), quantile(spare, count, LOW)
    spread = (search.level - low) / APART
    crowded = quantile(spare, count, 1 - ABOVE_DIPS) - search.level > CROWDED * spread
    spread = min(spread, (search.floor - low) / (APART if crowded else NEARER))
    search.spread = max(spread + search.resolution, least)
    search.unevenness = (search.level - search.floor) / CLOSER + search.resolution
