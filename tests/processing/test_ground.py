"""Peaks beside steps, and on ground that arches."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import ndtr

import chromasn
from tests.processing.traces import AREA, TIME, gaussian, peaks, white

NOISE = white(sd=0.02)


def step(at, size, rise=0.003):
    return size * ndtr((TIME - at) / rise)


@pytest.mark.parametrize("at", [4.8, 5, 5.15])
def test_a_sharp_peak_does_not_take_the_arch_of_a_broad_one(at):
    found = peaks(gaussian(5, 300, 0.4) + gaussian(at, 100, 0.025) + NOISE)
    assert min(peak.area for peak in found) == approx(AREA / 2, rel=0.07)


@pytest.mark.parametrize("size", [-30, -60])
def test_a_step_under_a_tail_is_in_the_range(size):
    peak = max(peaks(gaussian() + step(5.17, size, 0.01) + NOISE), key=lambda peak: peak.area)
    assert peak.area_range[0] < AREA < peak.area_range[1]


def test_the_gap_between_a_step_and_a_peak_is_no_dip():
    result = chromasn.process(chromasn.Trace(TIME, gaussian() + step(4.65, -100) + NOISE))
    assert [peak.area for peak in result.peaks] == approx([AREA], rel=0.02)
    assert "dip" not in {one.kind for one in result.excursions}


def test_a_plateau_that_begins_with_a_step_is_no_peak():
    plateau = step(7, 10) * (1 - ndtr((TIME - 7.45) / 0.05))
    assert [peak.area for peak in peaks(10 * gaussian(3) + plateau + NOISE)] == approx(
        [10 * AREA], rel=0.01
    )


def test_no_range_reaches_below_zero():
    faint = sum(gaussian(at, 1.5) for at in range(1, 10)) + gaussian(5.13, 40)
    found = [peak for seed in range(10) for peak in peaks(faint + white(seed))]
    assert min(peak.area_range[0] for peak in found) >= 0


def test_one_count_of_a_coarse_converter_is_no_tail():
    signal = np.round(gaussian(height=25) + 0.6 * np.exp(-abs(TIME - 5) / 3) * (TIME > 5) + NOISE)
    assert peaks(signal)[0].area == approx(AREA / 4, rel=0.1)


def test_retention_is_relative_to_the_largest_peak():
    found = peaks(gaussian(2, 10) + gaussian(4) + gaussian(6, 150, 0.02) + NOISE)
    assert [peak.relative_retention for peak in found] == approx([0.5, 1, 1.5], rel=1e-3)


def test_an_overloaded_peak_is_no_plateau():
    ramp = 10 * np.clip((TIME - 7) / 0.4, 0, 1) * (1 - step(7.4, 1))
    assert [peak.area for peak in peaks(10 * gaussian(3) + ramp + NOISE)] == approx(
        [10 * AREA, 120], rel=0.03
    )


def test_the_side_of_a_peak_beyond_the_end_of_the_run_is_named():
    result = chromasn.process(chromasn.Trace(TIME, gaussian() + gaussian(10.1, 3000) + NOISE))
    (rise,) = result.excursions
    assert (rise.kind, rise.end) == ("swell", 10)
    assert 9.8 < rise.start < 10
