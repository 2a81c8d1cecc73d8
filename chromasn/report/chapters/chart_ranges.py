"""Which part of a chromatogram a chart opens on."""

from __future__ import annotations

from collections.abc import Sequence

from chromasn.report.axis import XAxis
from chromasn.report.document import Chart, Curve, Mark
from chromasn.report.picture import Span
from chromasn.study.measuring.results import Injection
from chromasn.study.results import Study
from chromasn.trace import Trace

BESIDE = 0.8  # of a peak's span, shown on each side of it
BELOW, ABOVE = 0.08, 0.18  # of the signal's range; labels need the room above
NEIGHBOUR = 1  # ranges by which a neighbour may stretch the scale before it is cut off


def trace_of(study: Study, run: int) -> Trace:
    result = study.runs[run].result
    assert result is not None  # an injection was measured in it
    return result.trace


def near(injection: Injection) -> Span:
    margin = BESIDE * (injection.end - injection.start)
    return injection.start - margin, injection.end + margin


def chart(
    caption: str,
    curves: Sequence[Curve],
    marks: Sequence[Mark],
    times: Span,
    subject: Span | None = None,
    columns: int = 1,
) -> Chart:
    """Scaled to the marks and to the signal within `subject`, however tall its neighbours are."""
    low, high = _extent(curves, marks, subject or times)
    spare = NEIGHBOUR * (high - low)
    lowest, highest = _extent(curves, marks, times)
    low, high = max(lowest, low - spare), min(highest, high + spare)
    size = max(high - low, 1e-9 * abs(high)) or 1
    signals = low - BELOW * size, low + (1 + ABOVE) * size
    trace = curves[0].trace
    return Chart(caption, curves, marks, times, signals, XAxis.of(trace).unit, trace.unit, columns)


def _extent(curves: Sequence[Curve], marks: Sequence[Mark], times: Span) -> Span:
    values = [value for mark in marks for value in mark.signal]
    for trace, _, offset in curves:
        first, last = trace.time.searchsorted(times).tolist()
        seen = trace.signal[max(first - 1, 0) : last + 1]
        values += float(seen.min() - offset), float(seen.max() - offset)
    return min(values), max(values)
