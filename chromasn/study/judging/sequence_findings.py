"""What an analyst should know about the sheet and the sequence as a whole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from chromasn.limits import Finding
from chromasn.method.settings import Method
from chromasn.method.toml_file import unused_edits
from chromasn.study.judging.injection_findings import listed
from chromasn.study.measuring.results import Run
from chromasn.study.sequence.series import Entry, Series
from chromasn.tables.sample_sheet import Sheet


def on_inputs(sheet: Sheet, method: Method, runs: Sequence[Run]) -> Iterator[Finding]:
    for warning in sheet.warnings:
        yield Finding("sheet", warning, "Check that this is right.", "note")
    for warning in unused_edits(method, [(str(run.path), run.channel) for run in runs]):
        yield Finding("unused-edit", f"{warning}.", "Correct it in the method.")


def on_sequence(runs: Sequence[Run], every: Sequence[Series]) -> Iterator[Finding]:
    for run in runs:
        if run.excluded:
            evidence = f"{run.file} was left out: {run.excluded.rstrip('.')}."
            yield Finding("excluded", evidence, "Check that the reason holds.", "note")
    used = [run.result.trace for run in runs if run.result and not run.excluded]
    if axis := used[0].metadata.get("x_unit"):
        yield Finding(
            "volume-axis",
            f"The x axis is in {axis}: wherever this study or its method says 'min', read {axis}.",
            f"Read areas as signal × {axis} × 60; amounts and limits are as usual.",
        )
    warned = defaultdict(list)
    for run in runs:
        for warning in run.warnings:
            if not warning.startswith(f"The x axis is in {axis},"):  # said above
                warned[f"{warning.rstrip('.')}."].append(run.file)
    for warning, files in warned.items():
        yield Finding("reading", f"{listed(files)}: {warning}", "Check that this is right.", "note")
    for series in every:
        yield from _on_series(series)


def _on_series(series: Series) -> Iterator[Finding]:
    used = [entry for entry in series if not entry.row.excluded]
    first: dict[int, Entry] = {}
    varying = [e for e in used if e.result.trace.signal.any()]  # blanks may count no ion at all
    twins = [
        e for e in varying if first.setdefault(hash(e.result.trace.signal.tobytes()), e) is not e
    ]
    if twins:
        yield Finding(
            "duplicate",
            f"{listed([entry.row.file for entry in twins])}: the same signal as an earlier row.",
            "A copy is no replicate, and makes the limits look better than they are: remove it.",
        )
    if [entry.number for entry in series] != sorted(entry.number for entry in series):
        yield Finding(
            "injection-order",
            "The files record another order of injection than the sheet's.",
            "Theirs was used for drift, carry-over and the choice of blank.",
            "note",
        )
    if not any(entry.is_used("blank") for entry in series):
        yield Finding(
            "no-blank",
            "There is no blank, so noise was measured beside the peak in each injection.",
            "Add a blank, with the amount 0, to rule out carry-over and system peaks.",
            "note",
        )
