"""Set what two injections predict beside what a study's replicates show.

python benchmarks/two_injections.py SHEET
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import chromasn
from chromasn.display import figure
from chromasn.formats.output import csv_bytes

LOW_LEVELS = 2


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


def main(sheet):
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


if __name__ == "__main__":
    main(*sys.argv[1:])
