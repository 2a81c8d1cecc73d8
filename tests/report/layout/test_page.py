"""The page in a real browser."""

import numpy as np
import pytest

from tests.report.awkward import NAME, SAMPLE


@pytest.fixture
def page(browser, report):
    """The open report. Any message in the console, and any request, fails the test."""
    page, address, faults = browser.new_page(), (report / "report.html").as_uri(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url == address or faults.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert faults == []


def shown(page, title, number):
    section = page.locator(".charts", has_text=title)
    section.scroll_into_view_if_needed()
    chart = section.locator(".chart").nth(number)
    chart.locator(".curve").wait_for()
    return chart


def times(chart):
    return [float(text) for text in chart.locator(".time").all_text_contents()]


def test_a_chromatogram_zooms_and_goes_back(page):
    chart = shown(page, "6. run6.cdf", 0)
    whole, box = times(chart), chart.locator("svg > rect").bounding_box()
    middle = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + box["width"] * 5 / 12, middle)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 7 / 12, middle)
    page.mouse.up()
    assert 6 in times(chart)
    assert 4.9 < min(times(chart)) < max(times(chart)) < 7.1
    chart.dblclick()
    assert times(chart) == whole


def test_the_curve_is_the_trace_and_is_marked(page, study):
    chart = shown(page, "2. run2.cdf", 0)
    points = chart.locator(".curve").get_attribute("points")
    drawn = np.array([point.split(",") for point in points.split()], float)
    assert np.corrcoef(-drawn[:, 1], study.runs[1].result.trace.signal)[0, 1] > 0.999
    peak = shown(page, "2. run2.cdf", 1)
    assert peak.locator(".baseline").count() == 1
    assert {"H", "h"} <= set(peak.locator("text").all_text_contents())


def test_names_stay_text_and_every_picture_loads(page):
    assert page.locator(".card h3").text_content() == NAME
    assert page.get_by_role("cell", name=SAMPLE).count() == 2
    assert page.locator("main i:not(.key i), .card b").count() == 0
    pictures = page.locator("img").all()
    assert len(pictures) >= 7
    for picture in pictures:
        room = picture.bounding_box()["height"]
        picture.scroll_into_view_if_needed()
        assert picture.evaluate("async image => (await image.decode(), image.naturalWidth)")
        assert picture.bounding_box()["height"] == pytest.approx(room, abs=1)
