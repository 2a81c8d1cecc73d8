"""How often the recommended LOD is right, or says that it may not be, on simulated designs.

A response is the amount, with an SD of √(1 + (RSD × amount)²), so the true LOD is 3.3.
"""

import sys

import numpy as np

from chromasn import estimate_limits
from chromasn.limits import NoiseSd

STUDIES, LOD = 200, 3.3
# Levels, replicates, the lowest level, the highest, blanks, the RSD, and the noise if it is known.
DESIGNS = {
    "7 × 6 from half the LOD, 6 blanks": (7, 6, 1.6, 160, 6, 0.02, None),
    "6 × 6 from the LOQ, 6 blanks": (6, 6, 10, 1000, 6, 0.03, None),
    "6 × 3 from the LOD": (6, 3, 3, 100, 0, 0.02, None),
    "6 × 3 from the LOQ, 3 blanks": (6, 3, 10, 1000, 3, 0.02, None),
    "6 × 2 from the LOQ": (6, 2, 10, 1000, 0, 0.02, None),
    "6 × 1 from the LOQ": (6, 1, 10, 1000, 0, 0.02, None),
    "The same, with the noise": (6, 1, 10, 1000, 0, 0.02, 1),
    "The same, where noise is 0.4 of the SD": (6, 1, 10, 1000, 0, 0.02, 0.4),
    "6 × 3 from 10 LOQ": (6, 3, 100, 10000, 0, 0.05, None),
    "The same, with the noise ": (6, 3, 100, 10000, 0, 0.05, 1),
}


def row(name, levels, replicates, lowest, highest, blanks, rsd, noise, seed):
    rng = np.random.default_rng(seed)
    amount = np.r_[np.zeros(blanks), np.repeat(np.geomspace(lowest, highest, levels), replicates)]
    found = []
    for _ in range(STUDIES):
        seen = noise and NoiseSd(noise * np.sqrt(rng.chisquare(30) / 30), degrees_of_freedom=30)
        response = rng.normal(amount, np.hypot(1, rsd * amount))
        found.append(estimate_limits(amount, response, noise=seen).recommended)
    ratio = np.array([one.lod for one in found]) / LOD
    off, provisional = abs(np.log2(ratio)) > 1, np.array([one.provisional for one in found])
    held = [bool(span and span[0] <= LOD <= span[1]) for span in (x.lod_interval for x in found)]
    shares = (f"{100 * np.mean(x):.0f}" for x in (off, provisional, off & ~provisional, held))
    return f"| {name.strip()} | {np.median(ratio):.2f} | {' | '.join(shares)} |"


if __name__ == "__main__":
    for name, design in DESIGNS.items():
        print(row(name, *design, seed=int(sys.argv[1]) if sys.argv[1:] else 1), flush=True)
