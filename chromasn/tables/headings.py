"""What a heading says that its column holds."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from chromasn.formats.units import is_unit, key, split_heading
from chromasn.tables import vocabulary as words
from chromasn.tables.cells import LONGEST, is_amount_unit
from chromasn.tables.vocabulary import SPELT, WORD, words_of

OF_AN_ANALYTE = ("amount", "response", "signal_to_noise", "detected", "retention_time")
# Ranks of amounts: "Nominal conc", then "Conc", then "Level (ppm)" or a bare unit.
NOMINAL, PLAIN, IMPLIED = range(3)
# Ranks of responses beyond the vocabulary's: "Inj 1", a bare "Ratio", an analyte's bare name.
UNNAMED, BARE_RATIO, BARE_NAME = range(100, 103)
RATIO = SPELT["ratio"][1]

_QUALIFIERS = words.NOMINAL | words.CALCULATED | words.INTERNAL | words.MEAN | words.SPREAD
_QUALIFIERS |= words.REPLICATE | words.CURVE | words.WEIGHED | {"area", "height", "stock"}
_INNER_UNIT = re.compile(r"(.*?)\s*[(\[]([^()\[\]]+)[)\]](\W*\w.*)")
_ORDINAL = re.compile(r"\b(?:\d+(?:st|nd|rd|th)|first|second|third|fourth|fifth|sixth)\b", re.I)
_COUNTER = re.compile(r"\d{1,2}|[a-f]|i{1,3}|iv|vi?")
_MAY_COUNT = {"r", "n", "y", "std", "standard", "sample", "test", "vial", "value", "no"}
_BEGINS_A_NAME = re.compile(r"[Rr]esidual (?!(?i:area|resp|conc|sum|err|val))\w{3}|Factor [A-Z]+\b")
_OVER_INTERNAL = re.compile(r"/\s*(?:area\W*)?(?:IS|ISTD|[Ii]nt\w*\W+[Ss]t)")


@dataclass(frozen=True)
class Meaning:
    """`kind` is a key of `HEADINGS`, or "mean", "calculated", "internal", "internal_amount",
    "internal_response" or "unknown"."""

    kind: str
    analyte: str = ""  # as in "Toluene area"
    rank: int = 0  # the lowest of a kind is preferred
    replicate: str = ""  # "2" in "Area 2"
    counted: bool = False  # the heading itself says that it is a replicate: "Injection 2"
    curve: str | None = None  # as in "Day 2"


@lru_cache(4096)
def name_and_unit(heading: str) -> tuple[str, str]:
    """Brackets hold the unit, unless they qualify the name: "Conc (nominal)", "Area (IS)"."""
    inner = len(heading) <= LONGEST and _INNER_UNIT.fullmatch(heading)
    if inner and (is_unit(inner[2]) or set(inner[2]) & set("/*·%")):
        return f"{inner[1]} {inner[3].strip()}".strip(), inner[2]
    name, unit = split_heading(heading)
    if not set(unit) & set("/%") and (unit.isdigit() or _QUALIFIERS.intersection(words_of(unit))):
        name, own = split_heading(name)
        return f"{name} {unit}".strip(), own
    return name, unit or (name if is_amount_unit(name) and " " not in name else "%" * ("%" in name))


def meaning_in(heading: str) -> Meaning:
    return meaning_of(*name_and_unit(heading))


@lru_cache(4096)
def meaning_of(name: str, unit: str = "") -> Meaning:
    kind, rank = SPELT.get(key(name), ("", 0))
    if len(name) > LONGEST or (not key(name) and not is_amount_unit(unit)):
        return Meaning("label")
    if "²" in name or "^2" in name or (kind == "response" and "%" in unit):
        return Meaning("statistic")
    if is_amount_unit(unit) and (kind in ("level", "name") or name in ("", unit)):
        return Meaning("amount", rank=IMPLIED)
    if words.DATE.fullmatch(name):
        return Meaning("response", "", UNNAMED, name, True, name)
    if key(name) == "c":  # a concentration, or the third of A, B, C
        is_amount = is_amount_unit(unit)
        return Meaning("amount", rank=IMPLIED) if is_amount else Meaning("unknown", name, BARE_NAME)
    if kind == "amount":
        return Meaning(kind, rank=NOMINAL if "nominal" in key(name) else PLAIN)
    if kind:
        return Meaning(kind, rank=BARE_RATIO if key(name) in ("ratio", "rr") else _rank(kind, rank))
    return _from_words(name, unit)


def _rank(kind: str, place: int) -> int:
    """ "Peak area" is as good as "area"."""
    phrase = key(words.HEADINGS[kind][place]).removeprefix("peak")
    return SPELT[phrase][1] if kind == "response" and phrase in SPELT else place


def _from_words(name: str, unit: str) -> Meaning:
    own = list(words_of(name))
    nouns, spent = _nouns(own)
    if "Sn" in name and "amount" in nouns:  # tin
        nouns, spent = _nouns(["tin" if word == "sn" else word for word in own])
    rest = {word for n, word in enumerate(own) if n not in spent}
    if _BEGINS_A_NAME.search(name):
        rest -= {"residual", "factor"}
    if kind := _no_measurement(name, unit, nouns, rest):
        return Meaning(kind)
    tag, counter, marks = _replicate(name, own, spent)
    idle = words.FILLER | words.NOMINAL | words.WEIGHED | words.MEASURED | words.MEAN
    idle |= words.INTERNAL | {"to"} if nouns.get("response") == RATIO else set()
    analyte = _remainder(name, spent | marks, idle - {"peak"} if "amount" in nouns else idle)
    if rest & words.MEAN:
        kind = "calculated" if "amount" in nouns else "statistic"
        return Meaning("mean" if nouns.keys() <= {"response"} else kind, analyte)
    is_curve = counter in words.CURVE
    replicate = tag, is_curve or counter in words.REPLICATE, f"{counter} {tag}".title()
    if "amount" in nouns:
        rank = NOMINAL if rest & words.NOMINAL - {"level"} else PLAIN
        rank = IMPLIED if "response" in nouns or ("%" in unit and "level" in rest) else rank
        return Meaning("amount", analyte, rank, tag)
    if nouns or tag:
        kind, rank = next(iter(nouns.items()), ("response", UNNAMED))
        return Meaning(kind, analyte, rank, *replicate[:2], replicate[2] if is_curve else None)
    if rest & words.NOMINAL and (is_amount_unit(unit) or rest & {"nominal", "expected", "soll"}):
        return Meaning("amount", analyte, IMPLIED if "level" in rest else NOMINAL)
    if rest & words.BOOKKEEPING or own[-1:] == ["no"] or name.endswith("#"):
        return Meaning("label")
    return Meaning("unknown", name, BARE_NAME)


def _nouns(own: list[str]) -> tuple[dict[str, int], set[int]]:
    """The kinds of measurement that the words name, with their ranks; and those words' places."""
    nouns: dict[str, int] = {}
    spent: set[int] = set()
    for size in range(4, 0, -1):
        for start in range(len(own) - size + 1):
            phrase, places = "".join(own[start : start + size]), set(range(start, start + size))
            kind, place = SPELT.get(phrase, ("", 0))
            vague = len(phrase) < 2 or phrase == "found" or phrase.startswith("nominal")
            if kind in OF_AN_ANALYTE and not vague and not places & spent:
                nouns[kind] = min(_rank(kind, place), nouns.get(kind, UNNAMED))
                spent |= places
    if "ratio" in own and "response" in nouns:
        nouns["response"] = RATIO
    return nouns, spent


