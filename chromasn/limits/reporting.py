"""Which limits are claimed: the protocol's, else those confirmed, else the recommended ones."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from chromasn.limits.claim import Limit, Recommendation

if TYPE_CHECKING:
    from chromasn.limits.result import Limits

MUCH = 1.5  # a factor between the protocol's limit and ours that a reader should know of


def to_report(limits: Limits) -> Recommendation:
    best, options = limits.recommended, limits.options
    lod, loq = (_named(limits, one) or _confirmed(limits, one) or one for one in best.pair)
    if loq.basis == "confirmed" and loq.value and lod.basis == "recommended":
        bound = loq.value * options.k_lod / options.k_loq
        if lod.value is None or lod.value >= loq.value or (lod.at_most and lod.value > bound):
            lod = Limit("LOD", bound, basis="confirmed", at_most=True)
    if (lod, loq) == best.pair:
        return best
    ours = [one.name for one in (lod, loq) if one.basis == "recommended"]
    reasons = [
        *_reasons(limits, lod, loq),
        *(f"The {name} is the recommended one. {best.reason}" for name in ours),
    ]
    if not ours and _shares_our_doubt(best, lod, loq):
        reasons.append(f"chromasn's own estimate is provisional. {best.reason}")
    return Recommendation(
        reason=" ".join(reasons),
        lod=lod.value,
        loq=loq.value,
        lod_interval=lod.interval,
        loq_interval=loq.interval,
        lod_estimator=lod.estimator,
        loq_estimator=loq.estimator,
        provisional=bool(ours) and best.provisional,
        left_out=best.left_out if ours else (),
        lod_at_most=lod.at_most,
        loq_at_most=loq.at_most,
        lod_basis=lod.basis,
        loq_basis=loq.basis,
        doubt_beyond_intervals=bool(ours) and best.doubt_beyond_intervals,
        doubts=best.doubts if ours else (),
    )


def _shares_our_doubt(best: Recommendation, *pair: Limit) -> bool:
    """A fault of the data mars a protocol's figure too, and so does our own estimator's width."""
    named = {one.estimator for one in pair if one.basis == "protocol" and one.value}
    is_ours = best.provisional and best.lod_estimator in named
    return is_ours or bool(named and best.doubt_beyond_intervals)


def _named(limits: Limits, ours: Limit) -> Limit | None:
    """From every standard: a protocol's figure leaves out only what the analyst excludes."""
    key, options = ours.name.lower(), limits.options
    alone = getattr(options, f"{key}_estimator")
    if not (name := alone or options.estimator):
        return None
    estimate = limits[name]
    if key == "loq" and not (alone or estimate.defines_loq):
        return None
    value, interval = getattr(estimate, key), getattr(estimate, f"{key}_interval")
    return Limit(ours.name, value, interval, name, "protocol", estimate.at_most)


def _confirmed(limits: Limits, ours: Limit) -> Limit | None:
    """The lowest amount that passed, with none above it that failed."""
    claims = [one for one in limits.confirmations if one.limit == ours.name.lower()]
    failed = max((one.amount for one in claims if not one.passed), default=0)
    passed = [one.amount for one in claims if one.amount > failed]
    return Limit(ours.name, min(passed), basis="confirmed") if passed else None


def _reasons(limits: Limits, lod: Limit, loq: Limit) -> Iterator[str]:
    for name in dict.fromkeys(one.estimator for one in (lod, loq) if one.basis == "protocol"):
        own = [one for one in (lod, loq) if one.basis == "protocol" and one.estimator == name]
        yield f"The protocol names {name} for the {' and the '.join(one.name for one in own)}."
        if name and (lacking := [one.name for one in own if one.value is None]):
            yield f"It gives no {' or '.join(lacking)} here. {limits[name].reason}"
    if confirmed := [x.name for x in (lod, loq) if x.basis == "confirmed" and not x.at_most]:
        yield f"Replicate injections established the {' and the '.join(confirmed)}."
    if lod.basis == "confirmed" and lod.at_most:
        yield "The calibration shows no LOD so low, so it is taken in proportion from the LOQ."
    if lod.value and loq.value and lod.value >= loq.value:
        yield "This LOD is not below this LOQ, as they come from different rules."
    differing = [
        f"{'a provisional' if ours.provisional else 'an'} {ours.name} of {ours.amount()}"
        for one, ours in zip((lod, loq), limits.recommended.pair, strict=True)
        if one.basis != "recommended" and ours.value and _differs(one, ours)
    ]
    if differing:
        yield f"That differs much from chromasn's own estimate: {' and '.join(differing)}."


def _differs(one: Limit, ours: Limit) -> bool:
    """A limit below our upper bound does not contradict it."""
    if not (one.value and ours.value):
        return False
    return one.value > MUCH * ours.value or (one.value < ours.value / MUCH and not ours.at_most)
