"""What each column of a table of amounts and responses holds, by its heading."""

from __future__ import annotations

import re
from dataclasses import dataclass

from chromasn.formats.table import AMOUNT, Column
from chromasn.formats.units import conversion, key
from chromasn.study.sequence.sheet import BOOKKEEPING, HEADINGS

# Where a table has several responses, the first spelling here is taken.
SPELLINGS = {
    "amount": (*AMOUNT, "theoretical amount", "x"),
    "response": (
        *("response", "response ratio", "area ratio", "peak area ratio", "area", "peak area"),
        *("fläche", "peakfläche", "aire", "surface", "signal", "y", "height", "peak height"),
    ),
    "signal_to_noise": (
        *("signal_to_noise", "signal to noise ratio", "signal/noise", "s/n", "snr", "s/n ratio"),
        *("usp s/n", "ep s/n"),
    ),
    "detected": ("detected", "found"),
    "retention_time": ("retention_time", "ret time", "rt", "tr"),
    "analyte": ("analyte", "compound", "component", "substance", "peak name", "compound name"),
    **{kind: HEADINGS[kind] for kind in ("curve", "role", "name", "unit", "exclude")},
}
KINDS = {key(word): kind for kind, words in SPELLINGS.items() for word in words}
OF_AN_ANALYTE = ("amount", "response", "signal_to_noise", "detected", "retention_time")
PARTS = ("ppm", "ppb")
_NUMBERED = re.compile(r"(.*?)[\W_]*(\d{1,2})")
REPLICATE = ("rep", "replicate", "inj", "injection", "run", "trial", "prep", "r")
# Figures worked out from the responses, and those of the peak's shape.
DERIVED = {"mean", "average", "avg", "sd", "stdev", "dev", "rsd", "cv", "recovery", "residual"}
DERIVED |= {
    "calculated",
    "calc",
    "fitted",
    "error",
    "width",
    "tailing",
    "plates",
    "noise",
    "deviation",
}
LABELS = (*BOOKKEEPING.split(), "sno", "srno", "id", "std", "standard")


@dataclass(frozen=True)
class Meaning:
    kind: str  # a key of `SPELLINGS`, or "mean" for a mean response
    analyte: str = ""  # as in "Toluene area"
    replicate: bool = False  # as in "Injection 2"
    curve: str | None = None  # as in "Day 2"


def meaning_of(column: Column) -> Meaning | None:
    """None for a column that is of no use. Numbers under an unknown name are an analyte's."""
    name, words = column.name, re.split(r"[\s_]+", column.name)
    if "%" in column.heading and KINDS.get(key(name)) == "response":
        return None  # Area %
    if kind := KINDS.get(key(column.heading)) or KINDS.get(key(name)):
        return Meaning(kind)
    # Without a unit, levels may just be numbered.
    if (key(name) == "level" and column.unit) or conversion(name, "g/L") or key(name) in PARTS:
        return Meaning("amount")
    if derived := DERIVED.intersection(map(key, words)):
        return Meaning("mean") if derived <= {"mean", "average", "avg"} else None
    if numbered := _NUMBERED.fullmatch(name):
        if KINDS.get(key(numbered[1])) == "curve":
            return Meaning("response", replicate=True, curve=name)
        if key(numbered[1]) in REPLICATE or KINDS.get(key(numbered[1])) == "response":
            return Meaning("response", replicate=True)
    if own := _of_an_analyte(words):
        return own
    is_label = not name or key(name) in LABELS
    return Meaning("response", name) if column.is_numeric and not is_label else None


def _of_an_analyte(words: list[str]) -> Meaning | None:
    """The longest known name at either end: "Toluene peak area", "S/N toluene"."""
    for size in range(len(words) - 1, 0, -1):
        for known, rest in [(words[-size:], words[:-size]), (words[:size], words[size:])]:
            spelling = key("".join(known))
            if len(spelling) > 1 and (kind := KINDS.get(spelling, "")) in OF_AN_ANALYTE:
                return Meaning(kind, " ".join(rest).strip(" -:,"))
    return None
