"""Peaks of ion counts through an unsteady spray, in the short windows of LC-MS/MS."""

import numpy as np
import pytest
from pytest import approx
from scipy.ndimage import gaussian_filter1d

from tests.processing.traces import AREA, TIME, gaussian, peaks, white

WINDOW = 3 + np.arange(160) / 100
CLEAN = gaussian(3.7, 2e4, 0.07, WINDOW)
TRUE = 2e4 * 0.07 * 60 * np.sqrt(2 * np.pi)


def sprayed(seed, scatter, smoothing=0.1, clean=CLEAN):
    rng = np.random.default_rng(seed)
    counts = rng.poisson((clean + 3) * np.exp(rng.normal(-(scatter**2) / 2, scatter, clean.size)))
    return gaussian_filter1d(counts.astype(float), smoothing)


@pytest.mark.parametrize("smoothing", [0.1, 1.2])
def test_a_ragged_peak_is_one_peak(smoothing):
    found = [peaks(sprayed(seed, 0.2, smoothing), WINDOW) for seed in range(40)]
    large = [[peak.area for peak in one if peak.area > 0.02 * TRUE] for one in found]
    assert sum(areas == approx([TRUE], rel=0.13) for areas in large) >= 37


@pytest.mark.parametrize(("scatter", "smoothing"), [(0.12, 0.1), (0.05, 1.0)])
def test_the_range_allows_for_the_spray(scatter, smoothing):
    found = (peaks(sprayed(seed, scatter, smoothing), WINDOW) for seed in range(50))
    ranges = [max(one, key=lambda peak: peak.area).area_range for one in found]
    assert sum(low < TRUE < high for low, high in ranges) >= 44


def test_a_dropout_does_not_split_a_peak():
    dropout = CLEAN * np.where(np.arange(160) == 71, 0.7, 1)
    (peak,) = peaks(sprayed(1, 0.04, clean=dropout), WINDOW)
    assert peak.area == approx(TRUE, rel=0.05)


@pytest.mark.parametrize("apart", [0.14, 0.16, 0.19])
@pytest.mark.parametrize("height", [45, 60, 90])
def test_a_smooth_pair_is_not_taken_for_a_ragged_peak(apart, height):
    pair = peaks(gaussian() + gaussian(5 + apart, height) + TIME / 5 + white(sd=0.1))
    assert [peak.area for peak in pair] == approx([AREA, height / 100 * AREA], rel=0.2)


def test_the_noise_on_a_narrow_peak_is_not_that_of_its_baseline():
    clean = gaussian(3.7, 1e6, 0.022, WINDOW)
    (peak,) = peaks(sprayed(0, 0.0, clean=clean), WINDOW)
    assert peak.area_sd < 0.01 * peak.area


def test_every_peak_of_a_crowded_window_is_found():
    heights = 3000, 600, 400, 1100, 800, 3500
    clean = sum(gaussian(3.15 + 0.26 * n, h, 0.035, WINDOW) for n, h in enumerate(heights))
    found = peaks(sprayed(0, 0.03, clean=clean), WINDOW)
    assert [peak.area / (TRUE / 4e4) for peak in found] == approx(heights, rel=0.15)


def test_zeros_about_a_scheduled_window_are_no_baseline():
    signal = np.pad(sprayed(0, 0.02, clean=CLEAN + 3000), (200, 300))
    (peak,) = peaks(signal, 1 + np.arange(signal.size) / 100)
    assert peak.area == approx(TRUE, rel=0.04)


def test_zeros_before_a_peak_that_the_window_cuts_are_baseline():
    (peak,) = peaks(np.round(gaussian(4.48, 6e4, 0.04, WINDOW)), WINDOW)
    assert peak.area == approx(TRUE * 3 * 4 / 7, rel=0.03)


def test_ranges_are_finite_among_blips_on_zeros():
    for seed in range(60):
        blips = np.random.default_rng(seed).exponential(100, 80).round() * (white(seed)[:80] > 0.8)
        assert np.isfinite([peak.area_range for peak in peaks(blips.repeat(2), WINDOW)]).all()
