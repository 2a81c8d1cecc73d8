"""The report as a PDF, set by Typst. The text reaches it as data, never as markup."""

from __future__ import annotations

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np

from chromasn.report.document import Block, Charts, Document, Picture, Table
from chromasn.report.fonts import extra_fonts, own_folder
from chromasn.report.layout.chart_svg import chart_svg

TEXT_WIDTH = 504  # points, between the margins that report.typ sets
CHART_HEIGHT, TALL_CHART_HEIGHT = 88, 180
TYPE, SMALL_TYPE, MANY_COLUMNS = 7, 6.3, 7  # a table's type, and that of a wide one
LETTER = 0.59  # the mean width of a character, as a share of the type's size
PADDING, LONG_WORD = 2.5, 24  # characters between cells, and in a word that report.typ may break


def to_pdf(document: Document) -> bytes:
    import typst

    content = vars(document) | {"blocks": [_data(block) for block in document.blocks]}
    text = json.dumps(content, ensure_ascii=False).encode(errors="replace").decode()
    template = files("chromasn.report.layout").joinpath("templates", "report.typ").read_bytes()
    # Not all the computer's fonts: listing them takes time, and they would change the look.
    folders = [own_folder(), *{Path(file).parent for file in extra_fonts(text)}]
    fonts = typst.Fonts(
        include_system_fonts=False, include_embedded_fonts=False, font_paths=folders
    )
    return typst.compile(template, font_paths=fonts, sys_inputs={"document": text})


def _data(block: Block) -> dict[str, Any]:
    data = vars(block) | {"kind": type(block).__name__}
    if isinstance(block, Table):
        size = SMALL_TYPE if len(block.headings) > MANY_COLUMNS else TYPE
        widths = _widths(block, TEXT_WIDTH / (LETTER * size))
        data |= {"sides": block.sides, "size": size, "widths": widths}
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


def _widths(table: Table, line: float) -> list[float]:
    """Each column's share of the page. Numbers keep to one line; prose wraps in what is left."""
    least, wanted = [], []
    for side, heading, *cells in zip(table.sides, table.headings, *table.rows, strict=True):
        pieces = cells if side == ">" else " ".join(cells).split()
        longest = max(map(len, [*pieces, *heading.split()]), default=0)
        least.append(min(longest, LONG_WORD) + PADDING)
        wanted.append(max(map(len, cells)) + PADDING)
    lacking = np.maximum(np.subtract(wanted, least), 0)
    share = np.clip((line - sum(least)) / max(lacking.sum(), 1), 0, 1)
    return [float(width) for width in least + share * lacking]
