"""Simulated runs with a known peak: run n has a Gaussian of height 100 n at 5 min."""

import numpy as np

AREA = 751.99  # of run 1, in mAU·s
TIME = np.arange(0, 10, 1 / 120)
NOISE = np.resize([0.05, -0.05, -0.05, 0.05], TIME.size)  # 0.1 from peak to peak


def gaussian(height):
    return height * np.exp(-((TIME - 5) ** 2) / (2 * 0.05**2))


def write_run(path, *signals, names=("UV",), time="Time (min)"):
    path.parent.mkdir(parents=True, exist_ok=True)
    header = ",".join([time, *(f"{name} (mAU)" for name in names)])
    np.savetxt(path, np.column_stack([TIME, *signals]), "%.6f", ",", header=header, comments="")
    return path


def write_runs(folder, count):
    return [
        write_run(folder / f"run{n}.csv", gaussian(100 * n) + NOISE) for n in range(1, count + 1)
    ]
