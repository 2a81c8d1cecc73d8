"""From the stock to each level."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from chromasn.errors import InputError

# An aliquot is at least this share of the final volume: 20 µL in 10 mL. So the lowest level takes
# under a fiftieth, and one flask of the last intermediate serves all levels.
LEAST_SHARE = 1 / 500


@dataclass(frozen=True)
class Dilution:
    """Take `aliquot` µL of `source`, and make up to `volume` mL."""

    name: str
    amount: float
    source: str
    aliquot: float
    volume: float


def dilutions(levels: Sequence[float], stock: float, volume: float) -> list[Dilution]:
    """Every level comes straight from one solution, so that no level inherits another's error."""
    if stock < max(levels):
        cause = f"The stock, {stock:g}, is weaker than the highest level, {max(levels):g}"
        raise InputError(cause, "Check its unit, or use a stronger stock")
    steps: list[Dilution] = []
    source, strength = "Stock", stock

    def step(name: str, amount: float) -> Dilution:
        aliquot = float(f"{1000 * volume * amount / strength:.4g}")
        return Dilution(name, float(f"{amount:.12g}"), source, aliquot, volume)

    while (decades := math.ceil(math.log10(LEAST_SHARE * strength / levels[0]) - 1e-9)) > 0:
        steps.append(step(f"Intermediate {len(steps) + 1}", strength / 10 ** min(decades, 2)))
        source, strength = steps[-1].name, steps[-1].amount
    return steps + [step(f"Level {number}", level) for number, level in enumerate(levels, 1)]
