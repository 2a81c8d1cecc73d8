"""An analyte's area beside things that the flanks alone cannot tell from it."""

import numpy as np
import pytest
from scipy.stats import exponnorm

from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, SIGMA, codes, errors

QUIET = {"noise": 0.05}


def tailing(lab, start, height, tau):
    shape = exponnorm.pdf(lab.time, tau / SIGMA, start, SIGMA)
    return height * shape / shape.max()


def holds(injection, amount):
    low, high = injection.area_range
    return low - 0.005 * amount * AREA < amount * AREA < high + 0.005 * amount * AREA


def width(injection):
    return np.ptp(injection.area_range) / injection.area


def test_what_a_samples_matrix_puts_under_the_analyte_is_not_counted(lab):
    lab.calibrate(repeats=1, **QUIET)
    matrices = [
        tailing(lab, APEX - 1.2, 600, 0.4),
        -tailing(lab, APEX - 0.25, 200, 0.04),
        lab.peak(APEX + 0.1, 80, 0.2),
        30 * (lab.time > APEX + 2.5 * SIGMA),
        lab.peak(APEX - 4.5 * SIGMA, 300),
        lab.peak(APEX - 5 * SIGMA, 40) + lab.peak(APEX + 5 * SIGMA, 30),
    ]
    for matrix in matrices:
        lab.sample(3, matrix, **QUIET)
    lab.sample(3, **QUIET)
    *beset, lone = lab.analyte().injections[len(LEVELS) :]
    assert [one.area / AREA for one in beset] == pytest.approx([3] * len(beset), rel=0.04)
    assert all(holds(one, 3) and one.flags and width(one) > 5 * width(lone) for one in beset)
    assert holds(lone, 3) and not lone.flags and width(lone) < 0.005


def test_a_dip_that_every_injection_has_is_followed_in_all_and_flags_none(lab):
    dip = -tailing(lab, APEX - 0.24, 600, 0.036)
    lab.calibrate(dip, **QUIET)
    analyte = lab.analyte()
    assert abs(errors(analyte)).max() < 0.25
    assert "follows the neighbouring" in analyte.integration
    assert "disturbed-baseline" not in codes(analyte)


def test_a_peak_is_divided_from_its_neighbour_alike_at_every_size(lab):
    """By the peak table it is a rider at the low levels and a main peak at the high ones."""
    neighbour = lab.peak(APEX + 4.2 * SIGMA, 10 * HEIGHT)
    lab.calibrate(neighbour, repeats=1, **QUIET)
    amounts = [1.5, 3, 4, 7, 15]
    for amount in amounts:
        lab.sample(amount, neighbour, **QUIET)
    analyte = lab.analyte()
    assert [one.quantity.amount for one in analyte.samples] == pytest.approx(amounts, rel=0.02)
    assert not any({"skimmed", "fused"} & {*one.flags} for one in analyte.injections)
    assert "fused" in codes(analyte)


def test_two_fused_analytes_in_other_proportions_than_the_standards(lab):
    for amount in LEVELS:
        lab.inject(amount, lab.peak(APEX + 4.5 * SIGMA, HEIGHT * amount), **QUIET)
    lab.sample(1, lab.peak(APEX + 4.5 * SIGMA, 20 * HEIGHT), **QUIET)
    first, second = (one.samples[0].quantity.amount for one in lab.validate().analytes)
    assert (first, second) == pytest.approx((1, 20), rel=0.04)


def test_an_overloaded_peak_keeps_its_own_tail(lab):
    for amount in LEVELS:
        shape = exponnorm.pdf(lab.time, 0.1 + amount / 8, APEX, SIGMA) * AREA / 60
        lab.inject(amount, amount * shape, holds=0, **QUIET)
    standards = lab.analyte().injections[1:]
    assert [one.area / AREA for one in standards] == pytest.approx(LEVELS[1:], rel=0.04)


def test_a_triangular_peak_with_a_steep_front_keeps_its_area(lab):
    for amount in LEVELS:
        lab.inject(amount, **QUIET)
    ramp = np.where(lab.time > APEX - SIGMA, np.clip(APEX + 0.16 - lab.time, 0, None), 0)
    shape = np.convolve(ramp, [0.1, 0.25, 0.3, 0.25, 0.1], "same")
    lab.inject(50, 50 * AREA * shape / (shape.sum() / 4), holds=0, **QUIET)
    assert lab.analyte().injections[-1].area == pytest.approx(50 * AREA, rel=0.03)


def test_a_sample_that_overloads_the_column_is_not_taken_for_a_tail(lab):
    lab.calibrate(repeats=1, **QUIET)
    lab.sample(0, 600 * exponnorm.pdf(lab.time, 12, APEX - SIGMA, SIGMA) * AREA / 60, **QUIET)
    assert lab.analyte().injections[-1].area == pytest.approx(600 * AREA, rel=0.05)


def test_the_range_shows_a_substance_hidden_in_the_peak_and_a_clipped_top(lab):
    lab.calibrate(repeats=1, **QUIET)
    lab.sample(5, lab.peak(APEX + 1.8 * SIGMA, 3 * HEIGHT), **QUIET)
    lab.sample(0, np.minimum(lab.peak(APEX, 60 * HEIGHT) + lab.rng.normal(size=2880), 600), noise=0)
    widened, clipped = lab.analyte().injections[-2:]
    assert widened.area_range[0] < 6 * AREA and "area-in-doubt" in widened.flags
    assert clipped.area < 50 * AREA and clipped.area_range[1] == pytest.approx(60 * AREA, rel=0.1)


def test_the_range_of_a_lone_peak_is_that_of_its_noise(lab):
    for amount in [0, 20, *[1] * 40]:
        lab.inject(amount)
    replicates = lab.analyte().injections[2:]
    assert np.mean([holds(one, 1) for one in replicates]) >= 0.85
    widths = [np.ptp(one.area_range) / one.area_sd for one in replicates]
    assert np.median(widths) == pytest.approx(2 * 1.96, rel=0.02)


def test_what_holds_for_every_injection_is_said_once(lab):
    lab.calibrate(12 * np.sin(5 * lab.time))
    analyte = lab.analyte()
    assert not any(one.flags for one in analyte.injections)
    (finding,) = (one for one in analyte.findings if one.code == "curved-baseline")
    assert finding.evidence.startswith("Throughout the sequence")


def test_a_substance_hidden_in_a_samples_peak_is_flagged_and_a_pure_peak_is_not(lab):
    lab.calibrate()
    for widths in -0.7, 0.5, 0.7:
        lab.sample(5, lab.peak(APEX + widths * 2.355 * SIGMA, 0.28 * 5 * HEIGHT))
    for holds in 0.5, 1, 3, 5, 12, 20, 40:
        lab.sample(holds)
    doubted = ["peak-shape-differs" in one.result for one in lab.analyte().samples]
    assert doubted == [True] * 3 + [False] * 7
