import numpy as np
import pytest

import chromasn


def test_a_gaussian_has_its_known_area():
    time = np.arange(0, 10, 1 / 600)
    signal = 100 * np.exp(-0.5 * ((time - 5) / 0.03) ** 2)
    signal += np.random.default_rng(0).normal(0, 0.1, time.size)
    (peak,) = chromasn.process(chromasn.Trace(time, signal)).peaks
    assert peak.area == pytest.approx(100 * 0.03 * 60 * np.sqrt(2 * np.pi), rel=0.005)
