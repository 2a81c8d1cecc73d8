"""A simulated laboratory whose truth is known. Noise is white with SD 1 unless another is given."""

import math

import numpy as np

import chromasn
from chromasn.formats.andi_writer import andi_bytes
from chromasn.formats.output import csv_bytes

SIGMA = 0.03  # minutes
APEX = 6.0
HEIGHT = 20  # for an amount of 1
AREA = HEIGHT * 60 * SIGMA * math.sqrt(2 * math.pi)
LEVELS = (0, 1, 2, 5, 10, 20)


class Lab:
    def __init__(self, folder, seed=1, minutes=12, hertz=4):
        self.folder, self.rows, self.rng = folder, [], np.random.default_rng(seed)
        self.time = np.arange(minutes * 60 * hertz) / (60 * hertz)
        folder.mkdir(exist_ok=True)

    def peak(self, apex, height, sigma=SIGMA):
        return height * np.exp(-0.5 * ((self.time - apex) / sigma) ** 2)

    def inject(self, amount, extra=0, *, apex=APEX, holds=None, noise=1, about=None, **cells):
        """A file and its row. It `holds` the amount unless told otherwise; `extra` is added."""
        held = (amount or 0) if holds is None else holds
        signal = self.peak(apex, HEIGHT * held) + noise * self.rng.normal(size=self.time.size)
        file = f"run{len(self.rows) + 1}.cdf"
        trace = chromasn.Trace(self.time, signal + extra, "mAU", metadata=about)
        (self.folder / file).write_bytes(andi_bytes(trace))
        self.rows.append({"file": file, "amount": amount, **cells})

    def calibrate(self, extra=0, repeats=2, **options):
        for amount in LEVELS * repeats:
            self.inject(amount, extra, **options)

    def sample(self, holds, extra=0, **options):
        self.inject(None, extra, holds=holds, role="sample", **options)

    def sheet(self):
        headings = list({h: 0 for row in self.rows for h, cell in row.items() if cell is not None})
        path = self.folder / "sheet.csv"
        path.write_bytes(csv_bytes(headings, [map(row.get, headings) for row in self.rows]))
        return path

    def validate(self, thorough=False, **method):
        return chromasn.validate(self.sheet(), chromasn.Method(**method), thorough=thorough)

    def analyte(self, **options):
        (analyte,) = self.validate(**options).analytes
        return analyte


def codes(*holders):
    return {finding.code for holder in holders for finding in holder.findings}


def errors(analyte):
    """Each calibration injection's area less the true one, as an amount."""
    known = [one for one in analyte.injections if one.amount is not None and not one.excluded]
    return np.array([one.area / AREA - one.amount for one in known])
