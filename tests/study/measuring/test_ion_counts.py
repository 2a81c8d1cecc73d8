import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from tests.study.lab import APEX, SIGMA

COUNTS = 400  # at the top, for an amount of 1
SECONDS = 60 * SIGMA * np.sqrt(2 * np.pi)


def count(lab, amount, floor, apex=APEX, **cells):
    signal = lab.rng.poisson(floor + lab.peak(apex, COUNTS * amount))
    lab.inject(amount, signal, holds=0, noise=0, **cells)


@pytest.mark.parametrize("floor", [0, 3])
def test_an_areas_sd_is_that_of_the_ions_counted(lab, floor):
    for amount in (0, 1, 2, 5, 10, 20, 50) * 2:
        count(lab, amount, floor)
    standards = [one for one in lab.analyte().injections if one.amount]
    areas = COUNTS * SECONDS * np.array([one.amount for one in standards])
    assert [one.area for one in standards] == pytest.approx(areas, rel=0.05)
    # A sum of N counts has the variance N, and each point here lasts 0.25 s.
    assert [one.area_sd for one in standards] == pytest.approx(np.sqrt(0.25 * areas), rel=0.35)


def test_a_tall_peak_in_even_noise_has_the_baselines_sd(lab):
    for amount in 0, 1, 100, 10_000:
        lab.inject(amount)
    blank, *standards = (one.area_sd for one in lab.analyte().injections)
    assert standards == pytest.approx([blank] * 3, rel=0.1)


@pytest.mark.parametrize("points", [14, 30])
@pytest.mark.parametrize("floor", [0, 5])
def test_a_scheduled_window_of_a_few_points(lab, points, floor):
    lab.time = APEX + SIGMA * np.linspace(-6.5, 6.5, points)
    for amount in (0, 2, 5, 10, 20, 50) * 2:
        count(lab, amount, floor, APEX + lab.rng.uniform(-0.5, 0.5) * SIGMA)
    standards = [one for one in lab.analyte().injections if one.amount]
    areas = COUNTS * SECONDS * np.array([one.amount for one in standards])
    assert [one.area for one in standards] == pytest.approx(areas, rel=0.08)
    misses = (np.array([one.area for one in standards]) - areas) / [s.area_sd for s in standards]
    assert 0.2 < np.sqrt(np.mean(misses**2)) < 2.5


def test_smoothing_does_not_hide_the_noise_of_counting(lab):
    for amount in (0, 1, 3, 10, 30, 100) * 2:
        counts = lab.rng.poisson(lab.peak(APEX, 100 * amount)).astype(float)
        lab.inject(amount, gaussian_filter1d(counts, 3), holds=0, noise=0)
    seconds = 60 * lab.time[1]
    for one in lab.analyte().injections:
        if one.amount:  # Poisson: the variance of a count is the count
            assert 0.5 < one.area_sd / (one.area * seconds) ** 0.5 < 2


def test_a_sample_whose_window_ends_a_little_early_is_still_measured(lab):
    lab.time = APEX + SIGMA * np.linspace(-5.5, 5.5, 40)
    for amount in (0, 2, 5, 10, 20, 50):
        count(lab, amount, 0)
    lab.time = lab.time - 1.6 * SIGMA
    lab.sample(0, lab.rng.poisson(lab.peak(APEX, 8 * COUNTS)), noise=0)
    assert lab.analyte().samples[0].quantity.amount == pytest.approx(8, rel=0.04)
