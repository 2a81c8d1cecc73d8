"""Which of several columns holds the amounts: the nominal ones, and never the back-calculated."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import isclose, sqrt
from statistics import StatisticsError, fmean, linear_regression

from chromasn.formats.units import conversion, key
from chromasn.tables.cells import is_amount_unit, split_amount
from chromasn.tables.headings import IMPLIED, NOMINAL
from chromasn.tables.summary import listed
from chromasn.tables.table import Column, Table
from chromasn.tables.vocabulary import SPELT, WEIGHED, words_of

READS_BACK = 0.25  # two thirds of back-calculated amounts are within this share of the nominal
SAME_LEVEL = 0.05  # amounts as close as this are replicates that were read back
FINE_DIGITS = 2e-4  # of the top amount: no injection repeats to the last of so many digits
ROUNDING_SD = 0.4  # in units of the last digit. Rounding alone scatters by 0.29

Values = Sequence[float | None]


def choose_amount(
    table: Table, rivals: Sequence[Column], response: Column | None = None, flag: str = ""
) -> Column:
    """The one to use. Where two would give different results and neither gives way, ask."""
    if len(rivals) == 1:
        return rivals[0]
    live = [column for column in rivals if any(column.rough)] or rivals
    live = [column for column in live if column.varies] or live  # a stock does not
    if response:
        live = [c for c in live if not is_back_calculated(c.rough, response.rough)] or live
    first = min(live, key=_preference)
    if doubtful := [c for c in live if c is not first and not _gives_way(c, first)]:
        cause = f"The columns {listed([first, *doubtful])} could each be the amount"
        raise table.error(None, cause, f"Rename or remove all but one{flag}", doubtful[0])
    return first


def implied_amounts(table: Table, *kinds: str) -> list[Column]:
    """Columns of these kinds whose cells carry the unit of an amount: "5 ng/mL", "50%"."""

    def has_units(column: Column) -> bool:
        units = sum(is_amount_unit(split_amount(cell)[1]) for cell in column.cells)
        return column.is_numeric and 2 * units >= sum(map(bool, column.rough)) and units > 1

    return list(filter(has_units, table.of_kind(*kinds)))


def _rank(column: Column) -> int:
    return column.meaning.rank if column.meaning.kind == "amount" else IMPLIED


def _unit(column: Column) -> str:
    return column.unit or next(filter(None, (split_amount(c)[1] for c in column.cells)), "")


def _preference(column: Column) -> tuple[bool, bool, int, int, int]:
    spelling = SPELT.get(key(column.name), ("", len(SPELT)))[1]
    levels = len(set(filter(None, column.rough)))
    return _rank(column) == IMPLIED, "%" in _unit(column), _rank(column), levels, spelling


def _gives_way(other: Column, first: Column) -> bool:
    pairs = [(a, b) for a, b in zip(first.rough, other.rough, strict=True) if a and b]
    if _rank(other) == IMPLIED > _rank(first) or not pairs:
        return bool(pairs) or _rank(other) > _rank(first)
    units = _unit(other), _unit(first)
    factor = conversion(*units) if all(units) else 1.0
    ratios = [b * (factor or 1) / a for a, b in pairs]
    if factor is None:  # the same solutions in another measure, such as per cent of a target
        return max(ratios) <= min(ratios) * (1 + READS_BACK) or "%" in units[0]
    if all(isclose(ratio, 1) for ratio in ratios):
        return True
    scatters = len({a for a, _ in pairs}) < len(set(pairs))
    is_weighed = not WEIGHED.isdisjoint(words_of(other.name))
    outranked = _rank(first) == NOMINAL < _rank(other) and not is_weighed
    is_near = 3 * sum(abs(ratio - 1) < READS_BACK for ratio in ratios) >= 2 * len(ratios)
    return is_near and (scatters or outranked)


def is_back_calculated(amounts: Values, responses: Values) -> bool:
    """Whether odd amounts lie on a line with the responses, to their last digit."""
    pairs = [(x, y) for x, y in zip(amounts, responses, strict=True) if x and y and x > 0]
    levels = sorted({x for x, _ in pairs})
    if len(levels) < 4:
        return False
    decimals = max(len(f"{x:.9f}".rstrip("0").partition(".")[2]) for x in levels)
    digit = max(10.0**-decimals, 1e-6 * levels[-1])
    steps = list(pairwise(levels))
    # Made-up solutions stand in simple ratios, such as 2 : 5.
    simple = sum(abs(a - b * Fraction(a / b).limit_denominator(10)) < digit for a, b in steps)
    close = sum(b - a < SAME_LEVEL * b for a, b in steps)
    is_fine = digit < FINE_DIGITS * levels[-1] and 2 * simple < len(steps)
    if not is_fine and (close < 2 or len({f"{b - a:.6g}" for a, b in steps}) < 3):
        return False
    try:
        slope, intercept = linear_regression([y for _, y in pairs], [x for x, _ in pairs])
        return sqrt(fmean((x - slope * y - intercept) ** 2 for x, y in pairs)) < ROUNDING_SD * digit
    except (StatisticsError, OverflowError, ValueError):
        return False
