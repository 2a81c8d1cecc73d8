"""Simulated traces that integrators get wrong: crowded runs, and short windows of ion counts."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.stats import exponnorm
from traces import Case, Known


def _between(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def _peak(time, at, height, sigma, tau):
    shape = exponnorm.pdf(time, tau / sigma, at, sigma)
    return height * shape / shape.max()


def _known(time, peak):
    top = time[peak >= peak.max() / 2]
    return Known(top.mean(), 60 * np.trapezoid(peak, time), np.ptp(top) / 2 + time[1] - time[0])


def awkward_run(rng):
    """Peaks after a dip, on a long tail, in a fused pair, by a step and on a hump."""
    time, tau = np.arange(12_000) / 600, rng.uniform(0.2, 0.5)
    places = rng.uniform(2.1, 2.3), 4 + tau * rng.uniform(2.5, 4), 9, rng.uniform(9.17, 9.25)
    places += 12 + rng.uniform(0.3, 0.6), 16 + rng.uniform(-1, 1)
    peaks = [_peak(time, at, _between(rng, 200, 1000), 0.035, 0.015) for at in places]
    peaks.append(_peak(time, 4, 5000, 0.04, tau))
    ground = _between(rng, 50, 500) * (time > 12) - _peak(time, 1.7, 500, 0.04, 0.04)
    ground += _peak(time, 16, _between(rng, 50, 300), 1.0, 0.3)
    noise = gaussian_filter1d(rng.normal(size=time.size), 2)
    return Case(time, sum(peaks) + ground + noise / noise.std(), [_known(time, p) for p in peaks])


def transition(rng):
    """A scheduled MRM window of 30 to 200 points: ion counts through an unsteady spray.

    Half are smoothed, and a third have an isomer. Many have a baseline of zeros.
    """
    time = 4 + np.arange(int(_between(rng, 30, 200))) / 100
    sigma = max(np.ptp(time) / _between(rng, 20, 50), 0.015)
    at, tau = time[0] + np.ptp(time) * rng.uniform(0.3, 0.45), sigma * rng.uniform(0.1, 1.5)
    peaks = [_peak(time, at, height := _between(rng, 200, 1e5), sigma, tau)]
    if rng.random() < 1 / 3:
        at += (sigma + tau / 2) * rng.uniform(4, 6)
        peaks.append(_peak(time, at, height * _between(rng, 0.3, 3), sigma, tau))
    spray = np.exp(rng.normal(0, rng.uniform(0, 0.15), time.size))
    counts = rng.poisson((sum(peaks) + rng.choice([0, 0.3, 0.02 * height])) * spray).astype(float)
    signal = gaussian_filter1d(counts, 1, mode="nearest") if rng.random() < 0.5 else counts
    return Case(time, signal, [_known(time, peak) for peak in peaks])
