"""Simulated traces on one grid: 0 to 10 min at 10 Hz."""

import numpy as np
from scipy import signal as dsp
from scipy import stats

import chromasn

TIME = np.arange(6001) / 600
PATTERN = np.resize([0.05, -0.05, -0.05, 0.05], TIME.size)  # 0.100 peak to peak, 0.05 RMS
AREA = 751.99  # of gaussian(): 100 × 0.05 min × 60 × √(2π)


def gaussian(at=5.0, height=100.0, sigma=0.05, time=TIME):
    return height * np.exp(-0.5 * ((time - at) / sigma) ** 2)


def tailing(at, height, sigma, ratio):
    shape = stats.exponnorm.pdf(TIME, ratio, at, sigma)
    return height * shape / shape.max()


def white(seed=0, sd=1.0):
    return np.random.default_rng(seed).normal(0, sd, TIME.size)


def filtered(seed=0):
    noise = dsp.lfilter([1], np.poly([0.7, 0.7]), white(seed))
    return noise / noise.std()


def area(shape):
    return shape.sum() / 10


def peaks(signal, time=TIME, **options):
    return chromasn.process(chromasn.Trace(time, signal), **options).peaks


def words(peak):
    return {flag.partition(":")[0] for flag in peak.flags}
