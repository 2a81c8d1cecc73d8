"""Peaks whose true areas are known, in the settings that mislead integrators."""

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage, special

from tests.processing.traces import (
    AREA,
    PATTERN,
    TIME,
    area,
    filtered,
    gaussian,
    peaks,
    tailing,
    white,
    words,
)


def areas(signal):
    return [peak.area for peak in peaks(signal)]


def test_an_odd_first_point_changes_no_area():
    assert areas(gaussian() + PATTERN + 50 * (TIME == 0)) == [approx(AREA, rel=0.005)]


def test_cropping_a_run_changes_no_area():
    signal, part = gaussian() + PATTERN + 2 * TIME, slice(2400, 3601)
    (whole,), (cropped,) = peaks(signal), peaks(signal[part], TIME[part])
    assert cropped.area == approx(whole.area, rel=0.005)
    assert whole.area == approx(AREA, rel=0.005)


@pytest.mark.parametrize("hertz", [5, 20])
@pytest.mark.parametrize("gain", [1, 1e-3])
def test_the_data_rate_and_the_unit_change_no_peak(hertz, gain):
    time = np.arange(600 * hertz + 1) / 60 / hertz
    (peak,) = peaks(gain * gaussian(time=time), time)
    assert (peak.area / gain, peak.height / gain) == approx((AREA, 100), rel=1e-3)
    assert (peak.retention_time, peak.width_half) == approx((5, 0.1177), abs=2e-4)


def test_an_undersampled_peak_says_how_many_points_it_has():
    (peak,) = peaks(gaussian()[::60], TIME[::60])
    assert any(flag.startswith("undersampled: 1.") for flag in peak.flags)


def test_a_peak_without_noise_has_no_signal_to_noise_and_says_why():
    (peak,) = peaks(gaussian())
    assert (peak.signal_to_noise, peak.area_sd, peak.flags) == (None, None, ("no-noise",))


@pytest.mark.parametrize(
    "signal", [np.full(TIME.size, 7.0), 2 * TIME, white(), filtered(), PATTERN]
)
def test_a_baseline_alone_has_no_peaks(signal):
    assert peaks(signal) == ()


@pytest.mark.parametrize("noise", [0, white(sd=0.05)])
def test_a_clipped_peak_is_one_peak_and_is_flagged(noise):
    (peak,) = peaks(np.minimum(gaussian() + noise, 80))
    assert peak.retention_time == approx(5, abs=5e-4)
    assert "clipped" in peak.flags


def test_a_peak_that_the_run_cuts_off_is_flagged():
    first, last = peaks(gaussian() + gaussian(9.93) + white(sd=0.1))
    assert "cut-off" in words(last) - words(first)


def test_peaks_of_very_different_sizes():
    shapes = [gaussian(1, 50, 0.005), gaussian(2, 1e5, 0.03), gaussian(6, 30, 0.25)]
    assert areas(sum(shapes) + white()) == approx([area(s) for s in shapes], rel=0.04)


@pytest.mark.parametrize("way", [1, -1], ids=["tailing", "fronting"])
@pytest.mark.parametrize(
    "shape",
    [
        tailing(5, 1000, 0.03, 4),
        gaussian(5, 1000, 0.03) + tailing(5, 150, 0.03, 6),
        ndimage.gaussian_filter1d(np.where(abs(TIME - 5) < 0.2, 1e4 * (5.2 - TIME), 0), 6),
    ],
    ids=["exponential", "two-part", "overloaded"],
)
def test_a_lopsided_peak_keeps_its_tail(shape, way):
    assert areas(shape[::way] + filtered()) == [approx(area(shape), rel=0.01)]


@pytest.mark.parametrize(
    "baseline",
    [
        500 * special.expit(TIME - 5),
        400 * np.exp(-TIME / 1.5) + 200 * np.exp(TIME - 10),
        gaussian(5.5, 300, 2),
        200.0 * (TIME > 3.5) - 300 * special.expit((TIME - 6.5) / 0.02),
        -gaussian(2.3, 500, 0.03) - tailing(4, 200, 0.03, 1) - gaussian(7.7, 2000, 0.03),
        60.0 * np.isin(np.arange(TIME.size), [700, 1210, 2500, 4000]),
        3 * np.sin(TIME * 150),
    ],
    ids=["gradient", "bleed", "swell", "steps", "dips", "spikes", "ripple"],
)
def test_the_baseline_makes_no_peaks_and_spoils_none(baseline):
    signal = sum(gaussian(at, 200, 0.03) for at in (2, 5, 8)) + baseline + filtered()
    assert areas(signal) == approx([area(gaussian(5, 200, 0.03))] * 3, rel=0.03)


def test_coarse_counts_and_uneven_times():
    kept = np.sort(np.random.default_rng(1).choice(TIME.size, 4000, replace=False))
    (peak,) = peaks(np.round(gaussian() + white(sd=0.3))[kept], TIME[kept])
    assert peak.area == approx(AREA, rel=0.01)


def test_a_trace_that_is_nearly_all_peaks():
    heights = np.random.default_rng(2).uniform(200, 2000, 34)
    shapes = [gaussian(0.4 + 0.27 * i, height, 0.03) for i, height in enumerate(heights)]
    assert areas(sum(shapes) + filtered()) == approx([area(s) for s in shapes], rel=0.02)


def test_fused_peaks_get_a_drop_line_at_the_valley():
    left, right = peaks(gaussian() + gaussian(5.2) + white(sd=0.05))
    assert left.end == right.start == approx(5.1, abs=0.002)
    assert (left.area, right.area) == approx((AREA, AREA), rel=0.005)
    assert "fused" in words(left) & words(right)


def test_a_shoulder_is_marked():
    main, shoulder = peaks(gaussian() + gaussian(5.14, 30) + white(sd=0.05))
    assert "shoulder" in words(shoulder) - words(main)
    assert main.area + shoulder.area == approx(1.3 * AREA, rel=0.005)


def test_riders_are_skimmed_off_a_tail():
    shapes = [tailing(3, 2e4, 0.04, 8), gaussian(3.55, 600, 0.025), gaussian(4.2, 300, 0.025)]
    parent, near, far = peaks(sum(shapes) + white())
    assert "skimmed" in near.flags
    assert parent.area == approx(area(shapes[0]), rel=0.002)
    assert [near.area, far.area] == approx([area(s) for s in shapes[1:]], rel=0.1)


@pytest.mark.parametrize("noise", [white, filtered])
def test_area_sd_is_the_scatter_of_the_area(noise):
    found = [max(peaks(gaussian(5, 15) + noise(seed)), key=lambda p: p.area) for seed in range(150)]
    measured = np.array([peak.area for peak in found])
    assert measured.mean() == approx(0.15 * AREA, rel=0.02)
    assert np.mean([peak.area_sd for peak in found]) == approx(measured.std(), rel=0.3)


@pytest.mark.parametrize("height", [330, 600, 1500, 20000])
def test_clipping_is_flagged_however_deep(height):
    time = TIME[::3]
    (peak,) = peaks(np.minimum(gaussian(6, height, 0.04, time) + white()[::3], 300), time)
    assert "clipped" in peak.flags
    assert (peak.retention_time, peak.height) == approx((6, 300), rel=0.002)


@pytest.mark.parametrize("points", [0.9, 2, 5])
def test_a_sharp_peak_in_a_long_run(points):
    time = np.arange(40_000) / 600
    shape = gaussian(30, 300, points / 600, time)
    (peak,) = peaks(shape + np.random.default_rng(3).normal(size=time.size), time)
    assert peak.area == approx(area(shape), rel=0.02)
