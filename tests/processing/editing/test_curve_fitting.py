import numpy as np
import pytest
from pytest import approx

from chromasn.processing.editing.emg import emg
from tests.processing.editing.runs import area, near, run, tailing
from tests.processing.traces import TIME, gaussian, words

FIT = {"fit": "emg", "least_height": 1}


@pytest.mark.parametrize("tau", [0.3, 0.01, -0.1])
def test_the_curve_is_scipys(tau):
    assert emg(TIME, 10, 5 + tau, 0.05, tau) == approx(tailing(5, 600, 0.05, tau), abs=1e-9)


def test_the_curve_is_a_gaussian_where_it_does_not_tail():
    assert emg(TIME, area() / 60, 5, 0.05, 0) == approx(gaussian(5), abs=1e-5)


@pytest.mark.parametrize("tau", [0.06, -0.06])
@pytest.mark.parametrize("gain", [1, 1e-6])
def test_a_fit_finds_the_true_areas_of_fused_peaks(tau, gain):
    signal = tailing(5, 900, 0.04, tau) + tailing(5 + 3.3 * tau, 300, 0.04, tau) + 0.2 * TIME
    peaks = run(gain * signal, gain * 0.05, integration={**FIT, "least_height": gain}).peaks
    assert sorted(peak.area / gain for peak in peaks) == approx([300, 900], rel=0.005)
    assert all("fitted" in words(peak) for peak in peaks)


def test_a_fitted_peak_has_the_width_that_the_valley_hid():
    peak = near(run(gaussian(5) + gaussian(5.16, 40), integration=FIT), 5.16)
    assert (peak.height, peak.width_half) == approx((40, 2.3548 * 0.05), rel=0.01)


def test_the_area_sd_of_a_fit_is_its_scatter():
    signal = tailing(5, 90, 0.04, 0.04) + tailing(5.2, 50, 0.04, 0.04)
    peaks = [near(run(signal, seed=seed, integration=FIT), 5.22) for seed in range(30)]
    scatter = np.quantile([abs(peak.area - 50) for peak in peaks], 0.68)
    assert np.mean([p.area_sd for p in peaks]) == approx(scatter, rel=0.4)


def test_a_fit_that_cannot_be_sound_leaves_the_drop_line_and_says_so():
    signal = np.minimum(gaussian(5) + gaussian(5.22, 40), 70)
    fitted, dropped = near(run(signal, integration=FIT), 5.22), near(run(signal), 5.22)
    assert "not-fitted" in words(fitted)
    assert fitted.area == dropped.area


def test_lone_and_manual_peaks_are_not_fitted():
    signal = gaussian(2) + gaussian(5) + gaussian(5.2)
    peaks = run(signal, integration=FIT, splits=[{"time": 5.1}]).peaks
    assert ["fitted" in words(peak) for peak in peaks] == [False] * 3
