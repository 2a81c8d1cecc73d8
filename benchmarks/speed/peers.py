"""chromasn and its peers, each as a function from times and a signal to (time, area, S/N) rows.

No peer finds its own peak width or threshold. So each is given the trace bunched to about twelve
points a peak, smoothed and scaled to its noise, which makes it both faster and more accurate.
"""

from functools import cache
from importlib.util import find_spec
from itertools import pairwise

import numpy as np
from scipy import ndimage
from scipy.signal import detrend, find_peaks

import chromasn


def ours(time, signal):
    peaks = chromasn.process(chromasn.Trace(time, signal)).peaks
    return [(peak.retention_time, peak.area, peak.signal_to_noise) for peak in peaks]


def in_rows(values, length):
    return values[: values.size - values.size % length].reshape(-1, length)


def quiet_sd(values, length):
    """The scatter about a line in the quieter stretches."""
    rows = in_rows(values, max(min(int(length), values.size // 8), 3))
    return np.quantile(detrend(rows).std(axis=1), 0.25)


class Bunched:
    def __init__(self, time, signal, smoothing=0.12):
        spikeless = ndimage.median_filter(signal, 3)
        clear = 30 * quiet_sd(spikeless, min(signal.size / 100, 200))
        _, tall = find_peaks(spikeless, prominence=clear, width=2, wlen=signal.size // 10)
        points = np.median(tall["widths"]) if tall["widths"].size else signal.size / 200
        self.bunch = max(int(points // 12), 1)
        self.time, raw = (in_rows(values, self.bunch).mean(axis=1) for values in (time, signal))
        self.width = points / self.bunch  # at half height, in bunched points
        smooth = ndimage.gaussian_filter1d(raw, smoothing * self.width, mode="nearest")
        self.gain = quiet_sd(smooth, 4 * self.width)
        self.raw, self.smooth = ((values - raw.min()) / self.gain for values in (raw, smooth))

    def row(self, apex, total, ratio=None):
        """From a position and a sum, both in bunched points."""
        seconds = 60 * (self.time[1] - self.time[0])
        return self.time[round(apex)], total * self.gain * seconds, ratio


def script(time, signal):
    """What a user would write: arPLS, find_peaks, sums between valleys, and 2H/h."""
    from pybaselines import Baseline

    run = Bunched(time, signal)
    baseline = Baseline().arpls(run.raw, lam=(1.5 * run.width) ** 4)[0]
    above = run.smooth - baseline
    apexes, about = find_peaks(above, height=6, prominence=6, width=0)
    is_edge = above <= 0
    is_edge[[0, -1]] = True
    for this, following in pairwise(apexes):
        is_edge[this + np.argmin(above[this:following])] = True
    edges = np.flatnonzero(is_edge)
    after = np.searchsorted(edges, apexes)
    starts, ends = edges[after - 1], edges[after]
    is_free = np.ones(signal.size, bool)
    for start, end in zip(starts * run.bunch, ends * run.bunch, strict=True):
        is_free[start:end] = False
    noise = (signal / run.gain - np.interp(time, run.time, baseline))[is_free]
    places = np.searchsorted(np.flatnonzero(is_free), apexes * run.bunch)
    rows = []
    for apex, start, end, place, width in zip(
        apexes, starts, ends, places, about["widths"], strict=True
    ):
        half = int(10 * width * run.bunch) + 1
        band = np.ptp(noise[max(place - half, 0) : place + half])
        total = (run.raw[start:end] - baseline[start:end]).sum()
        rows.append(run.row(apex, total, 2 * above[apex] / band))
    return rows


def mocca(time, signal):
    """FlatFit and its peak picking, split at valleys."""
    from mocca2 import Chromatogram
    from mocca2.classes import Data2D

    run, least = Bunched(time, signal), 7
    data = Chromatogram(Data2D(run.time, np.zeros(1), run.smooth[np.newaxis]))
    stiffness = 1000 * min(9000 / run.time.size, 1) ** 3  # or a long run gets too stiff a line
    data.correct_baseline("flatfit", smoothness=stiffness, p=2 * run.width / run.time.size)
    data.find_peaks(min_height=least, min_rel_height=0, split_threshold=1)
    return [run.row(one.maximum, one.data(data).sum()) for one in data.peaks if one.height > least]


@cache
def openms_tool(name, **settings):
    import pyopenms

    tool = getattr(pyopenms, name)()
    parameters = tool.getParameters()
    for setting in settings.items():
        parameters.setValue(*setting)
    tool.setParameters(parameters)
    return tool


def openms(time, signal):
    """A top-hat baseline, PeakPickerChromatogram and PeakIntegrator."""
    from pyopenms import MSChromatogram, MSSpectrum

    def holding(kind, values):
        holder = kind()
        holder.set_peaks((np.arange(values.size, dtype=float), values))
        return holder

    run, least, picked = Bunched(time, signal), 8, MSChromatogram()
    width = float(max(round(run.width), 3))
    flat = holding(MSSpectrum, run.smooth)
    top_hat = {"struc_elem_length": 15 * width, "struc_elem_unit": "DataPoints"}
    openms_tool("MorphologicalFilter", **top_hat).filter(flat)
    above = flat.get_peaks()[1]
    # On a linear scale its picker passes over small peaks.
    openms_tool(
        "PeakPickerChromatogram", method="legacy", gauss_width=width, signal_to_noise=0.0
    ).pickChromatogram(holding(MSChromatogram, 1000 + np.log1p(above)), picked)
    sides = {array.getName(): array.get_data() for array in picked.getFloatDataArrays()}
    integrator = openms_tool(
        "PeakIntegrator", integration_type="trapezoid", baseline_type="vertical_division_min"
    )
    data, rows = holding(MSChromatogram, above), []
    for number, apex in enumerate(picked.get_peaks()[0]):
        limits = data, float(sides["leftWidth"][number]), float(sides["rightWidth"][number])
        whole = integrator.integratePeak(*limits)
        floor = integrator.estimateBackground(*limits, whole.apex_pos)
        if whole.height > floor.height + least:
            rows.append(run.row(apex, whole.area - floor.area))
    return rows


def hplc_py(time, signal):
    """Its SNIP baseline and skew-normal fits."""
    from hplc.quant import Chromatogram
    from pandas import DataFrame

    run, least = Bunched(time, signal, smoothing=0.35), 12
    # Its default bounds suit steps of 0.01, and its log-log transform a high offset.
    axis = 0.01 * np.arange(run.time.size)
    data = Chromatogram(DataFrame({"time": axis, "signal": 10_000 + run.smooth}))
    data.correct_baseline(window=0.05 * run.width, verbose=False)
    low, high = data.df["signal_corrected"].agg(["min", "max"])
    data.fit_peaks(
        prominence=least / (high - low),
        peak_kwargs={"height": (least - low) / (high - low)},
        rel_height=0.99,
        buffer=3,
        max_iter=2000,
        verbose=False,
    )
    curves = data.unmixed_chromatograms.T
    return [run.row(curve.argmax(), curve.sum()) for curve in curves if curve.max() > least]


SCRIPT = "pybaselines + SciPy script"
PEERS = {
    SCRIPT: (script, "pybaselines"),
    "MOCCA2": (mocca, "mocca2"),
    "pyOpenMS": (openms, "pyopenms"),
    "hplc-py": (hplc_py, "hplc"),
}


def installed():
    found = {name: tool for name, (tool, module) in PEERS.items() if find_spec(module)}
    return {"chromasn": ours, **found}
