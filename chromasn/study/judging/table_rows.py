"""A table's rows as solutions, with responses that a calibration can take."""

from __future__ import annotations

import math
from dataclasses import replace
from statistics import median, mode

from chromasn.limits import Finding
from chromasn.study import flags
from chromasn.study.judging.solutions import Solution, with_volumes
from chromasn.study.measuring.internal_standards import FAINT_STANDARD, ODD_STANDARD
from chromasn.tables.response_table import Injection, Series


def solutions_in(
    series: Series, volumes: str, least_ratio: float
) -> tuple[list[Solution], list[Finding]]:
    """`least_ratio` is the S/N of a clear peak."""
    rows = [
        _solution(row, order * series.is_ordered, least_ratio)
        for order, row in enumerate(series.injections)
    ]
    rows, remarks = _upright(rows)
    rows = _over_internal_response(rows) if series.needs_dividing else rows
    rows = _per_internal_amount(rows) if series.has_internal_standard else rows
    return with_volumes(rows, volumes), remarks


def _solution(row: Injection, order: int, least_ratio: float) -> Solution:
    return Solution(
        file="",
        name=row.name,
        role="blank" if row.amount == 0 else row.role,
        order=order,
        row=row,
        curve=row.curve,
        amount=row.amount,
        response=row.response,
        signal_to_noise=row.signal_to_noise,
        retention_time=row.retention_time,
        nominal=row.nominal,
        detected=None if row.detected is None else bool(row.detected),
        clear_peak=bool(row.detected) or (row.signal_to_noise or 0) >= least_ratio,
    )


def _upright(rows: list[Solution]) -> tuple[list[Solution], list[Finding]]:
    """Negative peaks, as from a refractive-index detector, deepen with the amount."""
    known = [(x.amount, x.response) for x in rows if x.amount and x.response is not None]
    if not known or max(known)[1] >= min(0, min(known)[1]) or sum(y for _, y in known) >= 0:
        return rows, []
    evidence = "The standards' responses are negative, so every sign was reversed."
    note = Finding("negative-responses", evidence, "Check that the peak points down.", "note")
    return [replace(one, response=one.response and -one.response) for one in rows], [note]


def _over_internal_response(rows: list[Solution]) -> list[Solution]:
    """A blank may lack the internal standard, and then takes the standards' usual response."""
    found = [x.row.internal_response for x in rows if x.amount and x.row.internal_response]
    usual = median(found) if found else math.inf
    amounts = [x.row.internal_amount for x in rows if x.amount and x.row.internal_amount]
    usual_amount = mode(amounts) if amounts else None

    def divided(one: Solution) -> Solution:
        divisor, added = one.row.internal_response or 0, one.row.internal_amount
        share = divisor / usual * (usual_amount / added if usual_amount and added else 1)
        if share < FAINT_STANDARD:
            if one.role != "blank" or not found:
                return replace(one, response=None, flags=(flags.NO_STANDARD,))
            divisor, share = usual, 1
        marks = (flags.ODD_STANDARD,) * (abs(share - 1) > ODD_STANDARD)
        return replace(one, response=one.response and one.response / divisor, flags=marks)

    return [divided(one) for one in rows]


def _per_internal_amount(rows: list[Solution]) -> list[Solution]:
    """Each ratio as it would be with the standards' usual amount of internal standard."""
    added = [x.row.internal_amount for x in rows if x.role == "standard" and x.row.internal_amount]
    return [
        replace(one, response=one.response * one.row.internal_amount / mode(added))
        if added and one.response and one.row.internal_amount
        else one
        for one in rows
    ]
