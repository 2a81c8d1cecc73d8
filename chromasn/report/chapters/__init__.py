"""What the report of a study says, and in what order."""

from __future__ import annotations

from chromasn.report.chapters import analyte, chromatograms, record, sequence_overview, summary
from chromasn.report.chapters.record import Record
from chromasn.report.chapters.wording import design
from chromasn.report.document import Document
from chromasn.study.results import Study


def compose(study: Study, made: Record) -> Document:
    blocks = [
        *summary.blocks(study),
        *(block for one in study.analytes for block in analyte.blocks(study, one)),
        *sequence_overview.blocks(study),
        *chromatograms.blocks(study),
        *record.blocks(study, made),
    ]
    source = f"{study.sheet.resolve().parent.name}/{study.sheet.name}"
    simulated = "Simulated data · " * study.simulated
    return Document(
        title="Detection and quantitation limits",
        subtitle=f"{source} · {design(study)} · {made.created}",
        footer=f"{simulated}{source} · study {made.fingerprint} · {made.created}",
        blocks=list(filter(None, blocks)),
    )
