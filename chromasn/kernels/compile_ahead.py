"""Compile the later kernels in a second process, while the first run compiles the earlier ones.

Each is called on no peaks, with the types that it will meet. The cache hands the code over.
"""

import gc

import numpy as np

from chromasn.kernels.finding.dips import bridge
from chromasn.kernels.integrating.baselines import draw_baselines
from chromasn.kernels.integrating.bulges import note_bulges
from chromasn.kernels.integrating.false_peaks import judge, noise_spans
from chromasn.kernels.integrating.groups import set_limits
from chromasn.kernels.integrating.layers import hold_back, open_layer, take_off
from chromasn.kernels.integrating.measures import measure
from chromasn.kernels.integrating.suitability import tabulate
from chromasn.kernels.noise_windows import fill_windows, segment_noise
from chromasn.kernels.records import NOISE, PEAK

if __name__ == "__main__":
    gc.disable()  # it would only slow the compiler, in so short a life
    values, fixed, peaks = np.zeros(2), np.zeros(2), np.zeros(0, PEAK)
    fixed.flags.writeable = False
    table, windows = np.zeros((2, 2)), np.zeros(1, NOISE)
    open_layer(values, values, values, peaks)
    set_limits(values, values, peaks, True)
    draw_baselines(values, values, values, table, peaks, True)
    measure(values, values, values, peaks)
    noise_spans(values, peaks, 0.0, 1.0, values, values)
    fill_windows(fixed, fixed, table, values[:0], values, windows)
    judge(values, peaks, windows, peaks, 1.0, 1.0, True)
    note_bulges(values, values, peaks)
    tabulate(peaks, 0.0, 1.0, 0.0, table)
    # The first run may not need these, but a later one should not have to wait.
    hold_back(peaks, peaks)
    take_off(values, peaks)
    bridge(values, values, peaks)
    segment_noise(fixed, fixed, windows, 1.0)
