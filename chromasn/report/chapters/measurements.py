"""One analyte in each injection, and in each sample."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from chromasn.display import ABSENT, figure
from chromasn.limits.result import span
from chromasn.processing.flags import word
from chromasn.report.chapters.statement import noise_rule
from chromasn.report.document import Block, Paragraph, Table
from chromasn.report.limit_tables import titled
from chromasn.study.flags import MEANINGS
from chromasn.study.measuring.results import Injection
from chromasn.study.results import Analyte, Study


def blocks(study: Study, analyte: Analyte) -> Iterator[Block]:
    yield Paragraph(
        f"{analyte.integration} An area or height near zero may therefore be negative. "
        f"{noise_rule(study.method.noise)}. Its interval shows how far it would move with "
        "another stretch of the same noise."
    )
    yield _injections_table(analyte, study.method.noise.convention.partition("/")[2])
    marks = [one.flags for one in analyte.injections] + [one.flags for one in analyte.samples]
    flags = dict.fromkeys(word(flag) for own in marks for flag in own)
    yield Table("Flags", ["Flag", "Meaning"], [[f, MEANINGS.get(f, "")] for f in flags], "<<")


def _injections_table(analyte: Analyte, noise: str) -> Table:
    ratios = any(one.internal_standard_area for one in analyte.injections)
    rows = [
        [
            one.file,
            _content(one),
            f"{one.retention_time:.3f}",
            "yes" if one.detected else "no",
            figure(one.area, 4),
            area_range(one),
            *[figure(one.internal_standard_area, 4), figure(one.response, 4)] * ratios,
            *(figure(one.height), figure(one.noise), figure(one.signal_to_noise)),
            span(one.signal_to_noise_interval),
            _words(["excluded"] if one.excluded else one.flags),
        ]
        for one in analyte.injections
    ]
    headings = ["File", titled("Amount", analyte.unit), "Time (min)", "Detected", "Area"]
    headings += [
        "Range",
        *["Int. standard", "Area ratio"] * ratios,
        "H",
        noise,
        "S/N",
        "95 % interval",
        "Flags",
    ]
    unit = analyte.signal_unit or "the file's units"
    return Table(
        "Injections",
        headings,
        rows,
        "<".ljust(len(headings) - 1, ">") + "<",
        f"H and {noise} are in {unit}, and areas in {unit} × seconds. An area's range is how far "
        "noise and the other defensible baselines and divisions could move it.",
        {row: "warning" for row, one in enumerate(analyte.injections) if one.excluded},
    )


def area_range(injection: Injection) -> str:
    """As the move down and up: a narrow range would otherwise show the same figure twice."""
    if injection.area_range is None:
        return ABSENT
    down, up = (figure(abs(end - injection.area), 2) for end in injection.area_range)
    return f"±{up}" if down == up else f"−{down} +{up}"


def _content(injection: Injection) -> str:
    amount = ABSENT if injection.amount is None else f"{injection.amount:g}"
    by_role = {"standard": amount, "confirmation": f"{amount}, confirmation"}
    return by_role.get(injection.role, injection.role)


def _words(flags: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(map(word, flags)))
