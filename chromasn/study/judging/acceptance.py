"""The method's acceptance criteria, and the confirmations'. One that cannot be judged fails."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Literal

from chromasn.limits import Confirmation, Limits
from chromasn.study.judging import readings
from chromasn.study.judging.readings import Reading, at_loq
from chromasn.study.measuring.responses import Measured
from chromasn.study.results import Criterion

Relation = Literal["at most", "at least"]
Reader = Callable[[Measured, Limits], Reading]
CRITERIA: dict[str, tuple[str, Relation, Reader]] = {
    "target_lod": ("LOD", "at most", partial(readings.limit, "lod")),
    "target_loq": ("LOQ", "at most", partial(readings.limit, "loq")),
    "max_rsd": ("RSD at the LOQ (%)", "at most", lambda *study: readings.rsd(*at_loq(*study))),
    "least_signal_to_noise": (
        "S/N at the LOQ",
        "at least",
        lambda *study: readings.signal_to_noise(*at_loq(*study)),
    ),
    "least_r_squared": ("r²", "at least", readings.r_squared),
    "max_tailing": ("Tailing factor", "at most", partial(readings.suitability, "tailing")),
    "least_plates": ("Plates", "at least", partial(readings.suitability, "plates")),
    "least_resolution": ("Resolution", "at least", readings.resolution),
    "standardisation": ("Standardisation (%)", "at most", readings.response_factors),
}


def judge(
    measured: Measured, limits: Limits, confirmations: Sequence[Confirmation]
) -> tuple[Criterion, ...]:
    criteria = [
        _verdict(key, label, relation, limit, read(measured, limits))
        for key, (label, relation, read) in CRITERIA.items()
        if (limit := getattr(measured.acceptance, key)) is not None
    ]
    judged = {(one.relation, one.limit, one.basis) for one in criteria}
    confirming = (one for claim in confirmations for one in _confirming(measured, claim))
    return *criteria, *(c for c in confirming if (c.relation, c.limit, c.basis) not in judged)


def _confirming(measured: Measured, claim: Confirmation) -> Iterator[Criterion]:
    level = readings.replicates(measured, "confirmation", claim.amount)
    where = f"confirming the {claim.limit.upper()}"
    rsd, ratio = readings.rsd(*level), readings.signal_to_noise(*level)
    yield _verdict("confirmation", f"RSD {where} (%)", "at most", claim.max_rsd, rsd)
    yield _verdict("confirmation", f"S/N {where}", "at least", claim.min_signal_to_noise, ratio)


def _verdict(key: str, label: str, relation: Relation, limit: float, reading: Reading) -> Criterion:
    value, (low, high) = reading.value, reading.interval or (math.inf, math.inf)
    met = value is not None and (value <= limit if relation == "at most" else value >= limit)
    passed = met and not reading.in_doubt
    return Criterion(
        key, label, relation, limit, value, passed, low <= limit <= high, reading.basis
    )
