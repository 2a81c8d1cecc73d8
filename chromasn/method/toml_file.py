"""A `Method` as a TOML file."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import tomli_w

from chromasn.errors import InputError
from chromasn.formats.encoding import decode, guess_encoding
from chromasn.formats.size_limits import within
from chromasn.formats.source import FilePath, load, naming
from chromasn.method.checked_values import by_key, number
from chromasn.method.settings import Method

FORMAT_VERSION = 1
MOST_CHARACTERS = 10**6  # some 10,000 manual peaks

HEADING = re.compile(r"\s*\[\[?[\w\s.-]+\]\]?\s*(#.*)?")
SETTING = re.compile(r"\s*(?P<key>\w[\w\s.-]*?)\s*=\s*(?P<value>[^\s\[{#].*|\[[\d\s.,;%–-]+\].*)")
# Straight quotation marks, or those that word processors put in their place.
QUOTED = re.compile(r"""(?:"([^"]*)"|[“”„«]([^“”»]*)[“”»]|[‘’‚](.*?)[‘’])\s*(?:#.*)?""")


def read_method(path: FilePath, encoding: str | None = None) -> Method:
    """Read and check a method file. All its keys are optional."""
    with naming(path):
        given = by_key(_parse(_text(path, encoding)))
        _check_version(given.pop("format_version", FORMAT_VERSION))
        return Method(**given)


def method_to_toml(method: Method) -> str:
    """The whole method, defaults included, as text that `read_method` reads back."""
    parts = [f"format_version = {FORMAT_VERSION}\n"]
    for name, section in asdict(method).items():
        if isinstance(section, tuple):
            parts += [f"[[{name}]]\n{tomli_w.dumps(_given(item))}" for item in section]
        elif given := _given(section):
            parts.append(tomli_w.dumps({name: given}))
    return "\n".join(parts)


def unused_edits(method: Method, traces: Iterable[tuple[str, str]]) -> list[str]:
    """A warning for each edit that is meant for none of these files and channels."""
    unused = [edit for edit in method.edits if edit.file or edit.channel]
    for file, channel in traces:
        unused = [edit for edit in unused if not edit.applies_to(file, channel)]
    names = dict.fromkeys(", ".join(filter(None, (edit.file, edit.channel))) for edit in unused)
    return [f"The method has an edit for {name}, which is not among the traces" for name in names]


def _given(section: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in section.items() if value is not None and value != {}}


def _text(path: FilePath, encoding: str | None) -> str:
    """An `encoding` that was named for the data files must not garble a method in UTF-8."""
    with suppress(OSError, ValueError):
        if Path(path).is_file() and not Path(path).stat().st_size:
            return ""
    data = load(path)
    return decode(data, None if guess_encoding(data).startswith("utf") else encoding)


def _parse(text: str) -> dict[str, Any]:
    within(len(text), MOST_CHARACTERS, "characters in the method")
    # The lines of a string that spans several are not settings, whatever they look like.
    lines = text.split("\n")
    mended = text if '"""' in text or "'''" in text else "\n".join(map(_mended, lines))
    try:
        return tomllib.loads(mended)
    except (ValueError, RecursionError) as error:
        cause, _, where = str(error).partition(" (at ")
        line = int(found[1]) if (found := re.match(r"line (\d+)", where)) else len(lines)
        twice = "twice" in cause or "overwrite" in cause
        raise InputError(
            f"'{lines[line - 1].strip()[:60]}' {'is given twice' if twice else 'cannot be read'}",
            "Keep one. A heading that repeats takes double brackets, as [[analytes]]"
            if twice
            else "A line of a method is a [heading], a key = value, or a # comment",
            place=f"line {line}",
        ) from None


def _mended(line: str) -> str:
    """A line as people type it, in strict TOML. A value that TOML would refuse becomes text."""
    if not line.strip() or line.lstrip().startswith("#"):
        return ""
    if HEADING.fullmatch(line):
        return "_".join(re.sub(r"\s*([\[\].])\s*", r"\1", line.partition("#")[0]).lower().split())
    if not (setting := SETTING.fullmatch(line)):
        return line
    key, value = "_".join(re.sub(r"\s*\.\s*", ".", setting["key"]).split()), setting["value"]
    quoted = QUOTED.fullmatch(value)
    is_path = key.lower() == "file" and quoted and "\\\\" not in value  # as "data\new.cdf"
    if is_path or not _is_toml(value):
        if not quoted and value[0] in "\"'“”„«‘’‚":
            return line
        text = "".join(quoted.groups("")) if quoted else re.split(r"\s#", value)[0].strip()
        value = tomli_w.dumps({"a": text}).removeprefix("a = ")
    return f"{key} = {value.strip()}"


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads(f"a = {value.strip()}")
    except ValueError:
        return False
    return True


def _check_version(given: Any) -> None:
    if (version := number("format_version", given)) > FORMAT_VERSION:
        raise InputError(
            f"The method has format_version {version:g}; this chromasn reads {FORMAT_VERSION}",
            "Install a newer chromasn",
        )
    if version != FORMAT_VERSION:
        raise InputError(f"There is no format_version {version:g}", f"Write {FORMAT_VERSION}")
