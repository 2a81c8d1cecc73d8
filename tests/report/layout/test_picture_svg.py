import re
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from chromasn.report.layout.picture_figure import BORDER, picture_figure
from chromasn.report.layout.picture_svg import picture_svg
from chromasn.report.picture import Axis, Layer, Panel, Picture

PLAIN, LOG = Axis(), Axis(log=True)


def picture(layer, x=PLAIN, y=PLAIN):
    return Picture("", "", 200, [Panel(x, y, [layer])])


def elements(drawn, tag):
    return list(ElementTree.fromstring(picture_svg(drawn)).iterfind(f".//{{*}}{tag}"))


def path(drawn):
    (found,) = (one.get("d") for one in elements(drawn, "path") if one.get("stroke") == "red")
    return found


@pytest.mark.parametrize("axis", [PLAIN, LOG])
def test_points_stand_where_matplotlib_puts_them_and_at_their_ticks(axis):
    x, y = [1, 20, 100], [-3, 0.5, 8]
    drawn = picture(Layer("dot", x, y, "red"), axis)
    ours = np.array(re.findall(r"M([\d.]+) ([\d.]+)", path(drawn)), float)
    figure = picture_figure(drawn)
    theirs = figure.axes[0].transData.transform(np.transpose([x, y])) / figure.bbox.size
    assert (ours + BORDER) / np.add([504, 200], 2 * BORDER) == approx(
        abs(theirs - [0, 1]), abs=1e-3
    )
    ticks = {one.text: float(one.get("x")) for one in elements(drawn, "text")}
    assert [ticks["20"], ticks["100"]] == approx(ours[1:, 0], abs=0.1)


def test_a_line_breaks_at_a_gap_and_runs_off_towards_zero():
    line = Layer("line", [0, 5, np.nan, 2, 9], [0, 0, 0, 1, 1], "red")
    assert re.fullmatch(r"M-[\d. ]+L[\d. ]+M[\d. ]+L[\d. ]+", path(picture(line, LOG)))


@pytest.mark.parametrize("values", [[], [0, 0], [np.nan], [1e-14, 1e-14], [1e15, 1e15 + 1], [-1]])
@pytest.mark.parametrize("axis", [PLAIN, LOG])
def test_values_with_no_range_are_drawn(values, axis):
    svg = picture_svg(picture(Layer("dot", values, values), axis, axis))
    assert not re.search("nan|inf", svg)


def test_a_narrow_axis_has_two_ticks():
    narrow = Picture("", "", 100, [Panel(Axis(span=(4.56, 5.44)), PLAIN, [])], width=110)
    assert {"4.8", "5", "5.2"} <= {one.text for one in elements(narrow, "text")}


def test_names_stay_text():
    name = "<b>$R&D$</b>"
    drawn = picture(Layer("dot", [1], [1], label=name), Axis(f"{name}\x07"))
    assert [one.text for one in elements(drawn, "text")].count(name) == 2
