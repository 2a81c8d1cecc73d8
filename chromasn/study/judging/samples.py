"""An analyte's injections as solutions."""

from __future__ import annotations

from dataclasses import replace

from chromasn.calibration.arrays import Interval
from chromasn.processing.targeted.detected_peaks import is_clear
from chromasn.study import flags
from chromasn.study.judging.solutions import Solution, with_volumes
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry


def solutions_of(measured: Measured, volumes: str) -> tuple[list[Solution], Measured]:
    """In the order of the sheet; and the analyte with its amounts at the usual volume."""
    entries = [
        entry
        for entry in measured.series
        if not entry.row.excluded
        and (entry.row.role == "sample" or _is_known(measured.injections.get(entry)))
    ]
    found = with_volumes([_solution(e, n, measured) for n, e in enumerate(entries)], volumes)
    pairs = sorted(zip(entries, found, strict=True), key=lambda pair: pair[0].number)
    injections = dict(measured.injections)
    for entry, one in pairs:
        if one.amount and one.volumes:
            injections[entry] = replace(injections[entry], amount=one.amount)
    return [one for _, one in pairs], replace(measured, injections=injections)


def _is_known(injection: Injection | None) -> bool:
    return injection is not None and injection.amount is not None


def _solution(entry: Entry, order: int, measured: Measured) -> Solution:
    row, one = entry.row, measured.injections.get(entry)
    volume = entry.result.trace.metadata.get("injection_volume")
    bare = Solution(
        file=row.file,
        name=entry.name,
        role=row.role,
        order=order,
        row=row,
        curve=row.curve,
        nominal=row.nominal_of(measured.target.name),
        file_volume=volume if isinstance(volume, int | float) else None,
    )
    if one is None:
        return replace(bare, flags=(flags.TOO_SHORT,))
    return replace(
        bare,
        amount=one.amount,
        response=one.response,
        signal_to_noise=one.signal_to_noise,
        signal_to_noise_interval=one.signal_to_noise_interval,
        noise_run=one.noise_run,
        retention_time=one.retention_time,
        flags=one.flags,
        detected=one.detected,
        clear_peak=_has_clear_peak(one, measured.method.limits.sn_lod),
        response_range=_response_range(one),
    )


def _has_clear_peak(injection: Injection, least_ratio: float) -> bool:
    if not injection.detected:
        return False
    peak = injection.peak
    return (injection.signal_to_noise or 0) >= least_ratio or bool(peak and is_clear(peak))


def _response_range(injection: Injection) -> Interval | None:
    if injection.area_range is None:
        return None
    (low, high), divisor = injection.area_range, injection.internal_standard_area or 1
    return low / divisor, high / divisor
