"""Time chromasn and each installed peer on the same traces, with their accuracy.

    python benchmarks/speed              three sizes, hard traces, growth, memory, start-up, batches
    python benchmarks/speed FILE...      your own files, folders or patterns instead

Run it on an idle machine. To install the peers: pip install -r benchmarks/speed/requirements.txt
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import page
import scaling
from hard_traces import awkward_run, transition
from peers import PEERS, installed
from race import race
from traces import read_cases, simulate

from chromasn import InputError
from chromasn.cli.terminal import show, tell

SIZES = (4_500, 5, 40), (18_000, 20, 30), (180_000, 200, 3)  # points, peaks, traces
HARD = (awkward_run, 20, "awkward runs of 12,000 points"), (transition, 100, "MRM windows")


def sections(tools, rng, races, quick):
    for points, peaks, count in SIZES:
        races[points] = race(tools, [simulate(rng, points, peaks) for _ in range(count)])
        yield f"### {points:,} points and {peaks} peaks, {count} simulated traces"
        yield page.race_table(races[points], simulated=True)
    for kind, count, name in HARD:
        yield f"### {count} simulated {name}"
        yield page.hard_table(race(tools, [kind(rng) for _ in range(count)]))
    if not quick:
        yield "### Growth, memory, start-up and batches"
        with tempfile.TemporaryDirectory() as scratch:
            rows = [*scaling.growth(rng), *scaling.memory(rng)]
            rows += [*scaling.start_up(rng, Path(scratch)), *scaling.batch(rng, Path(scratch))]
        yield page.table(["What", "Measured"], rows)
    yield page.machine()


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("files", nargs="*", metavar="FILE")
    parser.add_argument("--quick", action="store_true", help="only the sizes and hard traces")
    parser.add_argument("--docs", action="store_true", help="write the results to docs/speed.md")
    options, tools, rng = parser.parse_args(), installed(), np.random.default_rng(0)
    if missing := [name for name in PEERS if name not in tools]:
        tell(f"Not installed, so left out: {', '.join(missing)}")
    race(tools, [simulate(rng)])  # imports and compiling are timed under start-up
    if options.files:
        if not (cases := list(read_cases(options.files))):
            sys.exit(2)
        show(f"{len(cases)} traces\n\n{page.race_table(race(tools, cases), simulated=False)}")
        return
    races, parts = {}, []
    for part in sections(tools, rng, races, options.quick):
        parts.append(part)
        show(f"{part}\n")
    if options.docs:
        page.update_docs("\n\n".join(parts), races)


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(2)
