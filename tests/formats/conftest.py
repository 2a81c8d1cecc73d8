import numpy as np
import pytest


@pytest.fixture(scope="session")
def samples(fixtures):
    return fixtures / "formats"


@pytest.fixture(scope="session")
def counts():
    """The trace that every file in fixtures/formats holds, by the formula in its README."""
    peak = np.round(100 + 2_500_000 * np.exp(-0.5 * ((np.arange(41) * 3 - 60) / 6) ** 2))
    return peak + np.resize([7, -7, -7, 7], 41)
