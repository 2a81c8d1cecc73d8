"""Quantiles. NumPy's own take numba several seconds to compile."""

from chromasn.kernels.compiler import Array, helper
from chromasn.kernels.sums import unsigned


@helper
def quantile(values: Array, count: int, share: float) -> float:
    """A quantile of the first `count` values, which it reorders (quickselect)."""
    rank, low, high = int(share * (count - 1) + 0.5), 0, count
    while high - low > 1:
        pivot = values[(low + high) // 2]
        below = _gather(values, low, high, pivot, False)
        if rank < below:
            high = below
        else:
            low = _gather(values, below, high, pivot, True)
            if rank < low:
                break
    return float(values[rank])


@helper
def _gather(values: Array, low: int, high: int, pivot: float, equal: bool) -> int:
    """Move the values below the pivot to the front, without a branch that noise would defeat."""
    front = low
    for i in range(low, high):
        value = values[unsigned(i)]
        values[unsigned(i)], values[unsigned(front)] = values[unsigned(front)], value
        front += (not value > pivot) if equal else (value < pivot)
    return front
