"""From a trace to its peaks."""

from __future__ import annotations

from chromasn.errors import InputError
from chromasn.method.settings import Method
from chromasn.processing.automatic import integrate
from chromasn.processing.grid import prepare
from chromasn.processing.peak_figures import describe
from chromasn.processing.peak_free import PeakFree, as_blank
from chromasn.processing.result import Result
from chromasn.trace import Trace

DEFAULT = Method()


def process(trace: Trace, method: Method | None = None, blank: Trace | None = None) -> Result:
    """Find, integrate and rate the peaks of a trace. Noise comes from `blank` if one is given."""
    method = DEFAULT if method is None else method
    if not isinstance(method, Method):
        raise InputError("The method is not a Method", "For a file, pass read_method(path)")
    reference = None if blank is None else _reference(trace, blank)
    if method is not DEFAULT and _steers(method):
        from chromasn.processing.editing.apply_method import apply_method

        return apply_method(trace, method, reference)
    grid = prepare(trace.time, trace.signal, fleeting=True)
    rows, noise = integrate(grid)
    peak_free = PeakFree.between(rows, trace, grid, noise)
    peaks, remarks = describe(rows, grid, reference or peak_free, method)
    return Result(trace, peaks, method, blank, trace.warnings, peak_free, peaks, None, remarks)


def _steers(method: Method) -> bool:
    return bool(method.analytes or method.edits or method.integration != DEFAULT.integration)


def _reference(trace: Trace, blank: Trace) -> PeakFree:
    units = {one.unit.casefold().replace("μ", "u") for one in (trace, blank) if one.unit}
    if len(units) > 1:
        raise InputError(
            f"The blank is in {blank.unit}, and the trace in {trace.unit}",
            "Give a blank from the same detector, exported in the same way",
            blank.metadata.get("file"),
        )
    return as_blank(process(blank))
