"""The method's acceptance criteria, and the confirmations'. One that cannot be judged fails."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Literal

from chromasn.limits import Confirmation, Limits
from chromasn.study.judging import criterion_values
from chromasn.study.judging.criterion_values import CriterionValue, at_loq
from chromasn.study.judging.results import Criterion
from chromasn.study.measuring.responses import Measured

Relation = Literal["at most", "at least"]
Reader = Callable[[Measured, Limits], CriterionValue]
CRITERIA: dict[str, tuple[str, Relation, Reader]] = {
    "target_lod": ("LOD", "at most", partial(criterion_values.limit, "lod")),
    "target_loq": ("LOQ", "at most", partial(criterion_values.limit, "loq")),
    "max_rsd": (
        "RSD at the LOQ (%)",
        "at most",
        lambda *study: criterion_values.rsd(*at_loq(*study)),
    ),
    "least_signal_to_noise": (
        "S/N at the LOQ",
        "at least",
        lambda *study: criterion_values.signal_to_noise(*at_loq(*study)),
    ),
    "least_r_squared": ("r²", "at least", criterion_values.r_squared),
    "max_tailing": ("Tailing factor", "at most", partial(criterion_values.suitability, "tailing")),
    "least_plates": ("Plates", "at least", partial(criterion_values.suitability, "plates")),
    "least_resolution": ("Resolution", "at least", criterion_values.resolution),
    "standardisation": ("Standardisation (%)", "at most", criterion_values.response_factors),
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
    level = criterion_values.replicates(measured, "confirmation", claim.amount)
    where = f"confirming the {claim.limit.upper()}"
    rsd, ratio = criterion_values.rsd(*level), criterion_values.signal_to_noise(*level)
    yield _verdict("confirmation", f"RSD {where} (%)", "at most", claim.max_rsd, rsd)
    yield _verdict("confirmation", f"S/N {where}", "at least", claim.min_signal_to_noise, ratio)


def _verdict(
    key: str, label: str, relation: Relation, limit: float, found: CriterionValue
) -> Criterion:
    value, (low, high) = found.value, found.interval or (math.inf, math.inf)
    met = value is not None and (value <= limit if relation == "at most" else value >= limit)
    passed = met and not found.in_doubt
    return Criterion(key, label, relation, limit, value, passed, low <= limit <= high, found.basis)
