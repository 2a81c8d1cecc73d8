"""The report as one HTML file that needs no network."""

from __future__ import annotations

import base64
import zlib
from collections import defaultdict
from html import escape
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from chromasn.report.document import Chart, Charts, Document, Table
from chromasn.report.layout.envelope import envelope
from chromasn.report.layout.picture_svg import picture_svg
from chromasn.report.picture import Picture, Span
from chromasn.trace import Array, Trace

PAGE_POINTS = 1_500_000  # about 5 MB; beyond it, traces keep only their envelope
LEAST_POINTS = 4500  # of a whole trace, however many there are
CLOSE_UP_POINTS = 1000  # more in each stretch that a chart opens on
LEVELS_IN_A_STEP = 16  # rounding to this part of a typical step between points cannot be seen
MOST_LEVELS = 2**30  # so that any step fits 32 bits

TEMPLATES = Environment(
    loader=PackageLoader("chromasn.report.layout"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":")}


def to_html(document: Document) -> str:
    grids = [block for block in document.blocks if isinstance(block, Charts)]
    data = _drawing_data([chart for grid in grids for chart in grid.charts])
    template = TEMPLATES.get_template("report.html")
    return template.render(document=document, data=data, address=_address, body=_body)


def _address(picture: Picture) -> Markup:
    svg = picture_svg(picture).encode(errors="replace")
    return Markup(f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}")


def _body(table: Table) -> Markup:
    """A table's rows. A template would take seconds over those of fifty analytes."""
    cells = "".join("<td>{}" if side == "<" else "<td class=number>{}" for side in table.sides)
    lines = (
        f'<tr class="{table.tones.get(number, "")}">' + cells.format(*map(escape, row))
        for number, row in enumerate(table.rows)
    )
    return Markup("\n".join(lines))


def _drawing_data(charts: list[Chart]) -> dict[str, Any]:
    """What report.js draws from. A trace is stored once, however many charts show it."""
    views: dict[Trace, set[Span]] = defaultdict(set)
    for chart in charts:
        for curve in chart.curves:
            views[curve.trace].add(chart.times)
    numbers = {trace: number for number, trace in enumerate(views)}
    share = max(PAGE_POINTS // len(views), LEAST_POINTS) if views else 0
    return {
        "traces": [_packed_trace(trace, spans, share) for trace, spans in views.items()],
        "charts": [
            {
                "curves": [(numbers[trace], *style) for trace, *style in chart.curves],
                "marks": [(_short(x), _short(y), *style) for x, y, *style in chart.marks],
                "view": _short(np.array([*chart.times, *chart.signals])),
                "units": (chart.time_unit, chart.signal_unit),
            }
            for chart in charts
        ],
    }


def _packed_trace(trace: Trace, views: set[Span], most: int) -> list[tuple[float, float, str]]:
    kept = np.zeros(trace.time.size, bool)
    kept[envelope(trace, (-np.inf, np.inf), most)] = True
    for times in views:
        kept[envelope(trace, times, CLOSE_UP_POINTS)] = True
    return [_packed(values[kept], _resolution(values)) for values in (trace.time, trace.signal)]


def _resolution(values: Array) -> float:
    steps = abs(np.diff(values))
    if not steps.any():
        return 1
    typical = np.median(steps[steps > 0])
    return float(max(typical / LEVELS_IN_A_STEP, np.ptp(values) / MOST_LEVELS))


def _packed(values: Array, resolution: float) -> tuple[float, float, str]:
    """The first value, the resolution, and the compressed steps from each value to the next."""
    steps = np.diff(np.rint((values - values[0]) / resolution), prepend=0).astype("<i4")
    squeezed = zlib.compress(steps.tobytes(), level=3)
    return float(values[0]), resolution, base64.b64encode(squeezed).decode()


def _short(values: Any) -> list[float]:
    return [float(f"{value:.10g}") for value in values]
