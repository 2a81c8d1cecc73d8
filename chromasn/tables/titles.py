"""What the title of a table, or the name of its worksheet, says of it."""

from __future__ import annotations

import re

from chromasn.tables.cells import is_quantity
from chromasn.tables.roles import purpose_of_title
from chromasn.tables.vocabulary import CURVE, DATE, OTHER_STUDIES, REPLICATE, words_of

_COUNTED = re.compile(rf"\b(?:{'|'.join(sorted(CURVE | REPLICATE))})[\W_]*(?:\d+|[A-F]|I+)\b", re.I)
_PART = re.compile(
    r"\W*(?:(?:linearity )?level|std|standard|cal|page|cont(?:inued|d)|lo[dq]$).*", re.I
)


def curve_in(*titles: str) -> str | None:
    """Such as "Day 2" or a date: the same calibration, made again."""
    found = (_COUNTED.search(title) or DATE.search(title) for title in titles)
    return next((match[0] for match in found if match), None)


def name_in(title: str) -> str:
    """What is left that may name an analyte. Nothing is, of "Level 2", "Day 2" or "Samples"."""
    is_part = _PART.fullmatch(title) and len(words_of(title)) < 3 + 4 * any(map(str.isdigit, title))
    if is_part or is_quantity(title) or purpose_of_title(title):
        return ""
    return title.replace(curve_in(title) or "", "").strip(" -–_,:()")


def is_other_study(title: str) -> bool:
    """Whether it is a part of a validation that is no calibration, such as "Precision"."""
    words = set(words_of(title))
    calibrates = words & {"linearity", "calibration", "solvent", "solvents"}
    is_analyte = "residual" in words and len(words) > 1 and not words & {"output", "plot"}
    return bool(words & OTHER_STUDIES) and not calibrates and not is_analyte
