from pathlib import Path

import numpy as np
import pytest

import chromasn
from tests.study.lab import Lab

FOLDER = Path(__file__).parents[4] / "shared" / "more-real" / "water-and-salts"


@pytest.mark.skipif(not FOLDER.is_dir(), reason="The outside data files are absent")
def test_swells_in_a_real_blank_show_no_shift_of_the_standard(tmp_path):
    lab = Lab(tmp_path)
    for amount, file in (0, "ASCIIData058.txt"), (0.3, "ASCIIData059.txt"):
        trace = chromasn.read_all(FOLDER / file)[0]
        lab.time = np.asarray(trace.time)
        lab.inject(amount, trace.signal + lab.peak(32.8, 20 * amount, 0.19), holds=0, noise=0)
    analyte = lab.analyte(analytes=[{"name": "added", "retention_time": 32.8}])
    assert analyte.retention_time == pytest.approx(32.8, abs=0.05)
