"""The analyst's edits, with the automatic and the edited result side by side."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from chromasn.display import ABSENT, figure
from chromasn.report.chapters.chromatograms import noise_chart, peak_chart
from chromasn.report.chapters.wording import verdict
from chromasn.report.document import Block, Chart, Charts, Table
from chromasn.study.measuring.results import Injection
from chromasn.study.results import Analyte, Study


def blocks(study: Study) -> Iterator[Block]:
    edits = [
        (analyte, one.automatic, one)
        for analyte in study.analytes
        for one in analyte.injections
        if one.automatic
    ]
    ratios = any(one.internal_standard_area for _, _, one in edits)
    rows = [
        [
            *(analyte.name, edited.file, figure(automatic.area, 4), figure(edited.area, 4)),
            *[figure(automatic.response, 4), figure(edited.response, 4)] * ratios,
            _change(automatic.response, edited.response),
            *(figure(automatic.signal_to_noise), figure(edited.signal_to_noise)),
            "; ".join(edited.edit_reasons) or "NO REASON GIVEN",
        ]
        for analyte, automatic, edited in edits
    ]
    headings = ["Analyte", "File", *_both("Area"), *_both("Ratio") * ratios, "Change (%)"]
    headings += [*_both("S/N"), "Reason"]
    yield Table("Edited by the analyst", headings, rows, "<<".ljust(len(headings) - 1, ">") + "<")
    rows = [[one.name, *row] for one in study.analytes for row in effects(one)]
    headings = ["Analyte", "Result", "Automatic", "Edited, as reported"]
    yield Table("What the edits change", headings, rows, "<<<<", "Results not listed are the same.")
    yield Charts("", "", [chart for edit in edits for chart in _pair(study, *edit)], 4)


def effects(analyte: Analyte) -> list[tuple[str, str, str]]:
    """Each result that reads differently without the edits: its name, then both readings."""
    if not any(one.automatic for one in analyte.injections):
        return []
    if analyte.automatic is None:
        return [("All", "none can be had", "as given")]
    before, after = _results(analyte.automatic), _results(analyte)
    every = ((key, before.get(key, ABSENT), after.get(key, ABSENT)) for key in after | before)
    return [(key[1], old, new) for key, old, new in every if old != new]


def _results(analyte: Analyte) -> dict[tuple[str, str], str]:
    return {
        **{
            ("", one.name): "provisional, " * one.provisional + one.amount(analyte.unit)
            for one in analyte.limits.reported.pair
        },
        ("", "Verdict"): verdict(analyte)[0],
        **{("criterion", x.label): "pass" if x.passed else "FAIL" for x in analyte.criteria},
        **{(one.file, one.name): one.stated(one.content_unit) for one in analyte.samples},
    }


def _both(name: str) -> list[str]:
    return [f"{name}, automatic", f"{name}, edited"]


def _change(before: float | None, after: float | None) -> str:
    return (
        f"{100 * (after - before) / abs(before):+.1f}" if before and after is not None else ABSENT
    )


def _pair(study: Study, analyte: Analyte, automatic: Injection, edited: Injection) -> list[Chart]:
    """On one scale. Where only the noise window was moved, it is the window that is shown."""
    both = {f"Automatic: {analyte.name}, {edited.file}": automatic, "Edited": edited}
    if automatic.area == edited.area and automatic.noise_window != edited.noise_window:
        return [noise_chart(study, one, f"{name}\n") for name, one in both.items()]
    charts = [peak_chart(study, one, name) for name, one in both.items()]
    times, signals = (
        (min(span[0] for span in spans), max(span[1] for span in spans))
        for spans in ([one.times for one in charts], [one.signals for one in charts])
    )
    return [replace(one, times=times, signals=signals) for one in charts]
