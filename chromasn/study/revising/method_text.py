"""A method file brought up to date, with the user's comments and order kept."""

from __future__ import annotations

import tomllib
from contextlib import suppress
from dataclasses import asdict
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from chromasn.method.settings import Method

USUAL = Method()


def rewritten(text: str, old: Method, new: Method) -> str:
    """`text` reads as `old`. One that is not strict TOML is written anew, less its comments."""
    with suppress(TOMLKitError, ValueError, TypeError, LookupError, AttributeError):
        changed = _patched(text, old, new)
        given = tomllib.loads(changed)
        given.pop("format_version", None)
        if Method(**given) == new:
            return changed
    return _patched("", USUAL, new)


def _patched(text: str, old: Method, new: Method) -> str:
    document: Any = tomlkit.parse(text + "\n" * (text[-1:] not in ("", "\n")))
    before, defaults = asdict(old), asdict(USUAL)
    for name, section in asdict(new).items():
        if section == before[name]:
            continue
        if isinstance(section, tuple):
            _patch_entries(document.setdefault(name, tomlkit.aot()), before[name], section)
        else:
            table = document.setdefault(name, tomlkit.table())
            _patch_keys(table, before[name], section, defaults[name])
        if not document[name]:
            del document[name]
    # tomlkit sets a new heading right under the line before it.
    lines = tomlkit.dumps(document).strip("\n").split("\n")
    pairs = zip(["", *lines], lines, strict=False)
    crowded = (("\n" if b[:1] == "[" and a[:1] not in ("", "#") else "") + b for a, b in pairs)
    return "\n".join(crowded) + "\n"


def _patch_entries(entries: Any, old: tuple[Any, ...], new: tuple[Any, ...]) -> None:
    kept = list(old)
    if len(old) != len(new):  # else each is changed where it stands
        for n in reversed([n for n, entry in enumerate(old) if entry not in new]):
            del entries[n], kept[n]
    for n, entry in enumerate(new):
        if n < len(kept):
            _patch_keys(entries[n], kept[n], entry, {})
        else:
            _patch_keys(table := tomlkit.table(), {}, entry, {})
            entries.append(table)


def _patch_keys(
    table: Any, old: dict[str, Any], new: dict[str, Any], usual: dict[str, Any]
) -> None:
    for key, value in new.items():
        if value is None or value == usual.get(key):
            if value != old.get(key):
                table.pop(key, None)
        elif value != old.get(key):
            table[key] = list(value) if isinstance(value, tuple) else value
