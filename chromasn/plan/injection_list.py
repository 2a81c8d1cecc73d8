"""The plan: a design laid out as injections, hours and dilutions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import product

from chromasn.calibration.options import Options, check_number
from chromasn.errors import InputError
from chromasn.formats.units import conversion
from chromasn.limits.confirmation import passing_level
from chromasn.plan.design import rounded_up, shortest_design
from chromasn.plan.dilution import Dilution, dilutions
from chromasn.plan.expected_lod import Expectation, typed_amount


@dataclass(frozen=True)
class Planned:
    """One row of the sample sheet."""

    file: str
    name: str
    amount: float
    unit: str
    curve: int


@dataclass(frozen=True)
class Plan:
    basis: str
    lod: float  # as expected
    loq: float
    unit: str
    rsd: float  # assumed for preparation and injection, in per cent
    precision: float  # 95 % of such studies give both limits within this % of the truth
    levels: tuple[float, ...]
    replicates: int
    blanks: int
    hours: float | None  # None if the length of a run is not known
    injections: tuple[Planned, ...]
    dilutions: tuple[Dilution, ...]  # none if the stock is not known
    confirm_at: float | None = None  # where six replicates will confirm an LOQ; None if nowhere
    max_rsd: float = Options().loq_rsd  # that they must meet


def make_plan(
    expected: Expectation,
    *,
    precision: float,
    rsd: float,
    minutes: float | None = None,
    stock: str | None = None,
    volume: float = 10,
    max_rsd: float = Plan.max_rsd,
) -> Plan:
    """Whole series follow one another, so that drift falls on all levels alike.

    Within a series the amount rises, which keeps carry-over small beside each peak.
    """
    check_number("The volume", volume)
    if (minutes := expected.minutes if minutes is None else minutes) is not None:
        check_number("The length of a run", minutes)
    design, unit = shortest_design(expected.lod, precision, rsd, expected.clear), expected.unit
    names = {0.0: "Blank"} | {level: f"Level {n}" for n, level in enumerate(design.levels, 1)}
    order = list(product(range(1, design.replicates + 1), names))
    width = len(str(len(order)))
    passing = passing_level(expected.lod / Options.k_lod, rsd, max_rsd)
    confirm_at = passing and rounded_up(max(passing, expected.clear))
    solutions = [*design.levels, *filter(None, [confirm_at])]
    steps = dilutions(solutions, _in_unit(stock, unit), volume) if stock else []
    if steps and confirm_at:
        steps[-1] = replace(steps[-1], name="Confirmation")
    return Plan(
        basis=expected.basis,
        lod=expected.lod,
        loq=expected.lod * Options.k_loq / Options.k_lod,
        unit=unit,
        rsd=rsd,
        precision=design.precision,
        levels=design.levels,
        replicates=design.replicates,
        blanks=design.replicates,
        hours=minutes and len(order) * minutes / 60,
        injections=tuple(
            Planned(f"run{n:0{width}}{expected.suffix}", names[amount], amount, unit, series)
            for n, (series, amount) in enumerate(order, 1)
        ),
        dilutions=tuple(steps),
        confirm_at=confirm_at,
        max_rsd=max_rsd,
    )


def _in_unit(stock: str, unit: str) -> float:
    strength, own = typed_amount(stock)
    if (factor := conversion(own or unit, unit)) is None:
        raise InputError(
            f"The stock is in {own}, and the levels are in {unit or 'no stated unit'}",
            "Give both in one unit, or in units that differ only by a prefix",
        )
    return strength * factor
