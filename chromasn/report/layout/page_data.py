"""The chromatograms, packed for report.js to draw."""

from __future__ import annotations

import base64
import zlib
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from chromasn.report.document import Chart
from chromasn.report.layout.envelope import envelope
from chromasn.report.picture import Span
from chromasn.trace import Array, Trace

PAGE_POINTS = 1_500_000  # about 2 MB; beyond it, traces keep only their envelope
LEAST_POINTS = 4500  # of a whole trace, however many there are
CLOSE_UP_POINTS = 1000  # more in each stretch that a chart opens on
LEVELS_IN_A_STEP = 16  # rounding to this part of a typical step between points cannot be seen
MOST_LEVELS = 2**30  # so that any step fits 32 bits
SAMPLED_STEPS = 1000  # for the typical one

Packed = tuple[float, float, str]


def drawing_data(charts: Sequence[Chart]) -> dict[str, Any]:
    """A trace is stored once, however many charts show it."""
    views: dict[Trace, set[Span]] = defaultdict(set)
    for chart in charts:
        for curve in chart.curves:
            views[curve.trace].add(chart.times)
    numbers = {trace: number for number, trace in enumerate(views)}
    share = max(PAGE_POINTS // len(views), LEAST_POINTS) if views else 0
    return {
        "traces": [_packed_trace(trace, spans, share) for trace, spans in views.items()],
        "charts": [
            {
                "curves": [(numbers[trace], *style) for trace, *style in chart.curves],
                "marks": [
                    (_shares(x, chart.times), _shares(y, chart.signals), *style)
                    for x, y, *style in chart.marks
                ],
                "view": [*chart.times, *chart.signals],
                "units": (chart.time_unit, chart.signal_unit),
            }
            for chart in charts
        ],
    }


def _shares(values: Sequence[float], view: Span) -> list[int]:
    """In billionths of the view, since whole numbers are far quicker to write."""
    start, scale = view[0], 1e9 / (view[1] - view[0])
    return [int((value - start) * scale) for value in values]


def _packed_trace(trace: Trace, views: set[Span], most: int) -> list[Packed]:
    kept = np.full(trace.time.size, trace.time.size <= most)
    if trace.time.size > most:
        kept[envelope(trace, (-np.inf, np.inf), most)] = True
        for times in views:
            kept[envelope(trace, times, CLOSE_UP_POINTS)] = True
    return [_packed(values[kept], _resolution(values)) for values in (trace.time, trace.signal)]


def _resolution(values: Array) -> float:
    steps = np.diff(values)
    if not (steps := steps[steps != 0]).size:
        return 1
    some = np.sort(abs(steps[:: steps.size // SAMPLED_STEPS + 1]))
    return float(max(some[some.size // 2] / LEVELS_IN_A_STEP, np.ptp(values) / MOST_LEVELS))


def _packed(values: Array, resolution: float) -> Packed:
    """The first value, the resolution, and the compressed steps from each value to the next.

    A step's sign is its lowest bit, and all first bytes come first, so that most are runs of zeros.
    """
    steps = np.diff(np.rint((values - values[0]) / resolution), prepend=0).astype("<i4")
    planes = ((steps << 1) ^ (steps >> 31)).view(np.uint8).reshape(-1, 4).T
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    squeezed = packer.compress(planes.tobytes()) + packer.flush()
    return float(values[0]), resolution, base64.b64encode(squeezed).decode()
