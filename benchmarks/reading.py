"""Time `chromasn.read` against the bare libraries, and at ten times the size.

    python benchmarks/reading.py

Each figure is a ratio within this run. The exit status is 1 if one misses its target.
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import netCDF4
import numpy as np

import chromasn
from chromasn.formats.andi_writer import andi_bytes

POINTS = 18_000
ROUNDS = 10
LEAST_SECONDS = 0.15  # of a timing: ten ticks of the CPU clock of Windows
LINEAR = 13  # at ten times the size: 10, and some room for the processor's caches

Job = Callable[[], object]


def write_files(folder: Path, points: int) -> tuple[Path, Path]:
    """A simulated run at 10 Hz, as CSV and as ANDI."""
    minutes = np.arange(points) / 600
    noise = np.random.default_rng(0).normal(0, 0.05, points)
    signal = np.float32(100 * np.exp(-0.5 * ((minutes % 1.5 - 0.75) / 0.03) ** 2) + noise)
    csv, andi = folder / f"{points}.csv", folder / f"{points}.cdf"
    table = np.column_stack([minutes, signal])
    np.savetxt(csv, table, "%.6f", ",", header="Time (min),Signal (mAU)", comments="")
    andi.write_bytes(andi_bytes(chromasn.Trace(minutes, signal, "mAU")))
    return csv, andi


def bare_csv(path: Path) -> object:
    return np.loadtxt(path, delimiter=",", skiprows=1)


def bare_andi(path: Path) -> object:
    with netCDF4.Dataset(path) as file:
        return file["ordinate_values"][:]


def best_seconds(*jobs: Job) -> list[float]:
    """The jobs take turns, so that other work on the machine slows them alike."""
    rounds = [[cpu_seconds(job) for job in jobs] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def cpu_seconds(job: Job) -> float:
    start, calls = time.process_time(), 0
    while (spent := time.process_time() - start) < LEAST_SECONDS:
        job()
        calls += 1
    return spent / calls


def peak_bytes(job: Job) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def compare(name: str, small: Path, large: Path, bare: Job, library: str, most: float) -> bool:
    read_small, read_large = partial(chromasn.read, small), partial(chromasn.read, large)
    ours, theirs, tenfold = best_seconds(read_small, bare, read_large)
    print(f"{name}, {POINTS:,} points: {ours * 1e3:.2f} ms")
    ratios = [
        (f"time, against {library}", ours / theirs, most),
        ("time at ten times the points", tenfold / ours, LINEAR),
        ("memory at ten times the points", peak_bytes(read_large) / peak_bytes(read_small), LINEAR),
    ]
    for what, ratio, target in ratios:
        print(f"  {what:32}{ratio:6.2f}  {'within' if ratio <= target else 'BEYOND'} {target}")
    return all(ratio <= target for _, ratio, target in ratios)


def main() -> int:
    with TemporaryDirectory() as folder:
        csv, andi = write_files(Path(folder), POINTS)
        large_csv, large_andi = write_files(Path(folder), 10 * POINTS)
        met = [
            compare("CSV", csv, large_csv, partial(bare_csv, csv), "numpy.loadtxt", 2),
            compare("ANDI", andi, large_andi, partial(bare_andi, andi), "netCDF4", 3),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
