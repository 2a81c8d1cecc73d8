"""What is read from the calibration: unknowns and the standardisation."""

from __future__ import annotations

from contextlib import suppress

from chromasn.calibration.arrays import Interval
from chromasn.errors import InputError
from chromasn.limits import Limits, Standardisation, quantify, standardise
from chromasn.processing.targeted.detected_peaks import is_clear
from chromasn.study import flags
from chromasn.study.judging.results import Sample
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry


def read_samples(measured: Measured, limits: Limits) -> tuple[Sample, ...]:
    entries = sorted((e for e in measured.series if e.is_used("sample")), key=lambda e: e.number)
    return tuple(_sample(entry, measured.injections.get(entry), limits) for entry in entries)


def standardisation(measured: Measured, limits: Limits) -> Standardisation | None:
    """Only if the method asks. Levels below the LOQ are not expected to agree within a few %."""
    if tolerance := measured.acceptance.standardisation:
        least = limits.reported.loq or 0
        standards = [one for one in measured.used("standard") if (one.amount or -1) >= least]
        with suppress(InputError):
            return standardise(
                [one.amount for one in standards],
                [one.response for one in standards],
                [one.retention_time for one in standards],
                tolerance,
            )
    return None


def _sample(entry: Entry, injection: Injection | None, limits: Limits) -> Sample:
    file, name = entry.row.file, entry.name
    if injection is None or injection.response is None:
        return Sample(file, name, None, injection.flags if injection else (flags.TOO_SHORT,))
    quantity = quantify(
        limits,
        injection.response,
        clear_peak=_has_clear_peak(injection, limits.options.sn_lod),
        response_range=_response_range(injection),
    )
    if not injection.detected and quantity.status in ("quantified", "above range"):
        return Sample(file, name, None, tuple(dict.fromkeys([*injection.flags, flags.NO_PEAK])))
    if not injection.detected and flags.INTERFERENCE in injection.flags:
        return Sample(file, name, None, injection.flags)  # the analyte may be hidden under it
    diluted = [flags.DILUTED] * entry.row.diluted
    return Sample(
        file,
        name,
        quantity,
        (*injection.flags, *diluted),
        status=quantity.status,
        content=quantity.amount,
        content_interval=quantity.interval,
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
