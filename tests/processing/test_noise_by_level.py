"""Noise that grows with the signal, changes along the run, is held, or is absent."""

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage

from tests.processing.traces import (
    AREA,
    TIME,
    area,
    filtered,
    gaussian,
    peaks,
    tailing,
    white,
    words,
)


def counts(clean, seed=0, spray=0.06):
    rng = np.random.default_rng(seed)
    return rng.poisson(clean * np.exp(rng.normal(0, spray, clean.size))).astype(float)


@pytest.mark.parametrize("floor", [0, 0.3, 100])
def test_a_peak_of_ion_counts_is_one_peak(floor):
    shape = tailing(5, 2e4, 0.04, 0.5)
    (peak,) = peaks(counts(shape + floor))
    assert peak.area == approx(area(shape), rel=0.02)


def test_a_baseline_of_zeros_gives_no_signal_to_noise_and_says_why():
    (peak,) = peaks(counts(gaussian(5, 1e4)))
    assert (peak.signal_to_noise, peak.flags) == (None, ("no-noise",))


def test_the_area_sd_of_counts_holds_the_noise_on_the_peak():
    time = TIME[2400:3600:3]
    found = [peaks(counts(gaussian(5, 1e4, time=time) + 20, seed), time)[0] for seed in range(40)]
    scatter = np.std([peak.area for peak in found])
    assert np.mean([peak.area_sd for peak in found]) == approx(scatter, rel=0.35)


def test_a_noisy_top_is_not_clipped():
    time = TIME[2700:3300:3]
    for seed in range(40):
        (peak,) = peaks(counts(gaussian(5, 1000, 0.04, time) + 2, seed, 0.04), time)
        assert "clipped" not in peak.flags


def test_smoothed_counts_do_not_split_a_top():
    time = TIME[2400:3600:5]
    shape = gaussian(5, 1e5, 0.06, time)
    for seed in range(12):
        (peak,) = peaks(ndimage.gaussian_filter1d(counts(shape, seed, 0.08), 0.8), time)
        assert peak.area == approx(1200 * AREA, rel=0.06)


def test_a_flame_that_flickers_on_a_peak_does_not_split_it():
    shape = gaussian(5, 1, 0.025)
    (peak,) = peaks(shape * (1 + 0.05 * np.sin(TIME * 470)) + white(sd=0.003))
    assert peak.area == approx(area(shape), rel=0.01)


def test_the_noise_on_a_slow_tail_does_not_end_it():
    time, shape = TIME[::15], gaussian(3, 1e4) + tailing(3, 1500, 0.05, 6)
    for seed in range(10):
        found = max(peaks(counts(shape[::15], seed, 0.08), time), key=lambda peak: peak.area)
        assert found.area == approx(area(shape), rel=0.09)


def test_noise_that_grows_along_the_run_makes_no_peaks_and_hides_none():
    early, late = peaks(gaussian(1, 12) + gaussian(9, 400) + white() * 20 ** (TIME / 10))
    assert (early.area, late.area) == approx((0.12 * AREA, 4 * AREA), rel=0.1)
    assert late.area_sd > 3 * early.area_sd


def test_noise_that_jumps_makes_no_peaks():
    signals = (gaussian(2, 50) + white(seed) * np.where(TIME > 6, 15, 1) for seed in range(20))
    assert sum(len(peaks(signal)) for signal in signals) <= 21


@pytest.mark.parametrize("hold", [2.5, 7, 20])
def test_readings_that_are_recorded_several_times(hold):
    index = (np.arange(TIME.size) // hold * hold).astype(int)
    (peak,) = peaks((gaussian(5, 300, 0.1) + white(sd=0.02))[index])
    assert peak.area == approx(6 * AREA, rel=0.01)


@pytest.mark.parametrize("points", [12, 20, 40])
@pytest.mark.parametrize("floor", [0, 5])
def test_a_scheduled_window_of_a_few_points(points, floor):
    time = np.linspace(4.7, 5.35, points)
    (peak,) = peaks(10 * gaussian(time=time) + counts(np.full(points, floor)), time)
    assert peak.area == approx(10 * AREA, rel=0.03)
    assert np.ptp(peak.area_range) < 0.2 * peak.area
    assert "cut-off" not in words(peak)


def test_a_noisy_peak_that_fills_its_window_and_is_cut_off():
    part = slice(2900, 3320, 5)
    shape = tailing(5, 1e4, 0.06, 3)
    (peak,) = peaks(counts(shape[part]), TIME[part])
    assert peak.area == approx(area(shape[2900:3316]), rel=0.08)
    assert "cut-off" in peak.flags


def test_filtered_noise_that_jumps_makes_few_peaks():
    signals = (gaussian(2, 200) + filtered(seed) * np.where(TIME > 7, 10, 1) for seed in range(20))
    assert sum(len(peaks(signal)) for signal in signals) <= 23


def test_a_tall_peaks_noise_seldom_hides_a_small_isomer():
    time, found = np.arange(90) / 100, 0
    shape = gaussian(0.4, 3000, 0.015, time) + gaussian(0.456, 660, 0.015, time)
    for seed in range(40):
        rng = np.random.default_rng(seed)
        found += len(peaks(rng.poisson(shape * rng.normal(1, 0.03, time.size)), time)) == 2
    assert found > 20
