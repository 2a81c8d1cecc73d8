"""The whole job, against a script that only integrates the same files; and the time for one edit.

    python benchmarks/study.py
    python benchmarks/study.py --copies 20 --analytes 1     480 injections

The command, with its PDF, and the script each run in a new process, as a user runs them, and take
turns. Times are medians. Memory is that of the largest process. It needs the `test` extra.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from time import perf_counter, process_time, sleep

import numpy as np
import psutil

import chromasn
from chromasn.display import text_table
from chromasn.formats.andi_writer import andi_bytes
from chromasn.study.validation import Memory

AMOUNTS = (0, 0.1, 0.2, 0.5, 1, 2, 5, 10)
COMMAND = "-m", "chromasn", "validate", "sheet.csv", "-o", "report", "--pdf", "--overwrite"
SCRIPT = """
import pathlib, netCDF4, numpy
from peers import script
for path in pathlib.Path().glob("*.cdf"):
    signal = numpy.array(netCDF4.Dataset(path)["ordinate_values"][:], float)
    script(numpy.arange(signal.size) / 600, signal)
"""


def write_study(folder, analytes, copies):
    """Simulated runs of 30 minutes at 10 Hz."""
    rng, time = np.random.default_rng(1), np.arange(18_000) / 600
    shape = sum(np.exp(-0.5 * ((time - at) / 0.025) ** 2) for at in np.linspace(2, 28, analytes))
    rows = ["file,amount"]
    for number, amount in enumerate(AMOUNTS * 3 * copies):
        signal = rng.normal(2 * amount * rng.normal(1, 0.01) * shape, 0.02)
        (folder / f"{number}.cdf").write_bytes(andi_bytes(chromasn.Trace(time, signal, "mAU")))
        rows.append(f"{number}.cdf,{amount}")
    (folder / "sheet.csv").write_text("\n".join(rows))


def run(folder, *words):
    """Seconds by the clock, and megabytes."""
    start, memory = perf_counter(), 0
    env = os.environ | {"PYTHONPATH": str(Path(__file__).resolve().parent / "speed")}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with psutil.Popen([sys.executable, *words], cwd=folder, env=env, **quiet) as child:
        while child.poll() is None:
            with suppress(psutil.Error):
                sizes = (one.memory_info().rss for one in [child, *child.children()])
                memory = max(memory, *sizes)
            sleep(0.02)
        if child.wait():
            sys.exit(child.stderr.read().decode(errors="replace"))
    return perf_counter() - start, memory / 1e6


def edit_share(sheet, repeats):
    """The processor time for the new limits after one manual peak, over a whole `validate`'s."""

    def seconds(*given, **options):
        start = process_time()
        chromasn.validate(sheet, *given, **options)
        return process_time() - start

    seconds(memory=(memory := Memory()))
    edits = ({"start": 1.9 - n / 100, "end": 2.1, "file": "3.cdf"} for n in range(repeats))
    methods = (chromasn.Method(manual_peaks=[edit]) for edit in edits)
    return np.median([seconds(method, memory=memory) / seconds() for method in methods])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--analytes", type=int, nargs="+", default=[1, 5, 50])
    parser.add_argument("--copies", type=int, default=1, help="of the 24 injections")
    parser.add_argument("--repeats", type=int, default=3)
    asked, rows = parser.parse_args(), []
    compileall.compile_dir(Path(chromasn.__file__).parent, quiet=1)  # as pip does on installing
    for analytes in asked.analytes:
        with tempfile.TemporaryDirectory() as name:
            write_study(folder := Path(name), analytes, asked.copies)
            chromasn.validate(folder / "sheet.csv")  # compiles the kernels if need be
            turns = range(asked.repeats)
            rounds = [(*run(folder, *COMMAND), run(folder, "-c", SCRIPT)[0]) for _ in turns]
            seconds, memory, script = np.median(rounds, axis=0)
            page = (folder / "report/report.html").stat().st_size / 1e6
            share = edit_share(folder / "sheet.csv", asked.repeats)
        figures = (f"{value:.1f}" for value in (seconds, script, seconds / script))
        rows.append([str(analytes), *figures, f"{memory:.0f}", f"{page:.1f}", f"{share:.2f}"])
    headings = ["Analytes", "Time (s)", "Script (s)", "× script", "Memory (MB)", "Page (MB)"]
    print(text_table([*headings, "Edit / validate"], rows, "<"))


if __name__ == "__main__":
    main()
