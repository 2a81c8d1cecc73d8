import math
import pickle

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import chromasn
from tests.processing.traces import TIME, filtered, peaks, tailing

SEEDS = st.integers(0, 2**32)


def mixture(seed):
    rng = np.random.default_rng(seed)
    signal = filtered(seed) + rng.uniform(-5, 5) * TIME
    for at in rng.uniform(0.5, 9.5, 8):
        height = rng.choice([1, 1, 1, -1]) * 10 ** rng.uniform(1, 4)
        signal += tailing(at, height, rng.uniform(0.015, 0.05), rng.uniform(0.1, 2))
    return signal


@given(SEEDS, st.floats(-9, 9), st.floats(-1e4, 1e4), st.floats(0, 100))
def test_gain_offset_and_a_shift_in_time_change_nothing(seed, decades, offset, shift):
    signal, gain = mixture(seed), 10**decades
    moved = peaks((signal + offset) * gain, TIME + shift)
    for one, other in zip(peaks(signal), moved, strict=True):
        assert other.retention_time - shift == approx(one.retention_time, abs=1e-7)
        assert (other.area / gain, other.height / gain) == approx((one.area, one.height), rel=1e-6)
        assert other.signal_to_noise == approx(one.signal_to_noise, rel=1e-6)
        assert other.flags == one.flags


@given(SEEDS, st.integers(3, 2000), st.sampled_from(["walk", "heavy", "counts", "part"]))
def test_any_signal_gives_finite_ordered_peaks(seed, size, kind):
    rng = np.random.default_rng(seed)
    signal = {
        "walk": rng.normal(size=size).cumsum().cumsum(),
        "heavy": rng.standard_cauchy(size),
        "counts": rng.poisson(0.05, size),
        "part": mixture(seed)[:: TIME.size // size][:size],
    }[kind]
    result = chromasn.process(chromasn.Trace(TIME[:size], signal))
    assert np.isfinite(result.baseline).all()
    for peak in pickle.loads(pickle.dumps(result)).peaks:
        assert peak.start <= peak.retention_time <= peak.end
        assert min(peak.area, peak.height) > 0
        assert all(math.isfinite(v) for v in vars(peak).values() if isinstance(v, float))
