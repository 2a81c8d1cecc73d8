"""What each sample holds, and the arithmetic from the vial to that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from chromasn.display import ABSENT, figure
from chromasn.processing.flags import word
from chromasn.report.document import Table, Tone
from chromasn.study.flags import DOUBTS

if TYPE_CHECKING:
    from chromasn.study.judging.results import Sample
    from chromasn.study.results import Analyte
    from chromasn.study.table_study import TableAnalyte


def titled(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def filled(title: str, columns: dict[str, list[str]], left: Sequence[str], note: str) -> Table:
    """A table of the columns that say something. Those named in `left` hold words."""
    kept = {name: cells for name, cells in columns.items() if set(cells) - {"", ABSENT}}
    sides = "".join("<" if name.startswith(tuple(left)) else ">" for name in kept)
    rows = [list(row) for row in zip(*kept.values(), strict=True)]
    return Table(title, list(kept), rows, sides, note)


def samples_table(analyte: Analyte | TableAnalyte) -> Table:
    """Unknowns and check standards, in the order of the sheet."""
    samples = analyte.samples
    scaled = any(one.arithmetic for one in samples)
    units = {one.content_unit for one in samples if one.content is not None} - {analyte.unit}
    columns = {
        "File": [one.file for one in samples],
        "Sample": [one.name * (one.name != one.file) for one in samples],
        "Curve": [one.curve or "" for one in samples],
        "Result": [one.stated(one.content_unit) for one in samples],
        "Recovery (%)": [per_cent(one.recovery) for one in samples],
        "LOD": [figure(one.content_lod) * scaled for one in samples],
        "LOQ": [figure(one.content_loq) * scaled for one in samples],
        "Flags": [_remarks(one) for one in samples],
    }
    note = "Each result is given with its 95 % interval, and judged by the reported limits."
    if scaled:
        note = f"Results and their limits are of the original sample. {note}"
    if any(unit.startswith(f"{analyte.unit} per") for unit in units):
        note += " The method's [samples] unit names the unit of a weighed sample."
    if decision := analyte.limits.decision:
        note += f" {decision.sentence(analyte.unit)}"
    table = filled("Samples", columns, ["File", "Sample", "Curve", "Result", "Flags"], note)
    tones: dict[int, Tone] = {n: "warning" for n, x in enumerate(samples) if DOUBTS & {*x.flags}}
    return Table(table.title, table.headings, table.rows, table.align, note, tones)


def arithmetic_table(analyte: Analyte | TableAnalyte) -> Table:
    rows = [
        [
            one.name,
            figure(one.quantity.response, 5),
            f"{figure(one.content / one.factor, 5)} {analyte.unit}".strip(),
            one.arithmetic,
            f"{figure(one.content, 5)} {one.content_unit}".strip(),
        ]
        for one in analyte.samples
        if one.quantity and one.content and one.factor and one.arithmetic and one.has_figure
    ]
    headings = ["Sample", "Response", "From the curve", "Arithmetic", "Content"]
    return Table("From the vial to the sample", headings, rows, "<>><>")


def per_cent(value: float | None, sign: str = "") -> str:
    return ABSENT if value is None else f"{value:{sign}.1f}"


def _remarks(sample: Sample) -> str:
    """The flags that the result does not name."""
    return ", ".join(dict.fromkeys(word(flag) for flag in sample.flags if flag not in DOUBTS))
