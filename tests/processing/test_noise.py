import json

import numpy as np
import pytest
from pytest import approx

import chromasn
from tests.processing.traces import PATTERN, TIME, gaussian, peaks, white, words


def test_drift_is_not_noise():
    noise = chromasn.measure_noise(chromasn.Trace(TIME[:600], (PATTERN + 2 * TIME)[:600]))
    assert (noise.peak_to_peak, noise.rms, noise.drift) == approx((0.1, 0.05, 2), rel=0.003)


def test_the_figures_are_those_of_r(shared):
    entries = json.loads((shared / "tables" / "reference.json").read_text())["entries"]
    signal, want = entries["noise_synthetic"]["data"]["y"], entries["noise_synthetic"]["results"]
    noise = chromasn.measure_noise(chromasn.Trace(np.arange(240) / 120, signal))
    names = "p2p_detrended", "rms_n_minus_2", "six_sd", "seg12_mean_p2p_own_line", "drift_per_min"
    got = noise.peak_to_peak, noise.rms, noise.six_sigma, noise.astm, noise.drift
    assert got == approx([want[name] for name in names], rel=1e-6)


@pytest.mark.parametrize(
    ("convention", "ratio"), [("2H/h", 20), ("H/h", 10), ("H/RMS", 20), ("H/6SD", 10 / 3)]
)
def test_each_convention(convention, ratio):
    method = chromasn.Method(noise={"convention": convention})
    (peak,) = peaks(gaussian(height=1) + PATTERN, method=method)
    assert peak.signal_to_noise == approx(ratio, rel=0.025)


def test_noise_comes_from_twenty_widths_of_the_blank_around_the_peak():
    (quiet,), (loud,) = (
        peaks(gaussian() + PATTERN, blank=chromasn.Trace(TIME, gain * PATTERN)) for gain in (1, 2)
    )
    assert (quiet.signal_to_noise, loud.signal_to_noise) == approx((2000, 1000), rel=0.005)
    ((start, end),) = quiet.noise_window
    assert (start, end) == approx((5 - 1.177, 5 + 1.177), abs=0.005)


def test_a_peak_in_the_blank_is_flagged_and_is_not_noise():
    blank = chromasn.Trace(TIME, PATTERN + gaussian(5.5, 5))
    (peak,) = peaks(gaussian() + PATTERN, blank=blank)
    assert "peak-in-blank" in peak.flags
    assert peak.noise == approx(0.1, rel=0.1)


def test_a_blank_that_is_too_short_is_said_to_be():
    time = np.arange(24000) / 600
    signal = gaussian(20, sigma=2 / 2.3548, time=time) + np.resize(PATTERN[:4], time.size)
    (peak,) = peaks(signal, time, blank=chromasn.Trace(TIME[:2401], PATTERN[:2401]))
    assert peak.signal_to_noise is None
    assert peak.flags == ("no-noise-window: 10.0 min are needed and 4.00 are there",)


def test_padding_is_not_taken_for_quiet_baseline():
    (peak,) = peaks(np.where(TIME < 5.5, gaussian() + white(), 0))
    assert peak.noise_window[-1][1] <= 5.5


def test_curvature_stays_in_the_noise_and_is_flagged():
    (peak,) = peaks(gaussian() + PATTERN, blank=chromasn.Trace(TIME, PATTERN + (TIME - 5) ** 2 / 4))
    assert peak.noise == approx(0.1 + 1.177**2 / 4, rel=0.03)
    assert "curved-baseline" in words(peak)


@pytest.mark.parametrize("window", [(3, 2), (11, 12), (5, 5.001), (0, np.inf)])
def test_a_window_that_cannot_be_measured_is_refused(window):
    with pytest.raises(chromasn.InputError, match="noise window"):
        chromasn.measure_noise(chromasn.Trace(TIME, PATTERN), *window)
