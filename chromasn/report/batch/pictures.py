"""Which pictures a batch draws, and what they are called."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from chromasn.errors import InputError
from chromasn.processing.result import Result

KINDS = (".png", ".svg", ".pdf")
OTHER_KINDS = (".bmp", ".eps", ".gif", ".html", ".jpeg", ".jpg", ".tif", ".tiff")  # no folders


@dataclass(frozen=True)
class Pictures:
    """`target` is one picture, or a folder whose subfolders mirror those below `root`."""

    target: Path
    root: str
    peak: str | None  # a number, a name or "all"; None for the whole run

    @property
    def is_folder(self) -> bool:
        return self.target.suffix.lower() not in KINDS

    def draw(self, result: Result, run: Path, channel: int | None) -> Iterator[tuple[str, bytes]]:
        """Each picture's path and bytes. `channel` numbers the traces of a run that has several."""
        from chromasn.report.peak_plots import picture_bytes

        kind = ".png" if self.is_folder else self.target.suffix
        stem = self.target.with_suffix("")
        if self.is_folder:
            stem = self.target / _below(run, self.root)
        parts = [str(stem), *([f"{channel}", _safe(result.trace.channel)] if channel else [])]
        for number in self._chosen(result):
            figure = result.plot(result.peaks[number - 1] if number else None)
            label = f"peak{number}" if number and (self.is_folder or self.peak == "all") else ""
            name = "-".join(filter(None, (*parts, label))) + kind
            yield name, picture_bytes(figure, kind[1:].lower())

    def _chosen(self, result: Result) -> Sequence[int]:
        """The numbers of the peaks to draw, or 0 for the run."""
        if self.peak is None:
            return [0]
        chosen = [
            number
            for number, peak in enumerate(result.peaks, 1)
            if self.peak in ("all", str(number), (peak.name or "").casefold())
        ]
        if not chosen and self.peak != "all":
            cause = f"There is no peak '{self.peak}' to draw among the {len(result.peaks)} found"
            raise InputError(cause, "Give --peak a number or a name from the table, or 'all'")
        return chosen


def plan_pictures(target: Path, runs: Sequence[str], peak: str | None) -> Pictures:
    folders = {os.path.dirname(os.path.abspath(run)) for run in runs}  # noqa: PTH100, PTH120
    try:
        root = os.path.commonpath(list(folders))
    except ValueError:  # several drives
        root = ""
    pictures = Pictures(target, root, peak and peak.strip().casefold())
    if pictures.is_folder and (target.is_file() or target.suffix.lower() in OTHER_KINDS):
        remedy = "Give --plot a folder, or a name ending in .png, .svg or .pdf"
        raise InputError("This is no place for a picture", remedy, target)
    if len(runs) > 1 and not pictures.is_folder:
        raise InputError(
            f"One picture cannot hold {len(runs)} files", "Give --plot a folder", target
        )
    return pictures


def _below(run: Path, root: str) -> str:
    path = os.path.normpath(run)
    return os.path.relpath(path, root) if root else path.replace(":", "").lstrip("\\/")


def _safe(text: str) -> str:
    return "_".join(re.findall(r"\w+", text))[:40]
