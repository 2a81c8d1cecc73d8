"""What is read from the calibration: unknowns, confirmations and the standardisation."""

from __future__ import annotations

import math
from contextlib import suppress

from chromasn.errors import InputError
from chromasn.limits import Confirmation, Limits, Standardisation, confirm, quantify, standardise
from chromasn.study import flags
from chromasn.study.judging.results import Sample
from chromasn.study.measuring.responses import Measured
from chromasn.study.measuring.results import Injection
from chromasn.study.sequence.series import Entry


def read_samples(measured: Measured, limits: Limits) -> tuple[Sample, ...]:
    entries = sorted((e for e in measured.series if e.is_used("sample")), key=lambda e: e.number)
    return tuple(_sample(entry, measured.injections.get(entry), limits) for entry in entries)


def confirmations(measured: Measured, limits: Limits) -> tuple[Confirmation, ...]:
    """Each amount confirms the limit that it is nearer to; of just two, the lower is the LOD."""
    wanted, advised = measured.acceptance, limits.recommended
    lod, loq = wanted.target_lod or advised.lod, wanted.target_loq or advised.loq
    injections = measured.used("confirmation")
    amounts = sorted({one.amount for one in injections if one.amount})
    parting = math.sqrt(lod * loq) if lod and loq else 0
    if len(amounts) == 2:
        parting = amounts[1]
    verdicts = []
    for amount in amounts:
        at_loq = amount >= parting
        replicates = [one for one in injections if one.amount == amount]
        verdicts.append(
            confirm(
                "loq" if at_loq else "lod",
                amount,
                [one.response for one in replicates],
                [one.signal_to_noise for one in replicates],
                max_rsd=wanted.max_rsd if at_loq else None,
                min_signal_to_noise=wanted.least_signal_to_noise if at_loq else None,
            )
        )
    return tuple(verdicts)


def standardisation(measured: Measured, limits: Limits) -> Standardisation | None:
    """Only if the method asks. Levels below the LOQ are not expected to agree within a few %."""
    if tolerance := measured.acceptance.standardisation:
        least = limits.recommended.loq or 0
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
    quantity = quantify(limits, injection.response)
    if not injection.detected and quantity.status in ("quantified", "above range"):
        return Sample(file, name, None, tuple(dict.fromkeys([*injection.flags, flags.NO_PEAK])))
    if not injection.detected and flags.INTERFERENCE in injection.flags:
        return Sample(file, name, None, injection.flags)  # the analyte may be hidden under it
    diluted = [flags.DILUTED] * entry.row.diluted
    return Sample(file, name, quantity, (*injection.flags, *diluted))
