"""The LOD that a plan is built around: a guess, or that of a few injections."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chromasn.calibration.options import Options
from chromasn.display import figure
from chromasn.errors import InputError
from chromasn.formats.numbers import marks_of, to_number
from chromasn.formats.units import key

CLEAR = 1.5  # times the amount at S/N 10, which the levels then bracket
_AMOUNT = re.compile(r"\s*([\d.,]+(?:[eE][-+]?\d+)?)\s*((?:[^\W\d]|%).*?)?\s*")


@dataclass(frozen=True)
class Expectation:
    lod: float
    unit: str
    basis: str
    minutes: float | None = None  # of one run
    suffix: str = ".cdf"  # of the files to come
    clear: float = 0  # an amount whose peak is sure to be found


def typed_amount(text: str) -> tuple[float, str]:
    """The number and the unit in "0.02" or "5 ng/mL"."""
    parts = _AMOUNT.fullmatch(text)
    if not parts or not (value := to_number(parts[1], None)):
        raise InputError(f"'{text}' is not an amount above zero", 'Type it as 0.02 or "5 ng/mL"')
    if "," in parts[1] and marks_of(parts[1]) == ".,":
        raise InputError(
            f"The comma in '{text}' could be a decimal mark or not", "Leave it out, or type a point"
        )
    return value, parts[2] or ""


def expect_from_guess(limit: str, text: str) -> Expectation:
    """`limit` is "LOD" or "LOQ"."""
    value, unit = typed_amount(text)
    lod = value if limit == "LOD" else value * Options.k_lod / Options.k_loq
    return Expectation(lod, unit, f"Built around a guessed {limit} of {text.strip()}.")


def expect_from_sheet(sheet: Path, analyte: str | None, **settings: Any) -> Expectation:
    """A blank and a standard are enough. `settings` are those of `validate`."""
    from chromasn.study.validation import validate

    study = validate(sheet, **settings)
    named = [one for one in study.analytes if key(analyte or "") in key(one.name)]
    chosen = [one for one in named if one.name == analyte] or named
    if len(chosen) != 1:
        names = "; ".join(
            f"'{one.name}' (LOD {figure(one.limits.recommended.lod)})" for one in study.analytes
        )
        cause = "There are several analytes" if chosen else f"There is no analyte '{analyte}'"
        raise InputError(cause, f"Name one with --analyte: {names}", sheet)
    found, best = chosen[0], chosen[0].limits.recommended
    if best.lod is None or best.lod_estimator is None:
        raise InputError(f"It gives no LOD. {best.reason}", "Or guess one with --lod", sheet)
    basis = f"Built around the LOD of {found.name} in {sheet.name}: {best.lines(found.unit)[0]}."
    caution = found.limits.straight[best.lod_estimator].caution
    if found.baseline_noise:
        caution += f" {found.baseline_noise.on_the_blank(found.unit)}"
    runs = [(run.result.trace.time[-1], run.path.suffix) for run in study.runs if run.result]
    minutes, suffix = max(runs)
    clear = CLEAR * (found.limits["signal-to-noise"].loq or 0)
    return Expectation(
        best.lod, found.unit, f"{basis} {caution}".strip(), float(minutes), suffix, clear
    )
