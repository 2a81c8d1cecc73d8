"""The method's acceptance criteria, and the confirmations'. One that cannot be judged fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from chromasn.limits import Confirmation
from chromasn.study.judging import criterion_values, suitability
from chromasn.study.judging.criterion_values import Evidence, at_loq
from chromasn.study.judging.results import Criterion
from chromasn.study.judging.solutions import KNOWN
from chromasn.study.judging.verdict import CriterionValue, Relation, verdict, within
from chromasn.study.measuring.responses import Measured

OF_RESPONSES: dict[str, tuple[str, Relation, Callable[[Evidence], CriterionValue]]] = {
    "target_lod": ("LOD", "at most", partial(criterion_values.limit, "lod")),
    "target_loq": ("LOQ", "at most", partial(criterion_values.limit, "loq")),
    "max_rsd": ("RSD at the LOQ (%)", "at most", lambda x: criterion_values.rsd(*at_loq(x))),
    "least_signal_to_noise": (
        "S/N at the LOQ",
        "at least",
        lambda x: criterion_values.signal_to_noise(*at_loq(x)),
    ),
    "least_r_squared": ("r²", "at least", criterion_values.r_squared),
    "standardisation": ("Standardisation (%)", "at most", criterion_values.response_factors),
}
OF_PEAKS: dict[str, tuple[str, Relation, Callable[[Measured], CriterionValue]]] = {
    "max_tailing": ("Tailing factor", "at most", partial(suitability.worst, "tailing")),
    "least_plates": ("Plates", "at least", partial(suitability.worst, "plates")),
    "least_resolution": ("Resolution", "at least", suitability.resolution),
}


def judge(evidence: Evidence, measured: Measured | None = None) -> tuple[Criterion, ...]:
    """A table has no peaks, and gives its confirmations' verdicts apart."""
    criteria = []
    for key, limit in vars(evidence.wanted).items():
        if limit and key in OF_RESPONSES:
            label, relation, of_responses = OF_RESPONSES[key]
            criteria.append(verdict(key, label, relation, limit, of_responses(evidence)))
        elif limit and key in OF_PEAKS and measured:
            label, relation, of_peaks = OF_PEAKS[key]
            criteria.append(verdict(key, label, relation, limit, of_peaks(measured)))
    judged = {(one.relation, one.limit, one.basis) for one in criteria}
    claims = evidence.limits.confirmations if measured else ()
    confirming = (one for claim in claims for one in _confirming(evidence, claim))
    return *criteria, *(c for c in confirming if (c.relation, c.limit, c.basis) not in judged)


def _confirming(evidence: Evidence, claim: Confirmation) -> Iterator[Criterion]:
    """The confirmation's own rules, so that the two verdicts cannot differ."""
    injections, basis = criterion_values.replicates(evidence, claim.amount, KNOWN[::-1])
    where = f"confirming the {claim.limit.upper()}"
    rsd = criterion_values.rsd(injections, basis)
    yield verdict("confirmation", f"RSD {where} (%)", "at most", claim.max_rsd, rsd)
    if rated := [one for one in injections if one.signal_to_noise is not None]:
        ratio = criterion_values.signal_to_noise(rated, basis)
        yield verdict("confirmation", f"S/N {where}", "at least", claim.min_signal_to_noise, ratio)
    if claim.recovery is not None and claim.allowed_recovery:
        found = CriterionValue(f"The mean of {basis}, read from the calibration.", claim.recovery)
        yield within("confirmation", f"Recovery {where}", claim.allowed_recovery, found)
