"""From a trace to its peaks."""

from __future__ import annotations

from chromasn.processing.automatic import integrate, prepare
from chromasn.processing.method import Method
from chromasn.processing.noise import Quiet, as_blank
from chromasn.processing.peaks import describe
from chromasn.processing.result import Result
from chromasn.trace import Trace

DEFAULT = Method()


def process(trace: Trace, method: Method | None = None, blank: Trace | None = None) -> Result:
    """Find, integrate and rate the peaks of a trace. Noise comes from `blank` if one is given."""
    method = method or DEFAULT
    grid = prepare(trace.time, trace.signal)
    rows, noise = integrate(grid)
    quiet = Quiet(trace, grid.gaps(rows, noise), grid.spikes, grid.resolution / 2)
    source = quiet if blank is None else as_blank(process(blank))
    peaks = describe(rows[~rows["hidden"]], grid, source, method)
    return Result(trace, peaks, method, blank, trace.warnings, quiet)
