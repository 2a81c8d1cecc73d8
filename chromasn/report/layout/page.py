"""The report as one HTML file that needs no network. All text enters through `_fill`."""

from __future__ import annotations

import base64
import json
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from string import Template

from chromasn.report import document as blocks
from chromasn.report.layout.page_data import drawing_data
from chromasn.report.layout.picture_svg import picture_svg
from chromasn.report.picture import Picture

TEMPLATES = Path(__file__).with_name("templates")
LONG_CONTENTS = 30  # headings; more unfold one chapter at a time


def to_html(document: blocks.Document) -> str:
    body, contents, chapter = [], [], ""
    for number, block in enumerate(document.blocks, 1):
        if isinstance(block, blocks.Heading):
            chapter = block.text if block.level == 1 else chapter
            link = _fill('<a href="#part-{}">{}</a>', number, block.text)
            contents.append("</div><div>" * (block.level == 1) + link)
            body.append(_heading(block, number, chapter))
        else:
            body += _markup(block)
    grids = [block for block in document.blocks if isinstance(block, blocks.Charts)]
    data = drawing_data([chart for grid in grids for chart in grid.charts])
    page, style, script = (
        (TEMPLATES / f"report.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
    )
    return Template(page).substitute(
        {name: escape(getattr(document, name)) for name in ("title", "subtitle", "footer")},
        folded="folded" * (len(contents) > LONG_CONTENTS),
        contents="\n".join(contents),
        body="\n".join(body),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        style=style,
        script=script,
    )


def _fill(markup: str, *values: object) -> str:
    return markup.format(*[escape(str(value)) for value in values])


def _each(markup: str, rows: Iterable[Iterable[object]]) -> str:
    return "".join(_fill(markup, *row) for row in rows)


def _heading(block: blocks.Heading, number: int, chapter: str) -> str:
    markup = '<h2 id="part-{}" class="{}">{}</h2>'
    if block.level > 1:
        markup = '<h3 id="part-{}" class="{}">{} <small>{}</small></h3>'
    return _fill(markup, number, "new-page" * block.new_page, block.text, chapter)


def _caption(block: blocks.Table | blocks.Charts | Picture) -> str:
    markup = "<h4>{0}</h4>" * bool(block.title) + '<p class="note">{1}</p>' * bool(block.note)
    return _fill(markup, block.title, block.note)


def _markup(block: blocks.Block) -> Iterator[str]:
    match block:
        case blocks.Paragraph(text, title, tone, hint):
            yield _fill('<p class="{}"><b>{}</b> {}</p>', tone, title, text)
            yield _fill('<p class="hint">{}</p>' * bool(hint), hint)
        case blocks.Remarks(remarks):
            yield _each('<p class="remark {2}"><b>{0}</b> <span>{1}</span></p>\n', remarks)
        case blocks.Quote(title, text):
            button = '<button type="button" class="copy">Copy</button>'
            yield _fill("<aside><header><b>{}</b>" + button + "</header><p>{}</p>", title, text)
            yield "</aside>"
        case blocks.Card(title, subtitle, verdict, tone, facts):
            yield '<section class="card"><header>'
            yield _fill("<div><h3>{}</h3><small>{}</small></div>", title, subtitle)
            yield _fill('<strong class="verdict {}">{}</strong></header><dl>', tone, verdict)
            yield _each("<div><dt>{}</dt><dd><strong>{}</strong><small>{}</small></div>", facts)
            yield "</dl></section>"
        case blocks.Table():
            yield from _table(block)
        case Picture():
            svg = base64.b64encode(picture_svg(block).encode(errors="replace")).decode()
            image = '<img alt="{}" loading="lazy" style="aspect-ratio: {} / {}"'
            yield f"<figure>{_caption(block)}{_fill(image, block.title, block.width, block.height)}"
            yield f'src="data:image/svg+xml;base64,{svg}"></figure>'
        case blocks.Listing(title, text):
            yield _fill("<h4>{}</h4><pre>{}</pre>", title, text)
        case blocks.Signatures(headings, lines):
            yield _fill('<table class="signatures"><tr><td>' + "<th>{}" * len(headings), *headings)
            yield _each("<tr><th>{}" + "<td>" * len(headings), zip(lines)) + "</table>"
        case blocks.Charts():
            yield from _charts(block)


def _table(table: blocks.Table) -> Iterator[str]:
    cells = "".join("<td>{}" if side == "<" else "<td class=number>{}" for side in table.sides)
    yield f'{_caption(table)}<div class="table" style="--rows: {len(table.rows) + 1}"><table>'
    yield _fill(f"<thead><tr>{cells.replace('<td', '<th')}<tbody>", *table.headings)
    for number, row in enumerate(table.rows):
        yield _fill(f'<tr class="{table.tones.get(number, "")}">{cells}', *row)
    yield "</table></div>"


def _charts(grid: blocks.Charts) -> Iterator[str]:
    yield f'<section class="charts{" tall" * grid.tall}">{_caption(grid)}'
    yield f'<div class="grid" style="--columns: {grid.columns}">'
    one = '<figure style="--span: {}"><div class="chart"></div><figcaption>{}</figcaption></figure>'
    yield _each(one, ((chart.columns, chart.caption) for chart in grid.charts))
    key = _each('<span><i style="background: {1}"></i>{0}</span> ', grid.key)
    yield "</div>" + f'<p class="key">{key}</p>' * bool(key) + "</section>"
