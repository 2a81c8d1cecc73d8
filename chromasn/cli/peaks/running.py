"""Run the files, and pass each one's results on in order."""

from __future__ import annotations

import sys
from collections.abc import Generator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from chromasn import __version__
from chromasn.batch.journal import Journal
from chromasn.batch.workers import on_cluster, on_cores
from chromasn.cli.peaks.destinations import Document, OutputFile
from chromasn.cli.peaks.tally import Tally
from chromasn.cli.terminal import progress, show, tell
from chromasn.formats.output import check_target, write_file
from chromasn.report.batch.file_output import FileOutput, OutputMaker


@dataclass(frozen=True)
class Batch:
    maker: OutputMaker
    runs: Sequence[str]
    screen: str | None  # the form that is printed
    target: OutputFile | None
    overwrite: bool
    workers: int | None
    scheduler: str | None

    def run(self) -> Tally:
        view, target = self.maker.view, self.target
        self._check_targets()
        tally, journal, documents = Tally(view.method), None, []
        with ExitStack() as stack:
            if target:
                document, journal = stack.enter_context(target.open(view, self._settings()))
                documents.append(document)
            if self.screen:
                documents.append(stack.enter_context(Document(self.screen, view, show)))
            outputs = stack.enter_context(closing(self._pieces(journal)))
            # Rows on a terminal are their own progress, and a bar would garble them.
            silent = len(self.runs) == 1 or (self.screen and sys.stdout.isatty())
            advance = None if silent else stack.enter_context(progress())
            for run, made in zip(self.runs, outputs, strict=True):
                for document in documents:
                    document.add(made)
                tally.add(run, made)
                if advance:
                    advance("Files", tally.files, len(self.runs))
        if target:
            target.finish(any_done=bool(tally.traces), all_done=not tally.failed)
        return tally

    def _pieces(self, journal: Journal | None) -> Generator[FileOutput, None, None]:
        """Each run's output: from the journal if it is there, or else made now and put there."""
        kept = {run for run in self.runs if journal and _is_kept(run, journal)}
        if kept:
            tell(f"{len(kept)} of {len(self.runs)} files are done already.")
        rest = [run for run in self.runs if run not in kept]
        if self.scheduler:
            fresh = on_cluster(self.maker, self.maker.lost, rest, self.scheduler)
        else:
            fresh = on_cores(self.maker, self.maker.lost, rest, self.workers)
        with closing(fresh):
            for run in self.runs:
                if journal and run in kept:
                    yield FileOutput(**journal[run])
                    continue
                made = next(fresh)
                for path, picture in made.pictures.items():
                    write_file(path, picture, self._may_replace)
                if journal and not made.errors:
                    journal.add(run, made.stamp, vars(made) | {"pictures": {}})
                yield made

    @property
    def _may_replace(self) -> bool:
        return self.overwrite or bool(self.target and self.target.resume)

    def _check_targets(self) -> None:
        inputs = [*self.runs, *filter(None, [self.maker.view.blank])]
        if self.target:
            self.target.check(self.overwrite, inputs)
        if self.maker.pictures:
            check_target(self.maker.pictures.target, self._may_replace, inputs)

    def _settings(self) -> dict[str, str]:
        """All that the results depend on, under the words that a user would know it by."""
        job, view = self.maker.job, self.maker.view
        blank = sha256(b"".join(one.time.tobytes() + one.signal.tobytes() for one in job.blanks))
        return {
            "version of chromasn": __version__,
            "method": repr(job.method),
            "blank": repr((view.blank, blank.hexdigest())),
            "channel": repr(job.channel),
            "way of reading": repr(job.reading),
            "choice of output": repr((self.maker.forms, view.compare)),
            "choice of plots": repr(self.maker.pictures),
        }


def _is_kept(run: str, journal: Journal) -> bool:
    return run in journal and all(Path(picture).exists() for picture in journal[run]["drawn"])
