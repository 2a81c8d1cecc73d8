"""What a row is for, in the words of chemists and of the data systems."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal

from chromasn.formats.units import key
from chromasn.tables.vocabulary import FILLER, Role, words_of

# A check standard is a sample with a nominal amount. An instruction to the instrument is no run.
Purpose = Role | Literal["qc", "instruction"]

# The first that a text has a word of is its purpose: a "spiked blank" is a sample.
_PURPOSES: list[tuple[Purpose, str]] = [
    ("instruction", "equilibrate condition purge clear calibrate quantitate report pause prime"),
    ("instruction", "summarize export"),
    ("sample", "spike spiked unspiked sst suit suitability tune response wash conditioning"),
    ("blank", "blank blk blanc blanco blindwert leerwert doubleblank zero"),
    ("qc", "qc check control ctrl validate cc ccv icv lqc mqc hqc kontrolle"),
    ("confirmation", "confirmation"),
    ("standard", "standard std calibration cal calib calibrator calibrant bracket level"),
    ("standard", "linearity kalibrierung etalon patron estandar"),
    ("sample", "sample unknown unk smp spl probe echantillon muestra"),
]
_WORDS = [(purpose, frozenset(words.split())) for purpose, words in _PURPOSES]
# These are roles only where they stand alone in the column of roles.
_ALONE: dict[str, Purpose] = {"matrix": "blank", "solvent": "blank", "diluent": "blank"}
_ALONE |= {"mobilephase": "blank"}
_ALONE |= {"analyte": "sample", "test": "sample", "validation": "qc", "reference": "standard"}
# Empower's functions and LabSolutions' types have no blank: there, it is an unknown so named.
_NO_BLANK_TYPE = re.compile(r"inject .*|\d:.*", re.IGNORECASE)


@lru_cache(4096)
def purpose_in(name: str) -> Purpose | None:
    """The purpose that a name such as "Std 3" or "QC low" speaks of."""
    own = {word.removesuffix("s") for word in words_of(name)} | {key(name)}
    found = (purpose for purpose, words in _WORDS if purpose != "instruction" and own & words)
    return next(found, None)


def purpose_stated(role: str, name: str = "") -> Purpose | None:
    """The purpose in a column of roles: "Cal. Std.", "Inject Samples", "1:Standard:(I)"."""
    words = set(words_of(role))
    if any(purpose == "instruction" and words & own for purpose, own in _WORDS):
        return "instruction"
    if "internal" in words:
        return None
    purpose = _ALONE.get(key(role).removesuffix("solution")) or purpose_in(role)
    if purpose == "sample" and _NO_BLANK_TYPE.fullmatch(role) and purpose_in(name) == "blank":
        return "blank"
    return purpose


def purpose_of_title(title: str) -> Purpose | None:
    """That of the rows under "Samples" or "QC results", but not under "Caffeine in samples"."""
    words = words_of(title)
    plain = all(purpose_in(word) or word in FILLER or word == "data" for word in words)
    return purpose_in(title) if plain else None
