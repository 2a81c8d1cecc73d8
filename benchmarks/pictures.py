"""Draw the pictures of docs/integration.md, from simulated traces.

python benchmarks/pictures.py
"""

from pathlib import Path

import numpy as np
from scipy import signal as dsp
from scipy import stats

import chromasn

IMAGES = Path(__file__).parent.parent / "docs" / "images"
TIME = np.arange(0, 12, 1 / 600)


def peak(at: float, height: float, sigma: float = 0.03, tail: float = 0.3) -> np.ndarray:
    shape = stats.exponnorm.pdf(TIME, tail, at, sigma)
    return height * shape / shape.max()


def draw(name: str, signal: np.ndarray, only: int | None = None) -> None:
    noise = dsp.lfilter([1], [1, -0.6], np.random.default_rng(1).normal(0, 0.01, TIME.size))
    result = chromasn.process(chromasn.Trace(TIME, signal + noise, "mAU", "Simulated"))
    figure = result.plot(None if only is None else result.peaks[only])
    figure.savefig(IMAGES / f"{name}.png", dpi=90)


if __name__ == "__main__":
    gradient = 1.5 / (1 + np.exp(6 - TIME)) + 0.6 * (TIME > 10.5) - peak(4.4, 1.2)
    sizes = peak(1.5, 2, 0.008) + peak(3, 0.2) + peak(5.2, 1) + peak(8.5, 1.5, 0.15)
    draw("finding", gradient + sizes)
    riders = peak(1, 12, 0.05, 9) + peak(1.9, 1) + peak(2.7, 0.7)
    fused = peak(7.7, 6, 0.1) + peak(8.15, 4, 0.1) + peak(10.3, 7, 0.1) + peak(10.59, 2.2, 0.1)
    draw("dividing", riders + fused)
    draw("signal-to-noise", 0.02 * TIME + peak(6, 0.4, 0.05), only=0)
