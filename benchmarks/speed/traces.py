"""Traces to time: simulated ones whose peaks are known, and a user's own."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

import chromasn
from chromasn.batch.file_patterns import find_runs

SIGMA = 0.025  # minutes
RATIOS = (3, 10, 30, 100, 1000, 10000)  # S/N, as 2H/h
BAND = 6.0  # h over 20 widths of this noise, in SDs


class Known(NamedTuple):
    time: float
    area: float | None
    reach: float  # a reported peak this near is the same one
    is_small: bool = False


class Case(NamedTuple):
    time: np.ndarray
    signal: np.ndarray
    known: list[Known]


def simulate(rng, points=18_000, peaks=20, hertz=10):
    """Tailing peaks on a gradient's wandering baseline, in filtered noise of SD 1."""
    time = np.arange(points) / (60 * hertz)
    noise = gaussian_filter1d(rng.normal(size=points), 0.2 * hertz)
    signal = noise / noise.std() + 6 * np.sin(rng.uniform(0.4, 0.8) * time + rng.uniform(0, 7))
    signal += rng.uniform(-150, 300) * np.tanh((time - 0.4 * time[-1]) / 5)
    known, room = [], time[-1] / (peaks + 1)
    for number in range(1, peaks + 1):
        apex, ratio = room * (number + rng.uniform(-0.1, 0.1)), rng.choice(RATIOS)
        near = slice(*np.searchsorted(time, [apex - 8 * SIGMA, apex + 12 * SIGMA]))
        offset = (time[near] - apex) / SIGMA
        # The exponential-Gaussian hybrid of Lan and Jorgenson.
        shape = np.exp(-(offset**2) / (2 + rng.uniform(0, 0.24) * offset))
        signal[near] += (peak := ratio * BAND / 2 * shape)
        known.append(Known(apex, peak.sum() / hertz, 1.2 * SIGMA, ratio <= 10))
    return Case(time, signal, known)


def read_cases(names):
    """Every channel of these files. What is known is the vendor's peak table, if there is one."""
    for run in find_runs(names).runs:
        try:
            traces = chromasn.read_all(run)
        except chromasn.InputError as error:
            print(f"Left out: {error}")
            continue
        for trace in traces:
            time, theirs = np.array(trace.time), trace.metadata.get("vendor_peaks", ())
            reach = max(0.002 * np.ptp(time), 2 * (time[1] - time[0]))
            known = [Known(peak.retention_time, peak.area, reach) for peak in theirs]
            yield Case(time, np.array(trace.signal), known)
