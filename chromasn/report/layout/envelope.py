"""Fewer points that draw the same picture."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from chromasn.report.picture import Span
from chromasn.trace import Trace


def envelope(trace: Trace, times: Span, most: int) -> NDArray[np.intp]:
    """The indices of about `most` points at most, between these times and just beyond.

    Each short stretch keeps its highest and lowest point, so peaks and noise keep their size.
    """
    first, last = np.searchsorted(trace.time, times)
    first, last = max(first - 1, 0), min(last + 1, trace.time.size)
    if last - first <= most:
        return np.arange(first, last)
    length = -(-2 * (last - first) // most)
    starts = np.minimum(np.arange(first, last, length), last - length)
    stretches = trace.signal[starts[:, None] + np.arange(length)]
    extremes = [starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)]
    return np.unique(np.concatenate([[first, last - 1], *extremes]))
