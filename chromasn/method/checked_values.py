"""The one gate for a method's values, whether they come from a file, an option or Python.

A section's annotations say what its keys take. Text is read as a person would mean it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from numbers import Real
from typing import Annotated, Any, Literal, Self, get_args, get_origin, get_type_hints

from chromasn.errors import InputError, suggest

Minutes = Annotated[float, "min"]
Range = tuple[float, float]

PER_MINUTE = {"": 1, "min": 1, "s": 60, "sec": 60}
TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
BETWEEN = re.compile(r"[-–;]|to|\.\.|, ")  # the ends of a range
NUMBER = re.compile(r"([-+]?[\d.,][\d.,' ]*(?:e[-+]?\d+)?) *([a-z]*)")


class Section:
    """A frozen dataclass that checks and converts what it is given."""

    def __new__(cls, **given: Any) -> Self:
        _check_keys(cls, given)
        return super().__new__(cls)

    def __post_init__(self) -> None:
        vars(self).update(_conformed(type(self), vars(self)))
        self.check()

    def check(self) -> None:
        """Refuse values that are of the right kind but make no sense."""


def by_key(given: Mapping[Any, Any]) -> dict[str, Any]:
    """The same values, under keys whose letter case, hyphens and spaces no longer matter."""
    keyed: dict[str, Any] = {}
    for typed, value in given.items():
        if (key := _plain(typed)) in keyed:
            raise InputError(f"{key} is given twice", "Keep one")
        keyed[key] = value
    return keyed


def number(key: str, value: Any, minutes: bool = False) -> float:
    """A finite number. Text may have a decimal comma, and a time may have its unit."""
    text = " ".join(value.lower().replace("−", "-").split()) if isinstance(value, str) else ""
    found = NUMBER.fullmatch(text)
    try:
        if found and found[2] in (PER_MINUTE if minutes else [""]):
            value = float(_with_point(key, found[1].strip())) / PER_MINUTE[found[2]]
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    except InputError:
        raise
    except (ValueError, OverflowError):
        pass
    remedy = "Give minutes, such as 2.5" if minutes else "Give a number alone, such as 2.5"
    raise InputError(f"{key} cannot be {value!r}", remedy)


def guessed(value: Any) -> Any:
    """Text as the number or truth that it spells, for a key that has no annotation."""
    if not isinstance(value, str):
        return value.tolist() if hasattr(value, "tolist") else value  # TOML has no arrays of NumPy
    if NUMBER.fullmatch(value.lower()):
        return int(value) if value.isdecimal() else number("The option", value)
    return TRUTHS.get(value.lower(), value)


def _with_point(key: str, digits: str) -> str:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        either = digits.replace(",", "."), digits.replace(",", "")
        raise InputError(f"{key} = {digits} can be read two ways", "Write {} or {}".format(*either))
    grouped = re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", digits)
    if grouped and (grouped[1] != "." or grouped[2] or grouped[3]):
        digits = digits.replace(grouped[1], "")
    return digits.replace(",", ".")


def _plain(word: Any) -> str:
    return re.sub(r"[-\s]+", "_", str(word).strip().lower())


@cache
def _kinds(section: Any) -> dict[str, Any]:
    return get_type_hints(section, include_extras=True)


def _check_keys(section: Any, keys: Iterable[str]) -> None:
    kinds = _kinds(section)
    for key in sorted(set(keys) - set(kinds)):
        homes = [f"[{name}]" for name, kind in kinds.items() if key in _keys_of(kind)]
        hint = suggest(re.sub("^min(imum)?_", "least_", key), kinds)
        remedy = f"Put it under {' or '.join(homes)}" if homes else hint
        raise InputError(f"There is no key '{key}' here", remedy)


def _keys_of(kind: Any) -> Iterable[str]:
    return [field.name for field in fields(kind)] if is_dataclass(kind) else ()


def _conformed(section: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _conform(key, value, _kinds(section)[key]) for key, value in given.items()}


def _conform(key: str, value: Any, kind: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if type(None) in parts:
        return None if value is None else _conform(key, value, parts[0])
    if is_dataclass(kind):
        return _section(kind, value, f"[{key}]")
    if kind == Range:
        return _range(key, value)
    if origin is tuple:
        items = enumerate(value if isinstance(value, list | tuple) else [value], 1)
        return tuple(_section(parts[0], item, f"[[{key}]] number {n}") for n, item in items)
    if origin is Literal or kind is bool:
        choices: Mapping[str, Any] = TRUTHS if kind is bool else {_plain(p): p for p in parts}
        if _plain(value) not in choices:
            hint = suggest(str(value), parts) if parts else "Write true or false"
            raise InputError(f"{key} cannot be {value!r}", hint)
        return choices[_plain(value)]
    if kind is str:
        if type(value) is not int and not isinstance(value, str):
            raise InputError(f"{key} cannot be {value!r}", "Give text in quotation marks")
        return str(value).strip()
    if origin is dict:
        return by_key(_table(key, value))
    figure = number(key, value, kind == Minutes)
    if kind is int and not figure.is_integer():
        raise InputError(f"{key} cannot be {value!r}", "Give a whole number")
    return int(figure) if kind is int else figure


def _range(key: str, value: Any) -> Range:
    """From [80, 120], or from text such as "80-120 %" or "80 to 120"."""
    ends = value
    if isinstance(value, str):
        text = value.lower().replace("%", "").strip("[]() ")
        ends = BETWEEN.split(text) if BETWEEN.search(text) else text.split(",")
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError(f"{key} cannot be {value!r}", "Give both ends, such as [80, 120]")
    return number(key, ends[0]), number(key, ends[1])


def _table(name: str, value: Any) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{name} cannot be {value!r}", "Give it keys, each with its value")
    return value


def _section(section: Any, value: Any, place: str) -> Any:
    if isinstance(value, section) and isinstance(value, Section):  # it has checked itself
        return value
    try:
        given = vars(value) if isinstance(value, section) else by_key(_table("This", value))
        _check_keys(section, given)
        for field in fields(section):
            if field.name not in given and field.default is field.default_factory is MISSING:
                raise InputError(f"{field.name} is missing", "Add it")
        return section(**_conformed(section, given))
    except InputError as error:
        raise InputError(error.cause, error.remedy, place=place) from None
