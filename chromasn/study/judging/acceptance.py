"""The method's acceptance criteria, and the confirmations'. One that cannot be judged fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from chromasn.limits import Confirmation, Limits
from chromasn.study.judging import criterion_values
from chromasn.study.judging.criterion_values import at_loq
from chromasn.study.judging.results import Criterion
from chromasn.study.judging.verdict import CriterionValue, Relation, verdict, within
from chromasn.study.measuring.responses import Measured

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


def judge(measured: Measured, limits: Limits) -> tuple[Criterion, ...]:
    criteria = [
        verdict(key, label, relation, limit, read(measured, limits))
        for key, (label, relation, read) in CRITERIA.items()
        if (limit := getattr(measured.acceptance, key)) is not None
    ]
    judged = {(one.relation, one.limit, one.basis) for one in criteria}
    confirming = (one for claim in limits.confirmations for one in _confirming(measured, claim))
    return *criteria, *(c for c in confirming if (c.relation, c.limit, c.basis) not in judged)


def _confirming(measured: Measured, claim: Confirmation) -> Iterator[Criterion]:
    """The confirmation's own rules, so that the two verdicts cannot differ."""
    injections, basis = criterion_values.replicates(measured, "confirmation", claim.amount)
    where = f"confirming the {claim.limit.upper()}"
    rsd = criterion_values.rsd(injections, basis)
    yield verdict("confirmation", f"RSD {where} (%)", "at most", claim.max_rsd, rsd)
    if rated := [one for one in injections if one.signal_to_noise is not None]:
        ratio = criterion_values.signal_to_noise(rated, basis)
        yield verdict("confirmation", f"S/N {where}", "at least", claim.min_signal_to_noise, ratio)
    if claim.recovery is not None and claim.allowed_recovery:
        found = CriterionValue(f"The mean of {basis}, read from the calibration.", claim.recovery)
        yield within("confirmation", f"Recovery {where}", claim.allowed_recovery, found)
