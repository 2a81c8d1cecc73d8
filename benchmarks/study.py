"""Time, memory and page size of a whole study, report included, at 48 and 480 injections.

    python benchmarks/study.py

Each figure is of the command in a new process, as a user runs it; the best of several runs.
Memory needs psutil, which the `test` extra brings.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from chromasn.display import text_table
from chromasn.study.demo import write_demo

MOST_SECONDS, MOST_MEGABYTES, MOST_PAGE_MEGABYTES, MOST_GROWTH = 5, 500, 10, 10


def write_study(folder, copies):
    """The demo this many times over, each time with other noise."""
    rows = [["file", "amount", "unit"]]
    for seed in range(copies):
        sheet = write_demo(folder / str(seed), seed).read_text("utf-8-sig").splitlines()
        rows += [[f"{seed}/{row['file']}", row["amount"], "%"] for row in csv.DictReader(sheet)]
    with (folder / "sheet.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return folder / "sheet.csv"


def measure(*arguments):
    """Seconds by the clock, seconds of processor time, and the peak memory in MB."""
    start, processor, memory = time.perf_counter(), 0, 0
    command = [sys.executable, "-m", "chromasn", *map(str, arguments)]
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
        while run.poll() is None:
            try:
                processor = sum(run.cpu_times()[:2])
                memory = max(memory, run.memory_info().rss / 1e6)
            except psutil.NoSuchProcess:
                break
            time.sleep(0.02)
        if run.wait():
            sys.exit(run.stderr.read().decode(errors="replace") or "A criterion failed.")
    return time.perf_counter() - start, processor, memory


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--repeats", type=int, default=3)
    repeats = range(parser.parse_args().repeats)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        measure("demo", folder / "warm-up")
        small, large = write_study(folder / "48", 1), write_study(folder / "480", 10)
        jobs = {
            "demo, with PDF": lambda out: ["demo", out, "--pdf"],
            "48 injections, no PDF": lambda out: ["validate", small, "-o", out, "--no-pdf"],
            "48 injections, with PDF": lambda out: ["validate", small, "-o", out, "--pdf"],
            "480 injections, no PDF": lambda out: ["validate", large, "-o", out, "--no-pdf"],
            "480 injections, with PDF": lambda out: ["validate", large, "-o", out, "--pdf"],
        }
        figures = {}
        for name, job in jobs.items():
            best = min(measure(*job(folder / name / str(repeat))) for repeat in repeats)
            figures[name] = *best, next((folder / name).rglob("report.html")).stat().st_size / 1e6

    headings = ["", "Time (s)", "Processor (s)", "Memory (MB)", "Page (MB)"]
    rows = [[name, *(f"{value:.1f}" for value in row)] for name, row in figures.items()]
    print(text_table(headings, rows, "<"), end="\n\n")
    seconds, _, memory, _ = figures["demo, with PDF"]
    growth = figures["480 injections, with PDF"][0] / figures["48 injections, with PDF"][0]
    targets = [
        ("The demo's time (s)", seconds, MOST_SECONDS),
        ("The demo's memory (MB)", memory, MOST_MEGABYTES),
        ("The largest page (MB)", max(row[3] for row in figures.values()), MOST_PAGE_MEGABYTES),
        ("Time at ten times the injections (×)", growth, MOST_GROWTH),
    ]
    for name, value, most in targets:
        print(f"{name}: {value:.1f}, at most {most}: {'met' if value <= most else 'MISSED'}")
    return any(value > most for _, value, most in targets)


if __name__ == "__main__":
    sys.exit(main())