def _no_measurement(name: str, unit: str, nouns: dict[str, int], rest: set[str]) -> str:
    """The kind of a column that is neither an analyte's amount nor measured on its peak."""
    is_ratio = nouns.get("response") == RATIO
    both = "amount" in nouns and "response" in nouns and not is_ratio
    share = "response" in nouns and ("%" in unit or "relative" in rest)
    if both or share or rest & (words.SPREAD | words.REGRESSION | words.DERIVED):
        return "statistic"
    if rest & {"stock", "mother", "blank", "unit", "units", "range"}:
        return "label"
    if _OVER_INTERNAL.search(name) and "amount" not in nouns:
        nouns["response"] = RATIO
    elif (rest & words.INTERNAL or {"int", "std"} <= rest or key(name) == "is") and not is_ratio:
        if measured := next((kind for kind in ("amount", "response") if kind in nouns), None):
            return f"internal_{measured}"
        return "label" if nouns or rest & (words.BOOKKEEPING | {"name"}) else "internal"
    if calculated := rest & words.CALCULATED:
        if "amount" in nouns or (not nouns and not rest & words.REPLICATE):
            return "calculated"
        return "statistic" if calculated - words.MEASURED else ""
    return ""


def _replicate(name: str, own: list[str], nouns: set[int]) -> tuple[str, str, set[int]]:
    """The "2" of "Inj 2", "2nd run" or "Area 2"; the word that it counts; and their places."""
    counting = words.REPLICATE | words.CURVE
    if ordinal := _ORDINAL.search(name):
        start = len(words_of(name[: ordinal.start()]))
        places = set(range(start, start + len(words_of(ordinal[0]))))
        counted = {n for n, word in enumerate(own) if word in counting}
        return ordinal[0], own[min(counted)] if counted else "run", places | counted
    found = []
    for n, word in enumerate(own):
        before = n - 1 - (n > 1 and own[n - 1] == "no")
        if n and _COUNTER.fullmatch(word) and own[before] in counting:
            found.append((word, own[before], {before, n}))
        elif word.isdigit() and len(word) < 3:
            if len(own) == 1 or (n - 1 in nouns and n == len(own) - 1):
                found.append((word, "", {n}))
            elif (
                n
                and own[n - 1] in _MAY_COUNT
                and len(own) - len(nouns) == 2
                and "NO" + word not in name
            ):
                found.append((word, "run" if own[n - 1] == "r" else "", {n - 1, n}))
    if not found:
        return "", "", set()
    # "Day 1, Inj 2" belongs to the curve of day 1.
    tag, counter, _ = min(found, key=lambda one: one[1] not in words.CURVE)
    return tag, counter, set().union(*(places for _, _, places in found))


def _remainder(name: str, spent: set[int], idle: frozenset[str]) -> str:
    """What is left of a heading for the analyte's name, as it was typed."""
    left = [match for n, match in enumerate(WORD.finditer(name)) if n not in spent]
    telling = [match for match in left if key(match[0]) not in idle or match[0] == "NO"]
    if not telling:
        return ""
    if len(telling) == 1 and len(telling[0][0]) < 3:  # "Peak 1", "Analyte B"
        telling = [m for m in left if m in telling or key(m[0]) in ("peak", "analyte")]
    text = name[telling[0].start() : telling[-1].end()]
    opened, closed = text.count("("), text.count(")")
    return "(" * (closed - opened) + text + ")" * (opened - closed)
