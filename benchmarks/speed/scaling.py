"""chromasn alone: growth with the trace, memory, start-up, and batches.

Each function yields rows of what was measured, the figure, and the target.
"""

import os
import shutil
import subprocess
import sys
import tracemalloc
from contextlib import suppress
from importlib.util import find_spec
from time import perf_counter

import numpy as np
from peers import ours
from race import race
from traces import simulate

import chromasn
from chromasn.formats.andi_writer import andi_bytes

COMMAND = sys.executable, "-m", "chromasn"
SCRIPT_IMPORTS = sys.executable, "-c", "import netCDF4, pybaselines, scipy.signal"
DIFFERENT_RUNS = 50  # in a batch; the other files are links to these


def growth(rng):
    shapes = {
        "usual": {},
        "ten times the length": {"points": 180_000},
        "ten times the data rate": {"points": 180_000, "hertz": 100},
        "ten times the length and the peaks": {"points": 180_000, "peaks": 200},
    }
    times = {name: [] for name in shapes}
    for _ in range(5):
        for name, shape in shapes.items():
            cases = [simulate(rng, **shape) for _ in range(5)]
            times[name] += race({name: ours}, cases)[name].seconds
    usual = np.median(times.pop("usual"))
    for name, seconds in times.items():
        yield f"Time at {name}", f"{np.median(seconds) / usual:.1f}×"


def memory(rng):
    case = simulate(rng, 10_000_000, 1000, hertz=100)
    tracemalloc.start()  # it sees NumPy's and numba's arrays
    ours(case.time, case.signal)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield "Memory at 10 million points", f"{most / case.signal.nbytes:.1f}× the signal"


def start_up(rng, folder):
    peaks = *COMMAND, "peaks", _write_run(rng, folder / "run.cdf")
    nowhere = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA", "TMPDIR"], folder)
    yield "First `chromasn peaks FILE`, which compiles", f"{_run(peaks, **nowhere):.1f} s"
    commands = peaks, SCRIPT_IMPORTS, (*COMMAND, "--help")
    warm, imports, helping = np.median([list(map(_run, commands)) for _ in range(7)], axis=0)
    yield "Later `chromasn peaks FILE`", f"{warm:.2f} s"
    yield "The script's imports alone", f"{imports:.2f} s"
    yield "`chromasn --help`", f"{helping:.2f} s"


def batch(rng, folder, count=10_000):
    originals = [_write_run(rng, folder / f"{n}.cdf") for n in range(DIFFERENT_RUNS)]
    for number in range(count):
        copy = folder / "runs" / str(number * 10 // count) / f"{number}.cdf"
        copy.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(originals[number % DIFFERENT_RUNS], copy)
        except OSError:
            shutil.copy(originals[number % DIFFERENT_RUNS], copy)

    def peaks(runs, workers):
        output = "-o", folder / "peaks.csv", "--overwrite"
        return _watch([*COMMAND, "peaks", folder / runs, "--workers", str(workers), *output])

    (one, _), (two, large), (_, small) = peaks("runs", 1), peaks("runs", 2), peaks("runs/0", 2)
    yield f"{count:,} ANDI files to CSV, one core", f"{one:.1f} s"
    yield "The same on two cores", f"{two:.1f} s, {one / two:.2f}× as fast"
    used = f"{small:.0f} and {large:.0f} MB" if large else "needs psutil"
    yield f"Memory of all its processes at {count // 10:,} and {count:,} files", used


def _write_run(rng, path):
    case = simulate(rng)
    path.write_bytes(andi_bytes(chromasn.Trace(case.time, case.signal, "mAU")))
    return path


def _environment(**more):
    """As a user has it: Python keeps its byte code."""
    usual = {name: text for name, text in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return usual | {name: str(value) for name, value in more.items()}


def _run(command, **variables):
    start = perf_counter()
    subprocess.run(command, check=True, capture_output=True, env=_environment(**variables))
    return perf_counter() - start


def _watch(command):
    """The seconds that a command takes, and the most megabytes that it and its workers hold."""
    start, most = perf_counter(), 0
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, env=_environment())
    while process.returncode is None:
        most = max(most, _megabytes(process.pid))
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return perf_counter() - start, most


def _megabytes(pid):
    if find_spec("psutil"):
        import psutil

        with suppress(psutil.Error):
            parent = psutil.Process(pid)
            return sum(one.memory_info().rss for one in [parent, *parent.children(True)]) / 1e6
    return 0
