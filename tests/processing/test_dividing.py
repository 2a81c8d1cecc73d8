"""Skims, drop lines and humps, and the range that covers the other readings."""

import numpy as np
import pytest
from pytest import approx

from tests.processing.traces import AREA, TIME, area, gaussian, peaks, tailing, white, words

NOISE = white(sd=0.02)


def holds(peak, true):
    return peak.area_range[0] <= true <= peak.area_range[1]


def test_a_lone_peak_has_a_narrow_range_and_all_of_the_area():
    (peak,) = peaks(gaussian() + NOISE)
    assert holds(peak, AREA)
    assert 4 * peak.area_sd <= np.ptp(peak.area_range) < 0.003 * AREA
    assert peak.area_percent == 100


@pytest.mark.parametrize("way", [1, -1], ids=["tailing", "fronting"])
def test_a_rider_reads_true_at_every_height(way):
    parent = tailing(3, 200, 0.04, 10)
    for height in np.geomspace(4, 100, 6):
        shape = gaussian(4.1, height)
        main, rider = peaks((parent + shape + NOISE)[::way])[::way]
        assert (main.area, rider.area) == approx((area(parent), area(shape)), rel=0.04)
        assert holds(rider, area(shape))


def test_what_a_rider_might_gain_its_carrier_might_lose():
    main, rider = peaks(tailing(3, 200, 0.04, 10) + gaussian(3.8, 40) + NOISE)
    assert rider.area - rider.area_range[0] > 0.02 * rider.area
    assert main.area - main.area_range[0] == approx(rider.area_range[1] - rider.area, rel=0.1)


@pytest.mark.parametrize(("ratio", "apart"), [(0.5, 0.25), (3, 0.42)])
def test_peaks_of_one_shape_keep_a_drop_line_whose_error_is_in_the_range(ratio, apart):
    shapes = [tailing(5, 100, 0.05, ratio), tailing(5 + apart, 40, 0.05, ratio)]
    found = peaks(sum(shapes) + NOISE)
    assert all("fused" in peak.flags for peak in found)
    assert all(holds(peak, area(shape)) for peak, shape in zip(found, shapes, strict=True))


def test_a_small_peak_beside_a_gaussian_side_is_not_skimmed():
    _, small = peaks(gaussian() + gaussian(5.26, 4) + NOISE)
    assert small.area == approx(0.04 * AREA, rel=0.06)


def test_the_range_widens_as_a_valley_fills():
    found = [peaks(gaussian() + gaussian(5 + apart) + NOISE)[0] for apart in (0.5, 0.2, 0.125)]
    apart, fused, barely = (np.ptp(peak.area_range) / peak.area for peak in found)
    assert apart < 0.003 < 0.05 < fused < 0.2 < 0.4 < barely


def test_narrow_fused_peaks_share_a_baseline():
    time = TIME[2400:3600:8]
    signal = sum(gaussian(at, 100, 0.031, time) for at in (4.8, 5, 5.14)) + 2.5 * white()[:150]
    _, left, right = peaks(signal, time)
    assert (left.area, right.area) == approx((0.62 * AREA, 0.62 * AREA), rel=0.08)
    assert "fused" in words(left) & words(right)


@pytest.mark.parametrize("at", [5, 5.25])
def test_a_peak_does_not_take_the_hump_that_it_stands_on(at):
    found = max(peaks(gaussian(at) + gaussian(5, 12, 0.35) + NOISE), key=lambda peak: peak.height)
    assert found.area == approx(AREA, rel=0.025)


@pytest.mark.parametrize("share", [0.01, 0.1])
def test_a_slow_second_tail_is_the_peaks_even_under_another_peak(share):
    solvent = tailing(1, 5e3, 0.01, 2) + tailing(1, share * 5e3, 0.01, 50)
    main, small = peaks(solvent + gaussian(1.9, 20, 0.015) + NOISE)
    assert (main.area, small.area) == approx((area(solvent), 0.06 * AREA), rel=0.05)


def test_a_broad_shoulder_is_divided_off():
    shapes = [gaussian(5, 200, 0.25), gaussian(5.95, 40, 0.3)]
    found = peaks(sum(shapes) + NOISE)
    assert [peak.area for peak in found] == approx([area(shape) for shape in shapes], rel=0.15)
    assert holds(found[1], area(shapes[1]))


def test_a_pointed_top_is_no_rider():
    shape = gaussian(5, 100, 0.15) + gaussian(5, 30, 0.035)
    (peak,) = peaks(shape + NOISE)
    assert peak.area == approx(area(shape), rel=0.005)


def test_many_small_peaks_on_a_broad_one_are_all_kept():
    riders = [gaussian(at, 12, 0.015) for at in np.linspace(4.5, 5.5, 6)]
    found = peaks(gaussian(5, 100, 0.5) + sum(riders) + NOISE)
    assert sorted(peak.area for peak in found)[-7:-1] == approx([area(riders[0])] * 6, rel=0.2)


def test_a_clipped_peak_may_be_larger():
    (peak,) = peaks(np.minimum(gaussian(5, 200) + NOISE, 100))
    assert holds(peak, 2 * AREA)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("sigma", [0.05, 0.3])
def test_a_low_shoulder_of_a_like_width_is_not_skimmed(sigma, way):
    shapes = gaussian(4, 100, sigma), gaussian(4 + 3.3 * sigma, 27, 0.9 * sigma)
    found = peaks((sum(shapes) + NOISE)[::way])[::way]
    assert [peak.area for peak in found] == approx([area(one) for one in shapes], rel=0.15)


def test_a_shoulder_that_is_not_divided_off_is_flagged_and_in_the_range():
    main = gaussian(4, 100, 0.6)
    (peak,) = peaks(main + gaussian(6, 27, 0.54) + NOISE)
    assert "undivided-shoulder" in peak.flags and holds(peak, area(main))


@pytest.mark.parametrize("height", [50, 90])
def test_the_arch_under_a_sharp_peak_is_not_taken_for_noise(height):
    shape = gaussian(5, height, 0.03)
    assert any(holds(peak, area(shape)) for peak in peaks(gaussian(5, 100, 0.25) + shape + NOISE))


@pytest.mark.parametrize("ratio", [0.1, 2, 8])
@pytest.mark.parametrize("height", [30, 300, 1e4])
def test_one_substance_has_no_undivided_shoulder(height, ratio):
    for seed in range(5):
        found = peaks(tailing(4, height, 0.05, ratio) + 3 * TIME + white(seed))
        assert found and not any("undivided-shoulder" in peak.flags for peak in found)


def test_a_broad_fused_pair_beside_the_peak_that_rules_the_run_is_no_swell():
    shapes = gaussian(1.5, 145, 0.5), gaussian(6, 100, 0.42), gaussian(7.3, 68, 0.42)
    found = peaks(sum(shapes) + NOISE)
    assert [peak.area for peak in found] == approx([area(one) for one in shapes], rel=0.05)
