"""The report as a PDF, set by Typst. The text reaches it as data, never as markup."""

from __future__ import annotations

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from chromasn.report.document import Block, Charts, Document, Picture, Table
from chromasn.report.layout.chart_svg import chart_svg

TEXT_WIDTH = 504  # points, between the margins that report.typ sets
CHART_HEIGHT, TALL_CHART_HEIGHT = 88, 180
LINE, PADDING, LONG_WORD = 118, 3, 24  # characters: across a table, between cells, and unbroken


def to_pdf(document: Document) -> bytes:
    import matplotlib
    import typst

    content = vars(document) | {"blocks": [_data(block) for block in document.blocks]}
    text = json.dumps(content, ensure_ascii=False).encode(errors="replace").decode()
    template = files("chromasn.report.layout").joinpath("templates", "report.typ").read_bytes()
    # The plots' own font, which every installation therefore has.
    fonts = typst.Fonts(font_paths=[Path(matplotlib.get_data_path(), "fonts", "ttf")])
    return typst.compile(template, font_paths=fonts, sys_inputs={"document": text})


def _data(block: Block) -> dict[str, Any]:
    data = vars(block) | {"kind": type(block).__name__}
    if isinstance(block, Table):
        data |= {"sides": block.sides, "widths": _widths(block)}
    elif isinstance(block, Picture):
        data |= {"figure": None, "svg": block.svg}
    elif isinstance(block, Charts):
        width = TEXT_WIDTH / block.columns
        height = TALL_CHART_HEIGHT if block.tall else CHART_HEIGHT
        data["charts"] = [
            (chart.caption, chart.columns, chart_svg(chart, width * chart.columns, height))
            for chart in block.charts
        ]
    return data


def _widths(table: Table) -> list[float]:
    """Each column's share of the page. Numbers keep to one line; prose wraps in what is left."""
    least, wanted = [], []
    for side, heading, *cells in zip(table.sides, table.headings, *table.rows, strict=True):
        pieces = cells if side == ">" else " ".join(cells).split()
        longest = max(map(len, [*pieces, *heading.split()]), default=0)
        least.append(min(longest, LONG_WORD) + PADDING)
        wanted.append(max(map(len, cells)) + PADDING)
    lacking = np.maximum(np.subtract(wanted, least), 0)
    share = np.clip((LINE - sum(least)) / max(lacking.sum(), 1), 0, 1)
    return [float(width) for width in least + share * lacking]
