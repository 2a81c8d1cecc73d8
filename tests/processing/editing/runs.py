"""Simulated runs of 10 min at 10 Hz, whose true areas follow from formulas."""

import numpy as np
from scipy.stats import exponnorm

import chromasn
from tests.processing.traces import TIME


def area(height=100, sigma=0.05):
    return height * sigma * 60 * np.sqrt(2 * np.pi)


def tailing(at, size, sigma, tau):
    """An exponentially modified Gaussian of this area, which fronts if `tau` is negative."""
    return size / 60 * exponnorm.pdf(np.sign(tau) * (TIME - at), abs(tau) / sigma, scale=sigma)


def trace(signal, sd=0.05, seed=0, **labels):
    noise = np.random.default_rng(seed).normal(0, sd, TIME.size)
    return chromasn.Trace(TIME, signal + noise, **labels)


def run(signal, sd=0.05, seed=0, **method):
    return chromasn.process(trace(signal, sd, seed), chromasn.Method(**method))


def near(result, time):
    peak = min(result.peaks, key=lambda peak: abs(peak.retention_time - time))
    assert abs(peak.retention_time - time) < 0.03
    return peak
