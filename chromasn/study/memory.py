"""What one validation hands on to the next."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from pathlib import Path

    from chromasn.formats import RawFile

Value = TypeVar("Value")
Step = tuple[Hashable, ...]  # its kind; the file, channel or analyte that it is about; and more


class Memory:
    """Give the same one to each `validate`, and it repeats only the steps whose inputs changed.

    Each step keeps its last outcome alone, so the memory does not grow with the number of changes.
    """

    def __init__(self) -> None:
        self._kept: dict[Step, tuple[object, Any]] = {}
        self._subjects: set[Hashable] = set()
        self.opened: dict[Path, tuple[object, RawFile]] = {}  # by `open_file`, with its inputs

    def recall(self, step: Step, inputs: object, make: Callable[[], Value]) -> Value:
        """`inputs` must hold all that the outcome depends on. They are compared for equality."""
        known: list[Value] = self.known(step, inputs)
        return known[0] if known else self.keep(step, inputs, make())

    def known(self, step: Step, inputs: object) -> list[Any]:
        """The outcome for these inputs, or nothing."""
        kept = self._kept.get(step)
        return [self.keep(step, inputs, kept[1])] if kept and kept[0] == inputs else []

    def keep(self, step: Step, inputs: object, outcome: Value) -> Value:
        self._kept[step] = inputs, outcome
        self._subjects.add(step[1])
        return outcome

    def finish(self) -> None:
        """Forget the files, channels and analytes that the study no longer has."""
        subjects, self._subjects = self._subjects, set()
        self._kept = {step: one for step, one in self._kept.copy().items() if step[1] in subjects}
