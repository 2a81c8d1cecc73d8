"""Compile the kernels, or load them, before the first real trace needs them."""

import numpy as np

from chromasn.processing.pipeline import process
from chromasn.trace import Trace


def warm_up() -> None:
    """A large peak with a rider and a dip takes every kernel that a usual run does."""
    time = np.linspace(0, 10, 3000)
    signal = np.random.default_rng(0).normal(size=time.size)
    for apex, height, width in (3, 3000, 0.1), (3.4, 60, 0.02), (6, -200, 0.05), (8, 50, 0.04):
        signal += height * np.exp(-0.5 * ((time - apex) / width) ** 2)
    process(Trace(time, signal))


if __name__ == "__main__":
    warm_up()
