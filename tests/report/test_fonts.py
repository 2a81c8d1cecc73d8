import io
import warnings

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from chromasn.errors import OutputWarning
from chromasn.report import fonts
from chromasn.report.document import Document, Paragraph
from chromasn.report.layout.pdf import start_pdf
from chromasn.report.style import new_figure

NAME = "標準"


@pytest.fixture
def font(tmp_path):
    """A font that has just the name's two characters, as triangles."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0)), pen.lineTo((500, 900)), pen.lineTo((900, 0)), pen.closePath()
    builder, glyphs = FontBuilder(1000), [".notdef", "triangle"]
    builder.setupGlyphOrder(glyphs)
    builder.setupCharacterMap(dict.fromkeys(map(ord, NAME), "triangle"))
    builder.setupGlyf(dict.fromkeys(glyphs, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=900, descent=-100)
    builder.setupNameTable(
        {"familyName": "Triangles", "styleName": "Regular", "psName": "Triangles"}
    )
    builder.setupOS2(), builder.setupPost()
    builder.save(path := str(tmp_path / "triangles.ttf"))
    return path


def test_a_picture_takes_an_installed_font(font, monkeypatch):
    monkeypatch.setattr(fonts, "_installed", lambda: ["unreadable.ttf", font])
    figure = new_figure(2, 1)
    figure.suptitle(f"{NAME} 5 µg")
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # matplotlib warns of each box
        fonts.supply_fonts(figure)
        figure.savefig(io.BytesIO(), format="png")


def test_the_characters_that_are_never_looked_up_are_in_the_font():
    sure = {
        code for code in range(0x3000) if fonts.SURE.match(chr(code)) and chr(code).isprintable()
    }
    assert sure <= fonts._characters(str(fonts.own_folder() / "DejaVuSans.ttf"))


def test_a_pdf_takes_an_installed_font_or_warns(font, monkeypatch):
    pytest.importorskip("typst", reason="the pdf extra is not installed")
    document = Document("Title", "", "", [Paragraph(f"{NAME} 5 µg")])
    monkeypatch.setattr(fonts, "_installed", lambda: [font])
    assert b"Triangles" in start_pdf(document).result()
    monkeypatch.setattr(fonts, "_installed", list)
    with pytest.warns(OutputWarning, match="No font on this computer has 標 準"):
        start_pdf(document).result()
