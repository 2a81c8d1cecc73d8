"""Each large excursion is a peak, or is named; and flags single peaks out."""

import numpy as np
import pytest
from pytest import approx

import chromasn
from tests.processing.traces import AREA, PATTERN, TIME, area, gaussian, tailing, white, words

NOISE = white(sd=0.02)


def run(signal, **method):
    return chromasn.process(chromasn.Trace(TIME, signal), chromasn.Method(**method))


def kinds(result):
    return [one.kind for one in result.excursions]


@pytest.mark.parametrize("sigma", [0.8, 1.3])
def test_a_peak_that_fills_the_run_is_found(sigma):
    shape = gaussian(5, 100, sigma)
    result = run(shape + NOISE)
    assert [peak.area for peak in result.peaks] == [approx(area(shape), rel=0.01)]
    assert result.excursions == ()


def test_a_gradient_under_sharp_peaks_is_named_a_swell():
    result = run(np.interp(TIME, [4.5, 8.5, 9.5], [0, 400, 0]) + gaussian(2, 30, 0.02) + NOISE)
    assert [peak.retention_time for peak in result.peaks] == [approx(2, abs=0.01)]
    (swell,) = result.excursions
    assert (swell.kind, swell.start, swell.end) == (
        "swell",
        approx(4.7, abs=0.3),
        approx(9.5, abs=0.2),
    )
    assert "Not integrated: swell at" in repr(result)


@pytest.mark.parametrize("jump", [1, -50])
def test_a_step_is_named_and_is_not_noise(jump):
    result = run(gaussian(5, 1) + jump * (TIME > 5.5) + NOISE)
    (peak,) = result.peaks
    assert peak.noise == approx(np.ptp(NOISE[abs(TIME - 5) < 1.3]), rel=0.15)
    assert result.notes == ("Not integrated: step at 5.50 min.",)


def test_the_plateau_between_two_steps_is_no_peak():
    result = run(gaussian(2, 5) + 30 * (abs(TIME - 6) < 0.3) + NOISE)
    assert (len(result.peaks), kinds(result)) == (1, ["step", "step"])


def test_a_deeply_clipped_peak_is_no_plateau():
    result = run(np.minimum(gaussian(5, 3e4, 0.06), 1000) + NOISE)
    assert (len(result.peaks), kinds(result)) == (1, [])


def test_the_overshoot_of_a_step_is_no_peak():
    result = run(gaussian(2) + (TIME > 6) + gaussian(6.004, 1.8, 0.003) + NOISE / 5)
    assert (len(result.peaks), kinds(result)) == (1, ["step"])


@pytest.mark.parametrize("height", [0.6, 12])
def test_a_peak_after_a_dip_does_not_take_its_floor(height):
    result = run(gaussian(2.7, height) - tailing(2.2, 1, 0.05, 1.2) + NOISE / 40)
    assert [peak.area for peak in result.peaks] == [approx(height / 100 * AREA, rel=0.02)]
    assert kinds(result) == ["dip"]


def test_a_ragged_dip_holds_no_peaks():
    dip = gaussian(5, 2e4, 0.03) + gaussian(5.1, 2.2e4, 0.04) + tailing(5.2, 4e4, 0.04, 1)
    result = run(gaussian(2, 1000) - dip * (1 + 0.04 * np.sin(150 * TIME)) + white())
    assert (len(result.peaks), kinds(result)) == (1, ["dip"])


def test_a_peak_in_a_wide_hollow_is_not_bridged_over():
    result = run(gaussian(5, 7, 0.03) - gaussian(5.05, 7, 0.2) + NOISE)
    assert any(peak.retention_time == approx(5, abs=0.01) for peak in result.peaks)


def test_a_bent_baseline_is_said_once_and_flags_only_the_peak_that_is_near_a_limit():
    signal = sum(gaussian(at) for at in (2, 4, 6)) + gaussian(8, 1.5) + PATTERN
    blank = chromasn.Trace(TIME, PATTERN + (TIME - 5) ** 2 / 4)
    result = chromasn.process(chromasn.Trace(TIME, signal), blank=blank)
    assert ["curved-baseline" in peak.flags for peak in result.peaks] == [False] * 3 + [True]
    assert sum("baseline bends" in note for note in result.notes) == 1


@pytest.mark.parametrize(("height", "flagged"), [(0.4, True), (40, False)])
def test_a_short_window_is_flagged_only_near_a_limit(height, flagged):
    blank = chromasn.Trace(TIME[2700:3300], PATTERN[:600])
    (peak,) = chromasn.process(
        chromasn.Trace(TIME, gaussian(5, height) + PATTERN), blank=blank
    ).peaks
    assert ("short-noise-window" in words(peak)) == flagged


def test_area_percent_is_of_the_reported_peaks():
    signal = gaussian(2, 60) + gaussian(5, 30) + gaussian(8, 10) + NOISE
    assert [peak.area_percent for peak in run(signal).peaks] == approx([60, 30, 10], rel=0.002)
    some = run(signal, integration={"start": 3}).peaks
    assert [peak.area_percent for peak in some] == approx([75, 25], rel=0.002)
