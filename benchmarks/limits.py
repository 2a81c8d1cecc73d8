"""How long every estimator takes, with its interval, on a simulated study of 48 injections.

python benchmarks/limits.py
"""

import platform
import time

import numpy as np

import chromasn
from chromasn.limits import NoiseSd, assess_reliability

TARGET = 100  # ms


def milliseconds(work):
    """The median CPU time of 21 calls."""
    times = []
    for _ in range(21):
        start = time.process_time()
        work()
        times.append(1000 * (time.process_time() - start))
    return np.median(times)


def main():
    rng = np.random.default_rng(1)
    amount = np.tile([0, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1], 6)
    area = 46000 * rng.normal(amount, np.hypot(0.006, 0.02 * amount))
    ratio = rng.normal(160 * amount, np.hypot(0.9, 16 * amount))

    def estimate(intervals=True):
        columns = amount, area, ratio, ratio > 2.4, np.arange(48) // 8
        return chromasn.estimate_limits(*columns, noise=NoiseSd(276, None, 40), intervals=intervals)

    limits, both = estimate(), milliseconds(lambda: assess_reliability(estimate()))
    whole, bare = milliseconds(estimate), milliseconds(lambda: estimate(intervals=False))
    applied = sum(one.applies for one in limits.estimates.values())
    print(f"{platform.machine()}, Python {platform.python_version()}; {applied} estimators apply")
    print(f"With intervals     {whole:4.0f} ms, {whole / TARGET:.2f} of the {TARGET} ms allowed")
    print(f"Without intervals  {bare:4.0f} ms, {bare / whole:.2f} of that")
    print(f"Reliability        {both - whole:4.0f} ms more")


if __name__ == "__main__":
    main()
