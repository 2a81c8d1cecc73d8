"""How a validation takes its steps: from memory or on spare cores, with word of its progress."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

from chromasn.study.memory import Memory, Step
from chromasn.study.spare_cores import in_turn

Value = TypeVar("Value")
Progress = Callable[[str, int, int], object]


@dataclass(frozen=True)
class Steps:
    memory: Memory
    progress: Progress
    workers: int

    def take(
        self, stage: str, steps: Sequence[tuple[Step, object, Callable[[], Value]]]
    ) -> list[Value]:
        """The outcomes of independent steps, each given as `Memory.recall` takes it."""
        outcomes = [self.memory.known(step, inputs) for step, inputs, _ in steps]
        new = [number for number, known in enumerate(outcomes) if not known]
        self.progress(stage, len(steps) - len(new), len(steps))
        with closing(in_turn([steps[number][2] for number in new], self.workers)) as made:
            for done, (number, outcome) in enumerate(zip(new, made, strict=True), 1):
                outcomes[number] = [self.memory.keep(*steps[number][:2], outcome)]
                self.progress(stage, len(steps) - len(new) + done, len(steps))
        return [outcome for (outcome,) in outcomes]
