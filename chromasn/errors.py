"""The error that bad input raises, and the warning of imperfect output."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike, fspath


class InputError(ValueError):
    """Unusable input. The message names the file, the place, the cause and the remedy."""

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        file: str | PathLike[str] | None = None,
        place: str | None = None,
    ) -> None:
        self.cause, self.remedy, self.place = cause, remedy, place
        self.file = None if file is None else fspath(file)
        super().__init__(cause, remedy, self.file, place)  # all four, so that it can be pickled

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        text = " ".join(_sentence(part) for part in (self.cause, self.remedy) if part)
        return f"{where}: {text}" if where else text

    def in_file(self, file: str | PathLike[str]) -> InputError:
        """The same error, naming `file` unless it names one already."""
        return InputError(self.cause, self.remedy, self.file or file, self.place)


class OutputWarning(UserWarning):
    """A file is written, but something in it is not as it should be."""


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def suggest(word: str, choices: Iterable[str]) -> str:
    """A remedy for a mistyped word: the nearest valid one, or else all of them."""
    choices = list(choices)
    if nearest := get_close_matches(word.lower(), choices, n=1):
        return f"Did you mean '{nearest[0]}'?"
    return f"Choose from: {', '.join(choices)}"
