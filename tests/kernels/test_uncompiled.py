import os
import pickle
import subprocess
import sys

from pytest import approx

from tests.conftest import ROOT
from tests.processing.traces import TIME, filtered, gaussian, peaks, tailing

PROGRAM = """
import pickle, sys, chromasn
trace = chromasn.Trace(*pickle.load(sys.stdin.buffer))
pickle.dump(chromasn.process(trace).peaks, sys.stdout.buffer)
"""


def test_the_kernels_give_the_same_as_plain_python_which_checks_every_index():
    signal = filtered() + tailing(1, 2e4, 0.04, 8) + gaussian(1.6, 500, 0.02)  # a rider
    signal += gaussian(4, 300) + gaussian(4.2, 200) - gaussian(5.5, 100, 0.03) + gaussian(6.5, 9)
    signal += gaussian(8, 400, 0.25) + gaussian(8.2, 100, 0.015) + 80 * (TIME == 6)
    plain = subprocess.run(
        [sys.executable, "-c", PROGRAM],
        input=pickle.dumps((TIME, signal)),
        env={**os.environ, "NUMBA_DISABLE_JIT": "1"},
        cwd=ROOT,
        stdout=subprocess.PIPE,
        check=True,
    )
    compiled = peaks(signal)
    assert len(compiled) == 7
    for one, other in zip(compiled, pickle.loads(plain.stdout), strict=True):
        figures = other.retention_time, other.area, other.area_sd
        assert (one.retention_time, one.area, one.area_sd) == approx(figures, rel=1e-9)
        assert one.flags == other.flags
