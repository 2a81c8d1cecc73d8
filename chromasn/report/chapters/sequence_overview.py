"""The sequence as a whole: what was injected, what was excluded, and the other peaks."""

from __future__ import annotations

from collections.abc import Iterator

from chromasn.display import figure
from chromasn.report.document import Block, Heading, Table
from chromasn.study.results import Study


def blocks(study: Study) -> Iterator[Block]:
    yield Heading("Sequence", new_page=True)
    yield _runs_table(study)
    yield Table(
        "Other peaks in the standards",
        ["Channel", "Time (min)", "Median area", "Why it is no analyte"],
        [
            [peak.channel, f"{peak.retention_time:.2f}", figure(peak.area), peak.kind]
            for peak in study.other_peaks
        ],
        "<>><",
    )


def _runs_table(study: Study) -> Table:
    runs = study.runs
    details = [run.result.trace.metadata if run.result else {} for run in runs]
    columns = {
        "No.": [str(number + 1) for number in range(len(runs))],
        "File": [run.file for run in runs],
        "Sample": [run.name * (run.name != run.file) for run in runs],
        "Role": [run.role + ", excluded" * bool(run.excluded) for run in runs],
        "Channel": [run.channel for run in runs],
        "Curve": [run.curve or "" for run in runs],
        "Injected": [str(one.get("injection_time", "")).replace("T", " ") for one in details],
        "Its blank": [run.blank or "" for run in runs],
        "Note": [run.note for run in runs],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    return Table(
        "Injections, in the order of the sheet",
        list(filled),
        list(zip(*filled.values(), strict=True)),
        ">".ljust(len(filled), "<"),
        tones={row: "warning" for row, run in enumerate(runs) if run.excluded},
    )
