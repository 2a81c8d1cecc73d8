"""Replicates at a claimed limit, which confirm it or fail to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from chromasn.calibration.arrays import Interval
from chromasn.calibration.distributions import chi_square_quantile, sd_factors
from chromasn.calibration.inputs import Values, numbers
from chromasn.calibration.options import check_number
from chromasn.display import figure
from chromasn.errors import InputError, suggest

# The highest RSD in per cent, as in Rahman and Rahman, and the lowest S/N.
CRITERIA = {"lod": (33.0, 3.0), "loq": (10.0, 10.0)}
# In per cent of nominal. An LOD is no quantity, and its mean scatters three times as much.
RECOVERY = {"lod": (50.0, 150.0), "loq": (80.0, 120.0)}
LEAST_REPLICATES, USUAL_REPLICATES = 3, 6
SURE = 0.95  # the chance with which a proposed level passes


@dataclass(frozen=True, kw_only=True)
class Confirmation:
    limit: str
    amount: float
    count: int
    rsd: float | None  # per cent
    rsd_interval: Interval | None
    max_rsd: float
    signal_to_noise: float | None  # the mean; None if it was not measured
    min_signal_to_noise: float
    passed: bool
    reason: str
    recovery: float | None = None  # per cent of nominal; None if no line read the replicates
    allowed_recovery: Interval | None = None

    def __str__(self) -> str:
        verdict = "confirmed" if self.passed else "NOT confirmed"
        return f"{self.limit.upper()} of {self.amount:g} {verdict}: {self.reason}"


def confirm(
    limit: str,
    amount: float,
    response: Values,
    signal_to_noise: Values | None = None,
    *,
    max_rsd: float | None = None,
    min_signal_to_noise: float | None = None,
    found: float | None = None,
    allowed_recovery: Interval | None = None,
) -> Confirmation:
    """Judge replicate injections at a claimed "lod" or "loq" by their RSD and mean S/N.

    `found` is their mean amount by the calibration. With it, their recovery is judged too.
    """
    if limit not in CRITERIA:
        raise InputError(f"There is no limit {limit!r} to confirm", suggest(limit, CRITERIA))
    check_number("The amount to confirm", amount)
    most = CRITERIA[limit][0] if max_rsd is None else max_rsd
    least = CRITERIA[limit][1] if min_signal_to_noise is None else min_signal_to_noise
    responses = numbers("response", response)
    ratios = numbers("signal_to_noise", signal_to_noise, responses.size)
    ratio = float(np.nanmean(ratios)) if np.isfinite(ratios).any() else None
    rsd = interval = None
    if not (verdict := _unusable(responses)):
        rsd = float(100 * responses.std(ddof=1) / responses.mean())
        low, high = (rsd * sd_factors(responses.size - 1)).tolist()
        interval = low, high
        verdict = f"the RSD of {responses.size} injections is {figure(rsd)} % (at most {most:g} %)"
    on_ratio = "not measured" if ratio is None else f"{figure(ratio)} (at least {least:g})"
    recovery = None if found is None else 100 * found / amount
    lowest, highest = allowed_recovery or RECOVERY[limit]
    if recovery is not None:
        verdict += f"; the recovery is {figure(recovery)} % ({lowest:g} to {highest:g} %)"
    recovered = recovery is None or lowest <= recovery <= highest
    return Confirmation(
        limit=limit,
        amount=float(amount),
        count=responses.size,
        rsd=rsd,
        rsd_interval=interval,
        max_rsd=most,
        signal_to_noise=ratio,
        min_signal_to_noise=least,
        passed=rsd is not None and rsd <= most and recovered and (ratio is None or ratio >= least),
        reason=f"{verdict}; S/N is {on_ratio}.",
        recovery=recovery,
        allowed_recovery=None if recovery is None else (lowest, highest),
    )


def passing_level(floor: float, rsd: float, max_rsd: float) -> float | None:
    """The amount at which six replicates will meet `max_rsd`; None if no amount will.

    `floor` is the SD at zero as an amount, and `rsd` the one far above it. RSDs are in per cent.
    At the very amount whose true RSD is the limit, nearly half of all confirmations fail.
    """
    df = USUAL_REPLICATES - 1
    room = max_rsd**2 * df / chi_square_quantile(SURE, df) - rsd**2
    return float(100 * floor / np.sqrt(room)) if room > 0 else None


def _unusable(responses: np.ndarray) -> str:
    """Why these responses have no RSD to judge, if so."""
    if missing := np.isnan(responses).sum():
        return f"{missing} of {responses.size} injections gave no response"
    if responses.size < LEAST_REPLICATES:
        return f"an RSD needs three injections or more, not {responses.size}"
    if responses.mean() <= 0:
        return "the mean response is not above zero"
    return "" if np.ptp(responses) else "the responses are identical, so they show no precision"
