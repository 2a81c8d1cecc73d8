"""The analyte's shape is its own, whatever it stands on and however the column is loaded."""

import math

import numpy as np
import pytest
from scipy.stats import exponnorm, norm

from chromasn.study import flags
from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, SIGMA, errors

NAMED = {"analytes": [{"name": "impurity", "retention_time": APEX}]}


def tailing(lab, apex, height, tail):
    return height * math.sqrt(2 * math.pi) * exponnorm.pdf((lab.time - apex) / SIGMA, tail)


def overloaded(lab, amount):
    """Haarhoff and van der Linde's peak, which keeps its area as it leans."""
    z, load = (APEX - lab.time) / SIGMA, amount + 1e-6
    return amount * AREA / 60 / SIGMA * norm.pdf(z) / (1 / np.expm1(load) + norm.cdf(z)) / load


def amounts(analyte):
    return [one.quantity and one.quantity.amount for one in analyte.samples]


def test_a_shoulder_with_no_valley_is_found_by_its_shape(lab):
    main = tailing(lab, APEX - 0.5, 5e4, 2.2)
    lab.calibrate(noise=0.1)
    for holds in 0, 0.7, 1.2:
        lab.sample(holds, main, noise=0.1)
    analyte = lab.analyte(**NAMED)
    assert [one.detected for one in analyte.injections[-3:]] == [False, True, True]
    assert all(one.peak.area > 0 for one in analyte.injections if one.detected)
    assert amounts(analyte)[1:] == pytest.approx([0.7, 1.2], rel=0.1)


def test_the_shape_is_learnt_without_a_main_peak_that_only_the_blank_lacks(lab):
    main = tailing(lab, APEX - 0.27, 2e4, 1.2)
    for amount in LEVELS * 2:
        lab.inject(amount, main * bool(amount), noise=0.1)
    top = [one.area / AREA for one in lab.analyte(**NAMED).injections if (one.amount or 0) >= 10]
    assert top == pytest.approx([10, 20] * 2, rel=0.08)


def test_a_peak_on_top_of_a_hump_does_not_take_the_hump(lab):
    lab.calibrate(lab.peak(APEX - 0.03, 5 * HEIGHT, 6 * SIGMA), noise=0.2)
    assert np.abs(errors(lab.analyte(**NAMED))).max() < 0.6  # the hump has an area of 30


def test_an_analyte_that_is_fused_with_a_taller_isomer_keeps_its_area(lab):
    for amount in (0, 0.4, 0.4, 0.6, 0.6, 5, 20, 50):
        lab.inject(amount, tailing(lab, APEX - 4.4 * SIGMA, 3 * HEIGHT * amount, 0.7))
    top = [one.area / AREA for one in lab.analyte(**NAMED).injections[-3:]]
    assert top == pytest.approx([5, 20, 50], rel=0.12)


def test_a_low_sample_that_is_broader_than_the_standards_keeps_its_area(lab):
    lab.calibrate()
    lab.sample(0, lab.peak(APEX, 1.5 * HEIGHT, 2 * SIGMA))
    assert amounts(lab.analyte()) == pytest.approx([3], rel=0.1)


def test_a_sample_is_sought_where_overload_put_the_standards_of_its_size(lab):
    for amount in (0, 1, 1, 2, 2, 8, 8, 20, 20, 40, 40):
        lab.inject(amount, overloaded(lab, amount), holds=0, noise=0.1)
    for holds in 1, 1.5, 14:
        lab.sample(0, overloaded(lab, holds), noise=0.1)
    analyte = lab.analyte()
    assert amounts(analyte) == pytest.approx([1, 1.5, 14], rel=0.05)
    assert not any(flags.SHIFTED in one.flags for one in analyte.injections)


def test_a_window_is_not_widened_over_a_neighbour_that_the_detector_merged(lab):
    for number, amount in enumerate(LEVELS * 2):
        apart = 2.2 if number == 10 else 4
        lab.inject(amount, lab.peak(APEX + apart * SIGMA, 0.7 * HEIGHT * amount), noise=0.2)
    assert lab.analyte(**NAMED).injections[10].area / AREA == pytest.approx(10, rel=0.15)
