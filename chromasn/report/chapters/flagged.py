"""Every injection that was excluded, edited or flagged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from chromasn.processing.flags import word
from chromasn.report.chapters import edited, wording
from chromasn.report.chapters.chromatograms import peak_chart, whole_run
from chromasn.report.document import Block, Chart, Charts, Heading, Table
from chromasn.study.flags import DOUBTS, MEANINGS
from chromasn.study.judging.results import Sample
from chromasn.study.measuring.results import Injection
from chromasn.study.results import Analyte, Study

COLUMNS = 4


def blocks(study: Study) -> Iterator[Block]:
    parts: dict[str, Iterable[Block]] = {
        "excluded": _excluded(study),
        "edited": edited.blocks(study),
        "flagged": [_flags_table(study), _drawn(study)],
    }
    if found := {kind: own for kind, part in parts.items() if (own := list(filter(None, part)))}:
        title = f"{wording.listed(found).capitalize()} injections"
        yield Heading(title)
        yield from chain(*found.values())


def _excluded(study: Study) -> Iterator[Block]:
    runs = [run for run in study.runs if run.excluded]
    rows = dict.fromkeys((run.file, run.role, str(run.excluded)) for run in runs)
    yield Table("Excluded by the analyst", ["File", "Role", "Reason"], list(rows), "<<<")
    traces = {run.file: run.result for run in reversed(runs) if run.result}
    charts = [whole_run(result, [], file) for file, result in reversed(traces.items())]
    yield Charts("", "", charts, 2)


def _by_flag(analyte: Analyte, samples: Iterable[Sample] = ()) -> dict[str, list[Injection]]:
    """A sample has further flags, on its calibration, which no chromatogram would show."""
    of_samples = {one.file: one.flags for one in samples}
    found = defaultdict(list)
    for one in analyte.injections:
        flags = () if one.excluded else (*one.flags, *of_samples.get(one.file, ()))
        for flag in dict.fromkeys(map(word, flags)):
            found[flag].append(one)
    return found


def _flags_table(study: Study) -> Table:
    places: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for analyte in study.analytes:
        used = sum(not one.excluded for one in analyte.injections)
        for flag, hit in _by_flag(analyte, analyte.samples).items():
            files = ", ".join(one.file for one in hit) if len(hit) < used else "every injection"
            places[flag][files].append(analyte.name)
    rows = []
    for flag, by_files in places.items():
        for row, (files, names) in enumerate(by_files.items()):
            who = ", ".join(names) if len(names) < max(len(study.analytes), 2) else "all"
            rows.append([flag, MEANINGS.get(flag, "") * (not row), who, files])
    return Table("Flags", ["Flag", "Meaning", "Analytes", "Injections"], rows, "<<<<")


def _drawn(study: Study) -> Charts:
    charts: list[Chart] = []
    for analyte in study.analytes:
        warned = {one.code for one in wording.findings_of(analyte) if one.severity == "warning"}
        shown: dict[int, list[str]] = defaultdict(list)
        for flag, hit in _by_flag(analyte).items():
            if 2 * len(hit) > len(analyte.injections):
                hit = [hit[0], *(one for one in hit[1:] if one.role == "sample" and flag in DOUBTS)]
            for one in hit if flag in DOUBTS | warned else ():
                shown[one.run].append(flag)
        charts += [
            peak_chart(study, one, f"{analyte.name} in {one.file}\n{', '.join(shown[one.run])}")
            for one in analyte.injections
            if one.run in shown and not one.automatic
        ]
    note = (
        "Those whose flag casts doubt on the area, unless they were edited. Where most "
        "standards have the same flag, the first is shown."
    )
    return Charts("Flagged chromatograms", note, charts, COLUMNS)
