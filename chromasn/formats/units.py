"""Units in headings and beside numbers."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from chromasn.errors import InputError

PER_MINUTE = {"ms": 60_000.0, "s": 60.0, "min": 1.0, "h": 1 / 60}
_AXIS_WORDS = {
    "ms": "ms msec msecs millisecond milliseconds",
    "s": "s sec secs second seconds sek sekunden secondes segundos secondi с сек 秒",
    "min": "min mins minute minutes minuten minutos minuti мин 分 分钟",
    "h": "h hr hrs hour hours",
    "mL": "ml",
    "CV": "cv",
}
AXIS_UNITS = {word: unit for unit, words in _AXIS_WORDS.items() for word in words.split()}

_PREFIXES = {"f": -15, "p": -12, "n": -9, "µ": -6, "μ": -6, "u": -6, "mc": -6, "m": -3, "d": -1}
_PREFIXES |= {"": 0, "k": 3}
_PREFIXED = re.compile(rf"({'|'.join(_PREFIXES)})(g|[lL]|mol|M|V|AU|A|S)")
# ppt may be per thousand or per trillion.
_PARTS_PER = {"ppm": ("parts", -6), "ppb": ("parts", -9), "ppt": ("ppt", 0)}
_PER = re.compile(r"[ ·.]([^ ·.]+?)(?:\^?[-−]1|⁻¹)$")  # mg L-1
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[{]([^()\[\]{}]*)[)\]}](?:\.\d+)?")  # pandas adds .1
_TRAILING = re.compile(r"(.*?\w\.?)(?:\s+in\s+|\s*[,/:]\s*|[\s_]+)(\S+)")
_DOTTED = re.compile(r"(.*?\w)\.+(\w+)\.?")  # as R rewrites "Time (s)"
_RATIO = re.compile(r"(.*?\w)_([^\W_]+)_(?:per_)?([^\W_]+)")  # conc_mg_per_L
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
LONGEST_HEADING = 200  # beyond this it is prose, and not worth searching for a unit


@lru_cache(1024)  # every cell near the top of a sheet is compared with every expected name
def key(text: str) -> str:
    """A name without its case, accents, spaces and punctuation, for comparing spellings."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def narrow(text: str) -> str:
    """With ASCII for the full-width digits and signs that East Asian keyboards type."""
    return text if text.isascii() else text.translate(_NARROW)


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in "Time (s)", "Signal [mAU]", "time_min" or "Amount, ng/mL"."""
    heading = narrow(heading.strip())
    if len(heading) > LONGEST_HEADING:
        return heading, ""
    if bracketed := _BRACKETED.fullmatch(heading):
        return bracketed[1], bracketed[2].strip()
    if is_unit(heading):
        return heading, ""
    for pattern in (_RATIO, _TRAILING, _DOTTED):
        if (parts := pattern.fullmatch(heading)) and is_unit(unit := "/".join(parts.groups()[1:])):
            return parts[1], unit
    return heading, ""


def is_unit(text: str) -> bool:
    """Whether `text` is a unit of time, signal or amount. A lone capital is a label: "Ch A"."""
    if len(text) == 1 and text not in "shV%с秒分":
        return False
    spelt = key(text) in AXIS_UNITS and re.fullmatch(r"[(\[]?\w+\.?[)\]]?", text)  # not "m/s"
    return bool(spelt) or text == "%" or _measure(text) is not None


@lru_cache  # every file of a batch asks the same
def axis_unit(text: str) -> str | None:
    """The unit of time or volume that `text` spells: "SECONDS", "Time-Sec", "[Min.]"."""
    words = re.findall(r"[^\W\d_]+", text.lower())
    return next((AXIS_UNITS[word] for word in reversed(words) if word in AXIS_UNITS), None)


def time_option(time_unit: str | None) -> str | None:
    """The unit that the user's `time_unit` option names."""
    if time_unit is None:
        return None
    if (unit := AXIS_UNITS.get(key(time_unit))) not in PER_MINUTE:
        raise InputError(f"'{time_unit}' is not a unit of time", "Give --time-unit ms, s, min or h")
    return unit


def conversion(unit: str, target: str) -> float | None:
    """How many `target` make one `unit`, if they differ by prefixes alone: µg/mL and ng/mL."""
    if unit.casefold() == target.casefold():
        return 1.0
    ours, theirs = _measure(unit), _measure(target)
    if ours is None or theirs is None or ours[0] != theirs[0]:
        return None
    return float(f"1e{ours[1] - theirs[1]}")


def _measure(unit: str) -> tuple[str, int] | None:
    """A unit as its base and a power of ten: ng/mL is ("g/L", -6)."""
    if unit.lower() in _PARTS_PER:
        return _PARTS_PER[unit.lower()]
    parts = [_PREFIXED.fullmatch(part.strip()) for part in _PER.sub(r"/\1", unit).split("/")]
    matched = [part for part in parts if part]
    if len(matched) != len(parts):
        return None
    bases = [{"l": "L", "M": "mol/L"}.get(part[2], part[2]) for part in matched]
    above, *below = (_PREFIXES[part[1]] for part in matched)
    return "/".join(bases), above - sum(below)
