"""Replicates at a claimed limit, judged by one rule whether they come from files or a table."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chromasn.calibration.arrays import NotApplicable, number
from chromasn.display import figure
from chromasn.limits import Confirmation, Finding, Limits, confirm
from chromasn.limits.confirmation import passing_level
from chromasn.method.acceptance import Acceptance
from chromasn.study.judging.solutions import Solution

SAME_LEVEL = 1.02  # a solution weighed this near to an amount counts as being at it
CLEAR = 1.5  # times the amount at the least S/N, which is read with an error of its own


def with_confirmations(
    limits: Limits,
    replicates: Mapping[float, Sequence[Solution]],
    wanted: Acceptance,
    claims: Sequence[tuple[str, float]] = (),
) -> Limits:
    """`replicates` are by amount. `claims` say which limit an amount is for, if known."""
    amounts = sorted(replicates)
    verdicts = [_judge(limits, which, at, replicates[at], wanted) for which, at in claims]
    for amount in sorted(set(amounts) - {at for _, at in claims}):
        verdict = _judge(limits, "loq", amount, replicates[amount], wanted)
        if _is_for_lod(verdict, amounts, limits, wanted):
            verdict = _judge(limits, "lod", amount, replicates[amount], wanted)
        verdicts.append(verdict)
    return replace(limits, confirmations=tuple(verdicts))


def _is_for_lod(
    as_loq: Confirmation, amounts: list[float], limits: Limits, wanted: Acceptance
) -> bool:
    """A target is for its own limit. The lower of two, or one near the LOD, is for that."""
    amount, options = as_loq.amount, limits.options
    for target, is_lod in (wanted.target_loq, False), (wanted.target_lod, True):
        if target and target / SAME_LEVEL <= amount <= target * SAME_LEVEL:
            return is_lod
    if len(amounts) == 2 and amounts[1] <= SAME_LEVEL * (wanted.target_loq or math.inf):
        return amount == amounts[0]
    apart = options.k_loq / options.k_lod
    lod, loq = wanted.target_lod, wanted.target_loq
    if not (lod or loq):
        lod, loq = limits.reported.lod, limits.reported.loq
    lod, loq = lod or (loq or 0) / apart, loq or (lod or 0) * apart
    return amount < math.sqrt(lod * loq) and not as_loq.passed


def _judge(
    limits: Limits, which: str, amount: float, replicates: Sequence[Solution], wanted: Acceptance
) -> Confirmation:
    options, found = limits.options, None
    responses = [one.response for one in replicates]
    with suppress(NotApplicable), np.errstate(all="ignore"):
        curves = limits.straight.calibration.curves
        read = [
            curves.amount_at(np.array([x.response], float), x.curve, x.order) for x in replicates
        ]
        found = number(np.mean(read))
    is_loq = which == "loq"
    return confirm(
        which,
        amount,
        responses,
        [one.signal_to_noise for one in replicates],
        max_rsd=(wanted.max_rsd or options.loq_rsd) if is_loq else None,
        min_signal_to_noise=(
            (wanted.least_signal_to_noise or options.sn_loq) if is_loq else options.sn_lod
        ),
        found=found,
        allowed_recovery=(wanted.recovery_at_lowest or wanted.recovery) if is_loq else None,
    )


def not_confirmed(limits: Limits) -> list[Finding]:
    return [
        Finding(
            "not-confirmed",
            f"An {one.limit.upper()} of {one.amount:g} is not confirmed, as {_fault(one)}.",
            _remedy(one, limits),
        )
        for one in limits.confirmations
        if not one.passed
    ]


def _misses_nominal(failed: Confirmation) -> bool:
    """Unless the replicates scatter too much for their mean to be trusted."""
    low, high = failed.allowed_recovery or (-math.inf, math.inf)
    return not low <= (failed.recovery or 0) <= high and (failed.rsd or 0) <= failed.max_rsd


def _fault(failed: Confirmation) -> str:
    if failed.rsd is None:
        return failed.reason.partition(";")[0]
    if _misses_nominal(failed):
        return f"its replicates read {figure(failed.recovery)} % of it"
    return "its RSD is too high" if failed.rsd > failed.max_rsd else "its S/N is too low"


def _remedy(failed: Confirmation, limits: Limits) -> str:
    if failed.rsd is None:
        return "Inject six replicates, and give each its own response."
    if _misses_nominal(failed):
        return "Check the amount that was prepared, and that the calibration reaches down to it."
    model = limits.straight["two-component"].inputs
    if failed.limit == "loq" and model:
        # Both the calibration and these replicates say how much a result scatters down here.
        floor = max(model["sigma"] / model["slope"], failed.rsd / 100 * failed.amount)
        if level := passing_level(floor, 100 * model["c"], failed.max_rsd):
            per_ratio = failed.amount / max(failed.signal_to_noise or math.inf, 1)
            level = max(level, CLEAR * failed.min_signal_to_noise * per_ratio)
            return f"Confirm a higher limit: six replicates at {figure(level, 2)} should pass."
    return "Claim a higher limit, and confirm it."
