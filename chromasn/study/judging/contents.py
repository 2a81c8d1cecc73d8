"""From a sample's response to the content of the original sample."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from chromasn.calibration.arrays import Interval
from chromasn.limits import Limits, Quantity, quantify
from chromasn.method.settings import SampleSettings
from chromasn.study import flags
from chromasn.study.judging.results import BELOW_THRESHOLD, NO_FIGURE, Sample
from chromasn.study.judging.solutions import Solution
from chromasn.tables.preparation import FIGURES

OF_A_PEAK = ("quantified", "above range", "below range")


def read_samples(
    solutions: Sequence[Solution], limits: Limits, unit: str, settings: SampleSettings
) -> list[Sample]:
    unknowns = [one for one in solutions if one.role == "sample"]
    weighed = any(_weight(one) for one in unknowns)
    units = [_unit(one, unit, settings.unit, weighed) for one in unknowns]
    real = [(one, own) for one, own in zip(unknowns, units, strict=True) if not one.nominal]
    scale = next((own for _, own in real if own != unit), unit)
    any_weighed, samples = any(_weight(one) for one, _ in real), []
    for one, own in zip(unknowns, units, strict=True):
        lacks = any_weighed and not (one.row.weight or one.nominal or one.row.unreadable)
        if lacks and own == scale:  # as with ppm in the vial and in the sample
            one = replace(one, flags=(*one.flags, flags.NO_WEIGHT))
        # The threshold is a content, and says nothing of a figure on another scale.
        applies = own == scale and not (lacks or one.nominal)
        threshold = settings.reporting_threshold if applies else None
        samples.append(_sample(one, limits, own, settings.injection_volumes, threshold))
    return samples


def factor_of(one: Solution) -> float:
    """From what the curve reads to the content."""
    return math.prod(factor for factor, _ in _steps(one))


def _sample(
    one: Solution, limits: Limits, unit: str, volumes: str, threshold: float | None
) -> Sample:
    read, marks = _read(one, limits)
    needed = FIGURES[:-1] if volumes == "ignore" else FIGURES
    unreadable = set(needed) & set(one.row.unreadable)
    volume = one.volumes[0] / one.volumes[1] if one.volumes else 1
    sample = Sample(
        one.file,
        one.name,
        read and _times(read, volume),
        tuple(dict.fromkeys([*marks, *[flags.UNREADABLE] * bool(unreadable)])),
        status="no content" if read else "not measured" if one.file else "no response",
        content_unit=unit,
        nominal=one.nominal,
        curve=one.curve,
        preparation=one.row.preparation,
    )
    if read is None or unreadable:
        return sample
    if read.amount == limits.straight.calibration.curves.of(one.curve).curve.turn:
        return replace(sample, quantity=None, status=read.status)  # the curve has no such response
    factor = factor_of(one)
    content, reported = _times(read, factor), limits.reported
    lod, loq = (limit and limit * factor for limit in (reported.lod, reported.loq))
    # Below an LOQ that lies above the threshold, a sample may be on either side of it.
    is_known = read.status not in NO_FIGURE or (loq or math.inf) <= (threshold or 0)
    is_low = threshold and content.amount < threshold and read.status != "not detected"
    return replace(
        sample,
        status=BELOW_THRESHOLD if is_low and is_known else read.status,
        content=content.amount,
        content_interval=content.interval,
        content_lod=lod,
        content_loq=loq,
        arithmetic=" ".join(text for _, text in _steps(one)),
        factor=factor,
        recovery=100 * content.amount / one.nominal if one.nominal else None,
    )


def _read(one: Solution, limits: Limits) -> tuple[Quantity | None, tuple[str, ...]]:
    if one.response is None:
        return None, one.flags
    quantity = quantify(
        limits,
        one.response,
        clear_peak=one.clear_peak,
        response_range=one.response_range,
        curve=one.curve,
        order=one.order,
    )
    no_peak = one.file and not one.detected
    if no_peak and quantity.status in OF_A_PEAK:
        return None, (*one.flags, flags.NO_PEAK)
    most = quantity.integration_range[1] if quantity.integration_range else math.inf
    if no_peak and flags.INTERFERENCE in one.flags and not most < (limits.reported.lod or 0):
        return None, one.flags  # the analyte may be hidden under it
    return quantity, one.flags


def _steps(one: Solution) -> Iterator[tuple[float, str]]:
    if one.volumes:
        usual, own = one.volumes
        yield usual / own, f"× {usual:g}/{own:g} (injection volume)"
    for name, factor in ("dilution", one.row.dilution), ("multiplier", one.row.multiplier):
        if factor and factor != 1:
            yield factor, f"× {factor:.10g} ({name})"
    if weight := _weight(one):
        yield 1 / weight, f"/ {f'{weight:.10g} {one.row.weight_unit}'.strip()} (weight)"


def _weight(one: Solution) -> float | None:
    """Data systems fill the column with a bare 1."""
    return one.row.weight if one.row.weight != 1 or one.row.weight_unit else None


def _unit(one: Solution, unit: str, named: str | None, others_weighed: bool) -> str:
    """A row that lacks the weight of its fellows must not pass for being in their unit."""
    row = one.row
    if named and (row.weight or ((row.dilution or row.multiplier) and not others_weighed)):
        return named
    is_weighed = row.weight and others_weighed
    return f"{unit} per {row.weight_unit or 'unit weight'}".strip() if is_weighed else unit


def _times(quantity: Quantity, factor: float) -> Quantity:
    def both(ends: Interval | None) -> Interval | None:
        return ends and (ends[0] * factor, ends[1] * factor)

    return replace(
        quantity,
        amount=quantity.amount * factor,
        sd=quantity.sd and quantity.sd * factor,
        interval=both(quantity.interval),
        integration_range=both(quantity.integration_range),
    )
