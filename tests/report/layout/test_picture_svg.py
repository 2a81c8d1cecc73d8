from xml.etree import ElementTree

import pytest

from chromasn.report.layout.picture_svg import picture_svg
from chromasn.report.limit_plots.frame import canvas, finish
from chromasn.report.style import literal


def texts(figure):
    found = ElementTree.fromstring(picture_svg(figure)).findall(".//{*}text")
    return {text.text: text for text in found}


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_each_number_stands_where_matplotlib_puts_its_value(scale):
    figure = canvas(3)
    axes = figure.add_subplot(xscale=scale, xlim=(1, 100), ylim=(-0.2, -0.8))
    finish(axes, literal("<b> in $ & $"))
    found, to_points = texts(figure), 72 / figure.dpi
    x, y = axes.transData.transform((20, -0.6)) * to_points
    assert float(found["20"].get("x")) == pytest.approx(x, abs=0.01)
    assert float(found["−0.6"].get("y")) == pytest.approx(3 * 72 - y + 3, abs=0.5)
    assert "<b> in $ & $" in found
    assert "0" not in found
    assert axes.xaxis.get_visible()


def test_an_axis_with_a_multiplier_keeps_it():
    figure = canvas(3)
    finish(figure.add_subplot(ylim=(0, 3e9)))
    assert "1e9" in texts(figure)
