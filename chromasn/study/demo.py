"""A simulated study with the design of Vial and Jardy, Anal. Chem. 1999, 71, 2672.

Seven levels in rising order, six times over, each series after a blank. The S/N and the scatter
are set near those of their tables 2 and 3. A check standard and a diluted sample follow. None of
it is measured data.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from chromasn.formats.andi_writer import andi_bytes
from chromasn.formats.output import csv_bytes, write_file
from chromasn.study.results import SIMULATED
from chromasn.trace import Array, Trace

LEVELS = (0, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0)  # % of the assay's working concentration
SERIES = 6
CHECK, SAMPLE, DILUTION = 0.4, 2.3, 10  # the sample's content, before it is diluted
HEADINGS = ["file", "amount", "unit", "curve", "role", "name", "dilution"]
MINUTES, HERTZ = 35, 2
ANALYTE_TIME = 12.0
SYSTEM_PEAKS = {2.9: 0.9, 3.6: 0.35, 26.0: 0.25}  # minutes: mAU
PLATES = 11_000
HEIGHT_PER_AMOUNT = 2.4  # mAU
NOISE, WANDER = 0.004, 0.0028  # SDs in mAU: behind a 1 s filter, and over about a minute
INJECTION_RSD = 0.013
DILUTER_SD = 0.006  # an error of volume, so the same amount at every level
RETENTION_CREEP, RETENTION_RSD = 0.008, 0.0008  # over the sequence, and between injections

METHOD = """\
[[analytes]]
name = "Spiramycin I"
retention_time = 12.0

[acceptance]
target_loq = 0.1
max_rsd = 15
least_signal_to_noise = 10
least_r_squared = 0.99
max_tailing = 1.8
least_plates = 5000
recovery = [90, 110]
"""


def write_demo(folder: Path, seed: int = 1999) -> Path:
    """Write 50 ANDI files, `method.toml` and `sheet.csv`, and return the sheet's path."""
    rng = np.random.default_rng(seed)
    vials: list[tuple[float, str, list[object]]] = [
        (amount, f"standard, {amount:g} %" if amount else "blank", [amount, "%", series + 1])
        for series in range(SERIES)
        for amount in LEVELS
    ]
    length = len(vials)
    vials.append((CHECK, "check standard", [CHECK, "%", SERIES, "qc", "Check standard"]))
    vials.append((SAMPLE / DILUTION, "sample", [None, "%", SERIES, "sample", "Lot 7", DILUTION]))
    rows = []
    for number, (amount, name, cells) in enumerate(vials):
        stretch = 1 + RETENTION_CREEP * number / length + rng.normal(0, RETENTION_RSD)
        file = f"run{number + 1:02}.cdf"
        write_file(folder / file, andi_bytes(_injection(rng, amount, stretch, name)))
        rows.append([file, *cells, *[None] * len(HEADINGS)][: len(HEADINGS)])
    write_file(folder / "method.toml", METHOD)
    write_file(folder / "sheet.csv", csv_bytes(HEADINGS, rows))
    return folder / "sheet.csv"


def _injection(rng: np.random.Generator, amount: float, stretch: float, name: str) -> Trace:
    time = np.arange(MINUTES * 60 * HERTZ) / (60 * HERTZ)
    signal = rng.normal(0, 0.3) + rng.normal(0, 0.003) * time
    signal += NOISE * _noise(rng, time.size, HERTZ) + WANDER * _noise(rng, time.size, 15 * HERTZ)
    for position, height in SYSTEM_PEAKS.items():
        signal += height * rng.normal(1, 0.04) * _peak(time, position * stretch)
    if amount:
        diluted = amount + rng.normal(0, min(DILUTER_SD, amount / 4))
        height = HEIGHT_PER_AMOUNT * diluted * rng.normal(1, INJECTION_RSD)
        signal += height * _peak(time, ANALYTE_TIME * stretch)
    about = {"sample_name": f"{SIMULATED} {name}"}
    return Trace(time, signal.astype(np.float32), "mAU", "UV 232 nm", about)


def _noise(rng: np.random.Generator, size: int, points: float) -> Array:
    """Noise of SD 1 behind a two-pole filter whose time constant is this many points."""
    gain = 1 / (1 + (2 * np.pi * points * np.fft.rfftfreq(size)) ** 2)
    noise: Array = np.fft.irfft(np.fft.rfft(rng.normal(size=size)) * gain, size)
    return noise / float(np.sqrt(np.mean(gain**2)))


def _peak(time: Array, apex: float) -> Array:
    """A slightly tailing exponential-Gaussian hybrid of height 1."""
    sigma, offset = max(apex, 5) / np.sqrt(PLATES), time - apex
    spread = np.maximum(2 * sigma**2 + 0.25 * sigma * offset, 1e-9)
    return np.asarray(np.exp(-(offset**2) / spread))
