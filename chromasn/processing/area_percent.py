"""Each peak relative to the others: its area %, and its relative retention."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from chromasn.method.settings import Method
from chromasn.processing.result import Peak


def related(peaks: Sequence[Peak], method: Method) -> list[Peak]:
    """Of named peaks. Those below the reporting threshold leave the table and the total.

    Without its reference peak a table has no relative retention: the largest would mislead.
    """
    factors = {one.name: one.relative_response_factor for one in method.analytes}
    rated = [(peak, factors.get(peak.name or "")) for peak in peaks]
    sizes = [abs(peak.area) / (factor or 1) for peak, factor in rated]
    least = (method.integration.least_area_percent or 0) / 100 * sum(sizes)
    kept = [(*one, size) for one, size in zip(rated, sizes, strict=True) if size >= least]
    total = sum(size for *_, size in kept)
    if name := method.integration.reference_peak:
        reference = next((p for p in peaks if (p.name or "").casefold() == name.casefold()), None)
    else:
        reference = max(peaks, key=lambda peak: abs(peak.area), default=None)
    time = reference.retention_time if reference else 0
    return [
        replace(
            peak,
            area_percent=100 * size / total if total else None,
            relative_retention=peak.retention_time / time if time > 0 else None,
            relative_response_factor=factor,
        )
        for peak, factor, size in kept
    ]
