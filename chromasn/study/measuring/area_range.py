"""How far an injection's area could move: by noise, and by the other defensible integrations."""

from __future__ import annotations

import math
from collections.abc import Iterator

from chromasn.calibration.arrays import Interval
from chromasn.processing import flags as peak_flags
from chromasn.processing.targeted.detected_peaks import is_sharp
from chromasn.processing.targeted.integration import Integral
from chromasn.processing.targeted.signal_to_noise_interval import Z_95
from chromasn.study import flags
from chromasn.study.measuring.integration_rule import Rule
from chromasn.study.measuring.sightings import WIDER, Sighting

# Neighbouring slices are misshapen alike, so their errors add up more than independent ones would.
SHAPE_SDS = 3
CHANCE = 2  # SDs, by which two baselines differ through noise alone
IN_DOUBT = 0.1  # of the area, beyond its noise


def area_range(area: float, sd: float, others: list[float]) -> Interval:
    """Noise and the choice of integration are independent, so they add in squares."""
    below, above = area - min([area, *others]), max([area, *others]) - area
    return area - math.hypot(Z_95 * sd, below), area + math.hypot(Z_95 * sd, above)


def is_in_doubt(area: float, sd: float, others: list[float]) -> bool:
    return any(abs(other - area) > max(IN_DOUBT * abs(area), SHAPE_SDS * sd) for other in others)


def other_areas(rule: Rule, seen: Sighting, used: Integral, flanked: Integral) -> Iterator[float]:
    """What an analyst could also defend."""
    division, peak = seen.division, seen.peak
    divided = rule.kept * division.area
    if division.has_neighbour or used.area != flanked.area:
        doubt = math.hypot(SHAPE_SDS * division.shape_sd, CHANCE * division.sd)
        doubt = min(doubt, SHAPE_SDS * abs(divided - flanked.area))  # none if it stays outside
        yield from (divided - doubt, divided + doubt)
        if rule.fused:
            yield flanked.area - rule.leak  # a drop line at the usual place
    gap = divided - used.area
    yield used.area + math.copysign(max(abs(gap) - CHANCE * division.sd, 0), gap)
    if seen.is_sample:  # a standard holds nothing that could hide in its peak
        yield used.area - division.bulge
    if not peak:
        return
    if flags.INTERFERENCE in seen.flags or (is_sharp(peak) and division.height < peak.height / 2):
        yield peak.area  # by the peak table's drop line or skim
    if peak_flags.CLIPPED in map(peak_flags.word, peak.flags):
        yield rule.outline.unclipped_area(peak.height, peak.width_half or 0)
    elif seen.is_sample and seen.width > WIDER * (usual := rule.width_at(peak.height)):
        yield used.area * usual / seen.width  # if another substance widens it
