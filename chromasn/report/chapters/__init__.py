"""What the report of a study says, and in what order."""

from __future__ import annotations

from chromasn.report.chapters import (
    analyte,
    chromatograms,
    flagged,
    record,
    sequence_overview,
    summary,
    wording,
)
from chromasn.report.chapters.record import Record
from chromasn.report.contents import Contents, Part
from chromasn.report.document import Paragraph
from chromasn.study.results import Study


def compose(study: Study, made: Record) -> Contents:
    every, alone = study.analytes, len(study.analytes) == 1
    front = [
        *[Paragraph(wording.SIMULATED, tone="warning")] * study.simulated,
        *summary.blocks(every, study.findings, study.understood),
    ]
    parts = [Part(front)]
    for one, opening in zip(every, analyte.openings(every), strict=True):
        signed = [*opening, *analyte.to_sign(one, study)]
        parts.append(Part(signed, analyte.further(one, alone, study), one.name))
    parts += [
        Part([*summary.notes(every), *flagged.blocks(study)], sequence_overview.blocks(study)),
        Part([], chromatograms.blocks(study)),
        Part([*record.blocks(study, made), *record.approval(every, study.simulated)]),
    ]
    source = f"{study.sheet.resolve().parent.name}/{study.sheet.name}"
    simulated = "Simulated data · " * study.simulated
    return Contents(
        subtitle=f"{source} · {wording.design(study)} · {made.created}",
        footer=f"{simulated}{source} · study {made.fingerprint} · {made.created}",
        parts=parts,
    )
