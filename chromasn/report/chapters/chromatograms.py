"""Each injection: the whole run, and for each analyte its baseline, H and h."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from chromasn.display import figure
from chromasn.processing.result import Result
from chromasn.report.chapters.chart_ranges import chart, near, trace_of
from chromasn.report.chapters.measurements import area_range
from chromasn.report.chapters.statement import noise_rule
from chromasn.report.chapters.wording import stated
from chromasn.report.document import Block, Chart, Charts, Curve, Heading, Mark, Paragraph
from chromasn.report.noise_band import noise_band
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from chromasn.study.flags import REMOVED
from chromasn.study.measuring.results import Injection, Run
from chromasn.study.results import Analyte, Study
from chromasn.trace import Array

KNOTS = np.linspace(0, 1, 25)  # of a drawn baseline that bends

Found = list[tuple[Analyte, Injection]]


def blocks(study: Study) -> Iterator[Block]:
    yield Heading("Chromatograms", new_page=True)
    yield Paragraph(
        "Each injection is shown whole, then at each analyte and where that analyte's noise was "
        "measured. The analyte's baseline and area are blue, and other peaks grey. A baseline "
        "anywhere in the red band gives an area within its range. The green line "
        "is the height H. The orange band is the peak-to-peak noise h, drawn again to scale "
        f"beside the peak. {noise_rule(study.method.noise)}.",
        hint="Drag across a chromatogram to zoom in, and double-click to go back.",
    )
    by_run: dict[int, Found] = defaultdict(list)
    for analyte in study.analytes:
        for injection in analyte.injections:
            by_run[injection.run].append((analyte, injection))
    for number, run in enumerate(study.runs):
        if run.result is not None:
            found = by_run[number]
            # One analyte fills a row of three. More go two to a row, after the whole run.
            columns, whole = (3, 1) if len(found) < 2 else (4, 2 if len(found) % 2 else 4)
            charts = [whole_run(run.result, found, "Whole run", whole)]
            for analyte, injection in found:
                charts += [
                    peak_chart(study, injection, analyte.name),
                    noise_chart(study, injection),
                ]
            yield Charts(f"{number + 1}. {run.file}", _about(run, found), charts, columns)


def at_the_limits(study: Study, analyte: Analyte) -> Iterator[Charts]:
    """A blank, the injected levels nearest to the reported limits, and the noise behind h."""
    levels = defaultdict(list)
    for one in analyte.injections:
        if one.role in ("blank", "standard", "confirmation") and not one.excluded:
            levels[one.amount or 0].append(one)
    best, amounts = analyte.limits.reported, sorted(filter(None, levels))
    nearest = [
        min(amounts, key=lambda amount: abs(math.log(amount / limit)))
        for limit in filter(None, (best.lod, best.loq))
    ]
    charts = []
    for amount in sorted({0, *(nearest or amounts[:1])} & levels.keys()):
        ranked = sorted(levels[amount], key=lambda one: one.signal_to_noise or one.height)
        one = ranked[(len(ranked) - 1) // 2]
        name = stated(amount, analyte.unit) if amount else "Blank"
        charts.append(peak_chart(study, one, f"{name}: {one.file}"))
    if charts:
        note = (
            "The injected levels nearest to the limits, each by its replicate of median S/N. "
            f"H is green, and the noise h orange. S/N is {study.method.noise.convention}."
        )
        charts.append(noise_chart(study, one))
        yield Charts("At the limits", note, charts, len(charts), tall=len(charts) < 4)


def _about(run: Run, found: Found) -> str:
    amounts = {stated(one.amount, analyte.unit) for analyte, one in found if one.amount}
    parts = [run.role.title() + (f", {amounts.pop()}" if len(amounts) == 1 else "")]
    parts += [run.name * (run.name != run.file), run.channel, run.note]
    parts += [f"EXCLUDED: {run.excluded}"] * bool(run.excluded)
    return " · ".join(filter(None, parts))


def whole_run(result: Result, found: Found, caption: str, columns: int = 1) -> Chart:
    marks = [_baseline(*one.baseline, BLUE) for _, one in found]
    for peak in result.peaks:
        if not any(one.start < peak.retention_time < one.end for _, one in found):
            time = np.linspace(peak.start, peak.end, max(len(peak.baseline), 2))
            marks.append(_baseline(time, peak.baseline_at(time), GREY))
    times = float(result.trace.time[0]), float(result.trace.time[-1])
    return chart(caption, [Curve(result.trace, INK)], marks, times, columns=columns)


def peak_chart(study: Study, one: Injection, name: str) -> Chart:
    apex, foot = one.retention_time, float(np.interp(one.retention_time, *one.baseline))
    marks = [
        _baseline(*one.baseline, GREY if REMOVED in one.flags else BLUE),
        Mark([apex, apex], [foot, foot + one.height], GREEN, label="H"),
    ]
    if one.area_range and (room := np.subtract(one.area_range, one.area)).any():
        time, level = np.array(marks[0].time), np.array(marks[0].signal)
        upper, lower = (level - move / (60 * (one.end - one.start)) for move in room)
        marks.insert(0, _band(time, lower, upper, colour=RED))
    if bands := noise_band(trace_of(study, one.noise_run), one.noise_window):
        time = one.end + np.array([0.25, 0.5]) * (near(one)[1] - one.end)
        level, half = one.baseline[1][-1], (bands[0].high[0] - bands[0].low[0]) / 2
        marks.append(_band(time, np.full(2, level - half), np.full(2, level + half), "h"))
    caption = f"{name}\nH = {figure(one.height)}, S/N = {figure(one.signal_to_noise)}"
    caption += f"\nArea = {figure(one.area, 4)} {area_range(one)}"
    caption += "\nRemoved" if REMOVED in one.flags else "\nNot detected" * (not one.detected)
    curves = [Curve(trace_of(study, one.run), INK)]
    return chart(caption, curves, marks, near(one), (one.start, one.end))


def noise_chart(study: Study, one: Injection, lead: str = "") -> Chart:
    trace = trace_of(study, one.noise_run)
    if not (bands := noise_band(trace, one.noise_window)):
        return chart(f"{lead}No noise could be measured", [Curve(trace, INK)], [], near(one))
    marks = [_band(*band, "h" * (band is bands[0])) for band in bands]
    start, end = float(bands[0].time[0]), float(bands[-1].time[-1])
    name = study.method.noise.convention.partition("/")[2]
    caption = f"{lead}Noise in {one.blank or 'this run'}\n{name} = {figure(one.noise)}"
    margin = (end - start) / 15
    return chart(
        caption, [Curve(trace, INK)], marks, (start - margin, end + margin), (start, start)
    )


def _baseline(time: Array, level: Array, colour: str) -> Mark:
    knots = time[0] + (time[-1] - time[0]) * (KNOTS if time.size > 2 else KNOTS[[0, -1]])
    return Mark(knots.tolist(), np.interp(knots, time, level).tolist(), colour, "baseline")


def _band(time: Array, low: Array, high: Array, label: str = "", colour: str = ORANGE) -> Mark:
    along = time.tolist()
    return Mark(along[::-1] + along, low.tolist()[::-1] + high.tolist(), colour, "polygon", label)
