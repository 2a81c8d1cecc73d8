import numpy as np
import pytest
from scipy.signal import lfilter

import chromasn
from chromasn.processing.targeted.area_noise import CHOICES, area_noise, choose_flanks
from chromasn.processing.targeted.baseline_windows import Flanks, Place, cut
from chromasn.processing.targeted.integration import above_flanks
from chromasn.processing.targeted.signal_to_noise_interval import noise_rsd, ratio_interval

TIME = np.arange(3000) / 300
PLACE = Place(-0.1, 0.1)


def pink(rng):
    spectrum = np.fft.rfft(rng.normal(size=TIME.size))
    return np.fft.irfft(spectrum / np.sqrt(np.arange(spectrum.size) + 1))


NOISES = {
    "white": lambda rng: rng.normal(size=TIME.size),
    "filtered": lambda rng: lfilter([1], [1, -0.7], rng.normal(size=TIME.size)),
    "1/f": pink,
    "periodic": lambda rng: np.sin(110 * TIME + rng.uniform(0, 7)) + 0.3 * rng.normal(size=3000),
}


def run(signal):
    return chromasn.process(chromasn.Trace(TIME, signal))


@pytest.mark.parametrize("flanks", CHOICES)
def test_the_area_of_a_gaussian_on_a_slope(flanks):
    result = run(100 * np.exp(-0.5 * ((TIME - 5) / 0.025) ** 2) + 40 * TIME - 1e4)
    area = above_flanks(cut(result, PLACE, 5), flanks).area
    assert area == pytest.approx(100 * 1.5 * np.sqrt(2 * np.pi), rel=1e-3)


def test_white_noise_scatters_an_area_as_the_formula_says():
    rng = np.random.default_rng(1)
    blanks = [(run(NOISES["white"](rng)), 5.0) for _ in range(12)]
    # 60 points of 0.2 s, less 60 times the mean of the 60 in the flanks.
    expected = 0.2 * np.sqrt(60 + 60**2 / 60)
    assert area_noise(blanks, PLACE, Flanks(8, 1)).sd == pytest.approx(expected, rel=0.12)


@pytest.mark.parametrize("kind", NOISES)
def test_one_blank_on_a_curved_baseline_predicts_the_scatter_of_many(kind):
    rng = np.random.default_rng(2)
    noises = [NOISES[kind](rng) for _ in range(120)]
    blanks = [run(noise / noise.std() + 40 * np.sin(TIME / 2)) for noise in noises]
    flanks = choose_flanks([(blanks[0], 5.0)], PLACE)
    measured = np.std([above_flanks(cut(blank, PLACE, 5), flanks).area for blank in blanks])
    predicted = [area_noise([(blank, 5.0)], PLACE, flanks).sd for blank in blanks[:15]]
    assert np.median(predicted) == pytest.approx(measured, rel=0.2)


@pytest.mark.parametrize("convention", ["2H/h", "H/RMS"])
@pytest.mark.parametrize("kind", NOISES)
def test_the_interval_of_a_ratio_holds_the_usual_reading(kind, convention):
    rng = np.random.default_rng(3)
    traces = [chromasn.Trace(TIME, NOISES[kind](rng)) for _ in range(300)]
    ratios = [chromasn.measure_noise(trace, 4, 5.5).ratio(1, convention) for trace in traces]
    rsds = [noise_rsd(trace, ((4, 5.5),), convention) for trace in traces]
    low, high = np.transpose([ratio_interval(*pair, 0) for pair in zip(ratios, rsds, strict=True)])
    assert 0.85 < np.mean((low < np.median(ratios)) & (np.median(ratios) < high)) < 0.995
