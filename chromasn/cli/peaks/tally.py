"""What is said about a batch: its errors as they come, and a summary at the end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from chromasn.cli.terminal import show, tell, wrapped
from chromasn.method.settings import Method
from chromasn.report.batch.file_output import FileOutput

MOST_NAMED = 5
MOST_NOTES = 30  # different ones; the CSV or JSON has all the warnings


@dataclass
class Tally:
    method: Method
    files: int = 0
    traces: int = 0
    pictures: list[str] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)
    notes: dict[str, list[str]] = field(default_factory=dict)  # each with the runs it is about
    edited: list[tuple[str, str]] = field(default_factory=list)

    def add(self, run: str, made: FileOutput) -> None:
        self.files += 1
        self.traces += len(made.channels)
        self.pictures += made.drawn
        for error in made.errors:
            tell(f"Error: {error}")
        if made.errors:
            self.failed.append(run)
        for note in dict.fromkeys(made.notes):
            self.notes.setdefault(note, []).append(run)
        if self.method.edits:
            self.edited += [(run, channel) for channel in made.channels]

    def sum_up(self, as_text: bool, output: Path | None) -> None:
        for note, runs in list(self.notes.items())[:MOST_NOTES]:
            if as_text:
                show(wrapped(note))
            else:
                tell(wrapped(f"{some_of(runs)}: {note}", "Warning: "))
        if len(self.notes) > MOST_NOTES:
            tell(f"There are {len(self.notes) - MOST_NOTES} more warnings in the output.")
        if self.edited:
            from chromasn.method.toml_file import unused_edits

            for warning in unused_edits(self.method, self.edited):
                tell(wrapped(warning, "Warning: "))
        if output and self.traces:
            tell(f"Wrote the peaks of {self.traces} trace{'s' * (self.traces > 1)} to {output}")
        if self.pictures:
            tell(f"Drew {some_of(self.pictures)}")
        if self.failed and self.files > 1:
            tell(f"{len(self.failed)} of {self.files} files failed: {some_of(self.failed)}")


def some_of(names: Sequence[str]) -> str:
    rest = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {rest} more" if rest > 0 else "")
