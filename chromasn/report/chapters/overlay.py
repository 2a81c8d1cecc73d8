"""One injection of each level, laid over one another."""

from __future__ import annotations

from itertools import cycle

import numpy as np

from chromasn.report.chapters.chart_ranges import chart, near, trace_of
from chromasn.report.chapters.wording import stated
from chromasn.report.document import Charts, Curve
from chromasn.report.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from chromasn.study.measuring.results import Injection
from chromasn.study.results import Analyte, Study

LOW_LEVELS = 3
COLOURS = BLUE, ORANGE, GREEN, RED, "#7b4fb3", "#0f9aa8", "#8c5a2b", "#c94f9b", "#8a8a00", INK


def levels_overlaid(study: Study, analyte: Analyte) -> Charts:
    first: dict[float, Injection] = {}
    for one in analyte.injections:
        if one.role in ("blank", "standard") and one.amount is not None and not one.excluded:
            first.setdefault(one.amount, one)
    levels = sorted(first)
    palette = cycle(COLOURS)
    colours = [next(palette) if level else GREY for level in levels]
    curves = [
        Curve(trace_of(study, first[level].run), colour, float(np.mean(first[level].baseline[1])))
        for level, colour in zip(levels, colours, strict=True)
    ]
    edges = [edge for one in first.values() for edge in near(one)]
    times, low = (min(edges), max(edges)), curves[: LOW_LEVELS + (0 in first)]
    peak = min(one.start for one in first.values()), max(one.end for one in first.values())
    charts = [chart("All levels", curves, [], times, peak)]
    if len(low) < len(curves):
        charts.append(chart("The lowest levels", low, [], times, peak))
    names = [stated(level, analyte.unit) if level else "blank" for level in levels]
    note = "The first injection of each level, moved up or down so that its baseline is at zero."
    key = list(zip(names, colours, strict=True))
    return Charts("The levels overlaid", note, charts, len(charts), tall=True, key=key)
