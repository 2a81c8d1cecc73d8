import numpy as np
import pytest

import chromasn
from chromasn.report.peak_plots import picture_bytes
from tests.processing.editing.runs import near, run, trace
from tests.processing.traces import PATTERN, gaussian


def texts(axes):
    return [axes.get_title("left"), *(text.get_text() for text in axes.texts)]


def arrow(axes):
    (mark,) = (text for text in axes.texts if text.arrow_patch)
    return mark.xyann[1], mark.xy[1]


def test_a_peaks_picture_shows_its_height_and_the_blanks_band():
    blank = trace(2 * PATTERN, sd=0, metadata={"file": "runs/blank.cdf"})
    result = chromasn.process(trace(gaussian(5, 10) + 3 + PATTERN, sd=0), blank=blank)
    peak = near(result, 5)
    above, below = result.plot(peak).axes
    assert arrow(above) == pytest.approx((3, 13), abs=0.1)
    assert np.diff(arrow(below)) == pytest.approx(peak.noise) == pytest.approx(0.2, rel=0.02)
    assert texts(above)[0].startswith("S/N = 2H/h = 2 × ")
    assert "the blank blank.cdf" in texts(below)[0]
    (baseline,) = (line for line in above.lines if line.get_label() == "Baseline and limits")
    assert baseline.get_xdata()[[0, -1]] == pytest.approx([peak.start, peak.end])


def test_the_band_is_the_noise_that_the_ratio_divides_by():
    for seed in range(5):
        result = run(gaussian(5) + gaussian(5.9), seed=seed)
        peak = near(result, 5)
        assert np.diff(arrow(result.plot(peak).axes[1])) == pytest.approx(peak.noise)


def test_a_peak_with_no_noise_says_why():
    result = run(gaussian(5), sd=0)
    (axes,) = result.plot(result.peaks[0]).axes
    assert "No S/N" in texts(axes)[0]
    assert "no-noise" in texts(axes)[0]


def test_the_run_shows_small_peaks_enlarged_and_names_as_text():
    name = r"$\bad{ 試料$"
    result = run(
        gaussian(2) + gaussian(2.2) + gaussian(5, 1) - gaussian(7, 20),
        analytes=[{"name": name, "retention_time": 5}],
        events=[{"type": "negative-peaks"}],
        integration={"fit": "emg"},
    )
    picture = result.plot()
    assert picture.axes[1].get_ylim()[1] < 10
    assert any("試料" in text for text in texts(picture.axes[0]))
    assert picture._repr_png_().startswith(b"\x89PNG")
    assert b"<svg" in picture_bytes(result.plot(name), "svg")


def test_an_empty_run_is_drawn_and_an_unknown_peak_is_refused():
    result = run(np.ones(1), sd=0)
    assert len(result.plot().axes) == 1
    with pytest.raises(chromasn.InputError, match="no such peak"):
        result.plot("Caffeine")


def test_a_volume_is_not_called_minutes():
    result = chromasn.process(trace(gaussian(5, 10), metadata={"x_unit": "mL"}))
    picture = result.plot(near(result, 5))
    above, below = picture.axes
    assert above.get_xlabel() == result.plot().axes[-1].get_xlabel() == "Volume (mL)"
    assert picture.get_suptitle().endswith(" mL")
    assert "signal·mL/60 (" in texts(above)[0]
    assert "min" not in texts(below)[0]
