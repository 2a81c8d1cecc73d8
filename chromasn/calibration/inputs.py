"""The one gate through which numbers enter: it checks, converts and sorts them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from chromasn.calibration.arrays import Array
from chromasn.calibration.model import Calibration
from chromasn.calibration.noise_sd import NoiseSd
from chromasn.calibration.options import Options
from chromasn.errors import InputError

Values = Iterable[Any]

NO_NUMBER = {"", "nd", "n.d.", "na", "n.a.", "n/a", "<na>", "-", "--", "none", "not detected"}
YES = {"yes", "y", "true", "detected", "found", "+", "1", "1.0"}
NO = {"no", "n", "false", "not detected", "not found", "nd", "n.d.", "0", "0.0"}
LARGEST = 1e60  # fourth powers of the values must fit in a float
SAME_AMOUNT_DIGITS = 12  # 0.1 + 0.2 and 0.3 are one level


def numbers(name: str, values: Values | None, size: int | None = None) -> Array:
    """A column as floats, with NaN for None and "n.d."."""
    if values is None:
        return np.full(size or 0, np.nan)
    cells = _cells(name, values, size)
    return np.array([_number(name, row, cell) for row, cell in enumerate(cells, 1)], dtype=float)


def _cells(name: str, values: Values, size: int | None) -> list[Any]:
    if isinstance(values, str | bytes | Mapping) or not np.iterable(values):
        raise InputError(f"{name} must be a list with one value for each injection")
    cells = list(values)
    if size not in (None, len(cells)):
        raise InputError(
            f"There are {size} amounts but {len(cells)} values of {name}",
            "Give one for each injection, and None where there is no value",
        )
    return cells


def _number(name: str, row: int, cell: Any) -> float:
    if cell is np.ma.masked or str(cell).strip().lower() in NO_NUMBER:
        return np.nan
    try:
        value = float(cell)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} {cell!r} is not a number", place=f"row {row}") from None
    if abs(value) > LARGEST or 0 < abs(value) < 1 / LARGEST:
        raise InputError(f"{name} {value:g} is no measurement", "Check it", place=f"row {row}")
    return value


def as_hit(cell: object) -> float | None:
    """Whether a peak was detected: 1, 0, or None if the cell does not say."""
    word = str(cell).strip().lower()
    if word in YES or word in NO:
        return float(word in YES)
    if word in NO_NUMBER or word == "nan":
        return None
    raise InputError(f"detected is {cell!r}", "Use yes and no, or 1 and 0")


def _labels(name: str, curve: Values | None, size: int) -> tuple[Array, tuple[str, ...]]:
    """Each row's index into the names."""
    if curve is None:
        return np.full(size, np.nan), ()
    names = [str(cell).strip() for cell in _cells(name, curve, size)]
    known = sorted({name for name in names if name.lower() not in {"", "none", "nan", "<na>"}})
    indices = [known.index(name) if name in known else np.nan for name in names]
    return np.array(indices, dtype=float), tuple(known)


def gather(
    amount: Values,
    response: Values | None,
    signal_to_noise: Values | None,
    detected: Values | None,
    curve: Values | None,
    options: Options,
    noise: NoiseSd | None,
    preparation: Values | None = None,
    order: Values | None = None,
) -> Calibration:
    """Rows are sorted on every column, so that their order cannot change a result."""
    amounts = np.array([float(f"{x:.{SAME_AMOUNT_DIGITS}g}") for x in numbers("amount", amount)])
    responses = numbers("response", response, amounts.size)
    ratios = numbers("signal_to_noise", signal_to_noise, amounts.size)
    hits = numbers("detected", None, amounts.size)
    if detected is not None:
        hits = np.array([as_hit(cell) for cell in _cells("detected", detected, hits.size)], float)
    for row in np.flatnonzero(~(amounts >= 0)):
        cause = "The amount is missing or negative"
        raise InputError(cause, "Give a blank the amount 0", place=f"row {row + 1}")
    if not np.isfinite([responses, ratios, hits])[:, amounts > 0].any():
        raise InputError(
            "There is no standard with a response",
            "Give at least one injection with an amount above zero; five levels are usual",
        )
    if options.include_blanks and options.weights.startswith("1/x") and 0 in amounts:
        raise InputError(
            f"Weights of {options.weights} are infinite for a blank",
            "Leave the blanks out of the regression, or weight by 'replicates' or 'model'",
        )
    curves, names = _labels("curve", curve, amounts.size)
    vials, _ = _labels("preparation", preparation, amounts.size)
    orders = numbers("order", order, amounts.size)
    columns = np.array([amounts, responses, ratios, hits, curves, vials, orders])
    x, y, ratios, hits, curves, vials, orders = columns[:, np.lexsort(columns[::-1])]
    return Calibration(x, y, ratios, hits, curves, vials, orders, y, options, noise, names)
