"""The report as a PDF, set by Typst. The text reaches it as data, never as markup."""

from __future__ import annotations

import json
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from chromasn.report.document import Block, Charts, Document, Table
from chromasn.report.fonts import extra_fonts, own_folder
from chromasn.report.layout.chart_picture import chart_picture
from chromasn.report.layout.picture_svg import picture_svg
from chromasn.report.picture import WIDTH, Picture

TEMPLATE = Path(__file__).with_name("templates") / "report.typ"
CHART_HEIGHT, TALL_CHART_HEIGHT = 110, 150
TYPE, SMALL_TYPE, MANY_COLUMNS = 7, 6.3, 7  # a table's type, and that of a wide one
LETTER = 0.59  # the mean width of a character, as a share of the type's size
PADDING, LONG_WORD = 2.5, 24  # characters between cells, and in a word that report.typ may break
UNBROKEN = re.compile(rf"(?<!\S)\S{{{LONG_WORD + 1}}}")


def start_pdf(document: Document) -> Future[bytes]:
    """Typst leaves Python free while it works. Ctrl-C does not wait for it."""
    job, done = _job(document), Future[bytes]()

    def work() -> None:
        try:
            done.set_result(job())
        except BaseException as error:
            done.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return done


def _job(document: Document) -> Callable[[], bytes]:
    import typst

    content = vars(document) | {"blocks": [_data(block) for block in document.blocks]}
    text = json.dumps(content, ensure_ascii=False).encode(errors="replace").decode()
    # Not all the computer's fonts: listing them takes time, and they would change the look.
    folders = [own_folder(), *{Path(file).parent for file in extra_fonts(text)}]
    fonts = typst.Fonts(
        include_system_fonts=False, include_embedded_fonts=False, font_paths=folders
    )
    template = TEMPLATE.read_bytes()
    return lambda: typst.compile(template, font_paths=fonts, sys_inputs={"document": text})


def _data(block: Block) -> dict[str, Any]:
    data, drawings = dict(vars(block)), {}
    if isinstance(block, Table):
        size = SMALL_TYPE if len(block.headings) > MANY_COLUMNS else TYPE
        widths = _widths(block, WIDTH / (LETTER * size))
        data |= {"sides": block.sides, "size": size, "widths": widths}
    elif isinstance(block, Picture):
        data["panels"], drawings["svg"] = None, [picture_svg(block)]
    elif isinstance(block, Charts):
        width, height = WIDTH / block.columns, TALL_CHART_HEIGHT if block.tall else CHART_HEIGHT
        data["charts"] = [(chart.caption, chart.columns) for chart in block.charts]
        pictures = (chart_picture(chart, width * chart.columns, height) for chart in block.charts)
        drawings["svg"] = list(map(picture_svg, pictures))
    unbroken = bool(UNBROKEN.search(json.dumps(data, ensure_ascii=False, separators=(" ", " "))))
    return data | drawings | {"kind": type(block).__name__, "unbroken": unbroken}


def _widths(table: Table, line: float) -> list[float]:
    """Each column's share of the page. Numbers keep to one line; prose wraps in what is left."""
    least, lacking = [], []
    for side, heading, *cells in zip(table.sides, table.headings, *table.rows, strict=True):
        pieces = cells if side == ">" else " ".join(cells).split()
        longest = max(map(len, [*pieces, *heading.split()]), default=0)
        least.append(min(longest, LONG_WORD) + PADDING)
        lacking.append(min(max(max(map(len, cells)) + PADDING - least[-1], 0), line))
    share = min(max((line - sum(least)) / max(sum(lacking), 1), 0), 1)
    return [width + share * more for width, more in zip(least, lacking, strict=True)]
