"""Responses as ratios to an internal standard, which may be in another channel."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from chromasn.errors import InputError
from chromasn.method.settings import Method
from chromasn.study import flags
from chromasn.study.identifying.analyte_choice import internal_standard
from chromasn.study.measuring.responses import Measured

FAINT_STANDARD = 0.1  # of its usual area; an internal standard below this was not added
ODD_STANDARD = 0.45  # off its usual area, as when it was added twice or half was lost


def standard_for(analyte: Measured, found: Sequence[Measured], method: Method) -> Measured | None:
    """It is taken from another channel only if the method names that."""
    if not (name := internal_standard(method, analyte.target.named)):
        return None
    named = [one for one in found if one.target.named and one.target.name == name]
    if beside := [one for one in named if _channel(one) == _channel(analyte)]:
        return beside[0]
    files = {entry.row.path for entry in analyte.series}
    apart = [one for one in named if one.target.named and one.target.named.channel]
    if len(apart) == 1 and any(entry.row.path in files for entry in apart[0].series):
        return apart[0]
    cause = f"The internal standard, {name}, is not in the channel of {analyte.target.name}"
    remedy = "Check its retention_time and window, or name one channel of the same files for it"
    raise InputError(cause, remedy)


def over_standard(analyte: Measured, standard: Measured, own_amounts: bool) -> Measured:
    """With responses as ratios to the internal standard's area.

    A blank may lack it, and is then divided by its usual area. If the sheet gives the internal
    standard amounts of its own, each ratio is brought to the usual one.
    """
    usual_area = float(np.median([one.area for one in standard.used("standard")]))
    added = {
        one.run: entry.row.internal_amount or (one.amount if own_amounts else None)
        for entry, one in standard.injections.items()
    }
    usual_amount = float(np.median([added[one.run] or 0 for one in standard.used("standard")]))
    in_row = {entry.number: one for entry, one in standard.injections.items()}
    in_file = {entry.row.path: one for entry, one in standard.injections.items()}
    divided, is_beside = {}, _channel(standard) == _channel(analyte)
    for entry, one in analyte.injections.items():
        mark = in_row.get(entry.number) if is_beside else in_file.get(entry.row.path)
        divisor, marks = None, []
        if mark and mark.peak and mark.area > FAINT_STANDARD * usual_area:
            amount = added[mark.run]
            divisor = mark.area * (usual_amount / amount if amount and usual_amount else 1)
            marks = [flags.ODD_STANDARD] * (abs(divisor / usual_area - 1) > ODD_STANDARD)
        elif one.role == "blank":
            divisor = usual_area
        marks += [flags.NO_STANDARD] * (not divisor)
        if mark and mark.automatic and mark.area != mark.automatic.area:
            marks.append(flags.EDITED_STANDARD)
            reasons = tuple(dict.fromkeys(one.edit_reasons + mark.edit_reasons))
            one = replace(one, automatic=one.automatic or one, edit_reasons=reasons)
        divided[entry] = replace(
            one,
            response=divisor and one.area / divisor,
            internal_standard_area=divisor,
            flags=(*one.flags, *marks),
        )
    return replace(analyte, injections=divided)


def _channel(measured: Measured) -> str:
    return measured.series[0].result.trace.channel
