"""Where the results go as they come: the screen, and a file that an interruption cannot spoil."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from chromasn.batch.journal import Journal
from chromasn.cli.terminal import tell
from chromasn.errors import InputError
from chromasn.formats.output import check_target
from chromasn.formats.swapping import move
from chromasn.report.batch.file_output import FORMS, FileOutput
from chromasn.report.batch.records import View


class Document:
    """Lines of one form, handed to `write` as the pieces come."""

    def __init__(self, form: str, view: View, write: Callable[[str], object]) -> None:
        self.form, self.view, self.write, self.lead = form, view, write, ""

    def __enter__(self) -> Document:
        if head := FORMS[self.form].head:
            self.write(head(self.view))
        return self

    def add(self, made: FileOutput) -> None:
        for result in filter(None, (forms[self.form] for forms in made.results)):
            self.write(self.lead + result)
            self.lead = FORMS[self.form].between

    def __exit__(self, error: object, *_: object) -> None:
        if tail := FORMS[self.form].tail:
            self.write(tail(error is None))


@dataclass(frozen=True)
class OutputFile:
    """It grows under another name, and takes its own only when it is whole."""

    path: Path
    resume: bool

    def __post_init__(self) -> None:
        if self.form not in ("csv", "json") or self.path.is_dir():
            raise InputError("This is no name for a table", "End it in .csv or .json", self.path)

    @property
    def form(self) -> str:
        return self.path.suffix.lower()[1:]

    @property
    def draft(self) -> Path:
        return self.path.with_suffix(f".unfinished{self.path.suffix}")

    @property
    def journal(self) -> Path:
        return self.path.with_name(f"{self.path.name}.journal")

    @property
    def goes_on(self) -> bool:
        return self.resume and self.journal.exists()

    def check(self, overwrite: bool, inputs: Sequence[str]) -> None:
        if self.journal.exists() and not (overwrite or self.resume):
            remedy = "Add --resume to go on with it, or --overwrite to start afresh"
            raise InputError("An earlier run has begun this file", remedy, self.path)
        if self.resume and self.path.exists() and not (overwrite or self.goes_on):
            remedy = "Add --overwrite to do all the files again"
            raise InputError("It is finished, so there is nothing to resume", remedy, self.path)
        for path in self.path, self.draft:
            check_target(path, overwrite or self.goes_on, inputs)

    @contextmanager
    def open(self, view: View, settings: Mapping[str, str]) -> Iterator[tuple[Document, Journal]]:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        # Without the byte-order mark, Excel garbles µ and every accent.
        encoding, end = ("utf-8-sig", "\r\n") if self.form == "csv" else ("ascii", "\n")
        journal = Journal(self.journal, settings, self.resume)
        try:
            with (
                closing(journal),
                self.draft.open("w", encoding=encoding, errors="replace", newline=end) as file,
                Document(self.form, view, partial(print, file=file, flush=True)) as document,
            ):
                yield document, journal
        except BaseException:
            if journal.entries:
                tell(f"Stopped. What is finished is in {self.draft}. To go on, add --resume.")
            else:
                self.draft.unlink(missing_ok=True)
                self.journal.unlink()
            raise

    def finish(self, any_done: bool, all_done: bool) -> None:
        """The journal stays for whoever may resume: to retry bad files, or to add new ones."""
        if any_done:
            move(self.draft, self.path)
        else:
            self.draft.unlink()
        if not self.resume and all_done == any_done:
            self.journal.unlink()
