"""What a number format makes of a stored number: 0.0005 shows as 0.05%, and 5 as 5 ng/mL."""

from __future__ import annotations

import operator
import re

from chromasn.formats.numbers import Cell
from chromasn.tables.cells import Shown

# A quoted text, an escaped or padding character, a colour or a condition, or else one character.
_PART = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, "=": operator.eq}
_COMPARE |= {">": operator.gt, ">=": operator.ge, "<>": operator.ne}
_DIGITS = ("0", "#", "?", "general", "@")


def as_shown(value: float, code: str) -> Cell:
    """The number with the unit and the scale that its format shows, but with all its digits."""
    parts = _section(value, code)
    digits = [n for n, part in enumerate(parts) if part.lower() in _DIGITS]
    if not digits:
        return value
    before, after = parts[: digits[0]], parts[digits[-1] + 1 :]
    thousands = next((n for n, part in enumerate(after) if part != ","), len(after))
    value = float(f"{value * 100 ** parts.count('%') / 1000**thousands:.15g}")
    label, unit = _text(before), _text(after)
    if re.search(r"[^\W\d]|[<>]", label):  # "Std 1", "<0.05"
        return f"{label} {value:.15g} {unit}".strip()
    unit = "%" if "%" in before else unit
    return Shown(value, unit) if re.search(r"[^\W\d]|[%‰]", unit) else value


def _section(value: float, code: str) -> list[str]:
    """The first section whose condition holds. Those for negative numbers and zero add nothing."""
    sections: list[list[str]] = [[]]
    for part in _PART.findall(code):
        if part == ";":
            sections.append([])
        else:
            sections[-1].append(part)
    for section in sections:
        conditions = filter(None, map(_CONDITION.fullmatch, section))
        if all(_COMPARE[one[1]](value, float(one[2])) for one in conditions):
            return section
    return []


def _text(parts: list[str]) -> str:
    shown = (part for part in parts if part[0] not in "_*[,.")
    return "".join(part.strip('"').removeprefix("\\") for part in shown).strip()
