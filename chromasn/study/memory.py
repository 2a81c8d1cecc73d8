"""What one validation hands on to the next."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Value = TypeVar("Value")

IDLE = 2  # finished validations, after which a step that none of them took is forgotten


class Memory:
    """Give the same one to each `validate`, and it repeats only the steps whose inputs changed.

    Each step keeps its last outcome alone, so the memory stays about the size of one study.
    """

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[object, Any, int]] = {}
        self._finished = 0

    def recall(self, step: Hashable, inputs: object, make: Callable[[], Value]) -> Value:
        """`inputs` must hold all that the outcome depends on. They are compared for equality."""
        known: list[Value] = self.known(step, inputs)
        return known[0] if known else self.keep(step, inputs, make())

    def known(self, step: Hashable, inputs: object) -> list[Any]:
        """The outcome for these inputs, or nothing."""
        kept = self._kept.get(step)
        return [self.keep(step, inputs, kept[1])] if kept and kept[0] == inputs else []

    def keep(self, step: Hashable, inputs: object, outcome: Value) -> Value:
        self._kept[step] = inputs, outcome, self._finished
        return outcome

    def finish(self) -> None:
        self._finished += 1
        kept = self._kept.copy().items()
        self._kept = {step: one for step, one in kept if self._finished - one[2] <= IDLE}
