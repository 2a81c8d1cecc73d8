"""Set what two injections predict beside what replicates show.

python benchmarks/two_injections.py SHEET
python benchmarks/two_injections.py FILE FILE... --width MINUTES --places MINUTES...

The first form takes a study with blanks and replicate standards. The second takes the runs of any
one sequence, and places where none has an analyte: all runs are blanks there, and a peak is added
to one by computation to make it the standard.
"""

import argparse
import tempfile
from itertools import permutations
from pathlib import Path

import numpy as np

import chromasn
from chromasn.display import figure
from chromasn.formats.andi_writer import andi_bytes
from chromasn.formats.output import csv_bytes

LOW_LEVELS = 2
PAIRS = 10  # at each place, drawn from all ordered pairs of runs
HEIGHT = 50  # times the range of the baseline beside the added peak
TAILING = 1.3  # its rear half over its front half


def predictions(study, analyte):
    """The SD of the area from each blank in turn, with one standard of the top level."""
    used = [one for one in analyte.injections if one.amount is not None and not one.excluded]
    top = max(used, key=lambda one: one.amount)
    named = {"name": analyte.name, "retention_time": top.retention_time}
    for blank in (one for one in used if one.role == "blank"):
        rows = [[study.runs[one.run].path.resolve(), one.amount] for one in (blank, top)]
        with tempfile.TemporaryDirectory() as folder:
            sheet = Path(folder, "sheet.csv")
            sheet.write_bytes(csv_bytes(["file", "amount"], rows))
            pair = chromasn.validate(
                sheet, chromasn.Method(analytes=[named]), channel=analyte.channel
            )
        if noise := pair.analytes[0].baseline_noise:
            yield noise.sd


def against_study(sheet):
    study = chromasn.validate(sheet)
    print("| Analyte | Predicted from each blank | Blanks | Lowest two levels | Over predicted |")
    print("|---|---|---|---|---|")
    for analyte in study.analytes:
        blanks, *standards = analyte.limits.levels
        low = np.sqrt(np.mean([level.sd**2 for level in standards[:LOW_LEVELS]]))
        predicted = list(predictions(study, analyte))
        each = ", ".join(figure(sd, 2) for sd in predicted)
        measured = blanks.sd, low, low / np.median(predicted) if predicted else None
        print("|", " | ".join([analyte.name, each, *(figure(x, 2) for x in measured)]), "|")


def with_added_peak(blanks, run, place, width):
    """The limits of a study of these blanks, and of `run` with a peak added as its standard."""
    offset = run.time - place
    half = width / (1 + TAILING) * np.where(offset < 0, 1, TAILING)
    height = HEIGHT * np.ptp(run.signal[abs(offset) < 5 * width])
    signal = run.signal + height * 0.5 ** (offset / half) ** 2
    standard = chromasn.Trace(run.time, signal, run.unit, metadata=run.metadata)
    rows = [[f"{n}.cdf", int(n == len(blanks))] for n in range(len(blanks) + 1)]
    method = chromasn.Method(analytes=[{"name": "added", "retention_time": place}])
    with tempfile.TemporaryDirectory() as folder:
        for (file, _), trace in zip(rows, [*blanks, standard], strict=True):
            Path(folder, file).write_bytes(andi_bytes(trace))
        Path(folder, "sheet.csv").write_bytes(csv_bytes(["file", "amount"], rows))
        return chromasn.validate(Path(folder, "sheet.csv"), method).analytes[0].limits


def against_runs(files, width, places):
    runs, rng = [chromasn.read_all(file)[0] for file in files], np.random.default_rng(1)
    ratios, held = [], []
    for place in places:
        measured = with_added_peak(runs, runs[0], place, width).levels[0].sd
        for blank, other in rng.permutation(list(permutations(range(len(runs)), 2)))[:PAIRS]:
            try:
                noise = with_added_peak([runs[blank]], runs[other], place, width).calibration.noise
            except chromasn.InputError:
                noise = None
            ratios.append(noise.sd / measured if noise else np.nan)
            held.append(bool(noise) and noise.interval[0] <= measured <= noise.interval[1])
    shares = ~np.isnan(ratios), abs(np.log2(ratios)) <= 1, held
    print("| Pairs | Predicted over measured | Answered | Within a factor of 2 | Interval holds |")
    print("|---|---|---|---|---|")
    cells = [len(ratios), f"{np.nanmedian(ratios):.2f}", *(f"{np.mean(x):.0%}" for x in shares)]
    print("|", " | ".join(map(str, cells)), "|")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--width", type=float, help="of the added peak, at half height")
    parser.add_argument("--places", type=float, nargs="+")
    given = parser.parse_args()
    if given.width and given.places and len(given.files) > 2:
        against_runs(given.files, given.width, given.places)
    elif len(given.files) == 1:
        against_study(*given.files)
    else:
        parser.error("Give one sheet, or three files or more with --width and --places")
