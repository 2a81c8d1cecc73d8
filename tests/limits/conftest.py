import json

import numpy as np
import pytest


@pytest.fixture(scope="session")
def paper(fixtures):
    """The columns of one of the papers' tables."""
    return lambda name: np.loadtxt(fixtures / "limits" / f"{name}.csv", delimiter=",", skiprows=1).T


@pytest.fixture(scope="session")
def reference(shared):
    """The data and results of an entry from R, chemCal, EnvStats or NIST."""
    entries = json.loads((shared / "tables" / "reference.json").read_text("utf-8"))["entries"]
    return lambda name: (entries[name]["data"], entries[name]["results"])


@pytest.fixture(scope="session")
def full_study():
    """Simulated columns on which every estimator applies. The SD at zero is 0.006."""
    rng = np.random.default_rng(5)
    amount = np.tile([0, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1], 7)
    ratio = rng.normal(160 * amount, np.hypot(0.9, 16 * amount))
    return {
        "amount": amount,
        "response": 46000 * rng.normal(amount, np.hypot(0.006, 0.02 * amount)),
        "signal_to_noise": ratio,
        "detected": ratio > 2.4,
        "curve": np.arange(amount.size) // 8,
    }
