import numpy as np

from chromasn import Trace
from chromasn.report.document import Chart, Charts, Curve, Document
from chromasn.report.layout.envelope import envelope
from chromasn.report.layout.page import to_html


def noise(points, seed=0):
    return Trace(np.linspace(0, 30, points), np.random.default_rng(seed).normal(size=points))


def test_thinning_keeps_the_extremes_and_the_ends():
    trace = noise(100_003)
    kept = envelope(trace, (0, 30), 500)
    assert kept.size <= 502
    assert {0, 100_002, trace.signal.argmin(), trace.signal.argmax()} <= set(kept)


def test_a_short_stretch_keeps_every_point():
    assert envelope(noise(301), (10.05, 11.05), 500).tolist() == list(range(100, 112))


def test_the_page_of_long_traces_stays_small():
    curves = [Curve(noise(80_000, seed), "black") for seed in range(48)]
    charts = [Chart("", [curve], [], (0, 30), (-5, 5), "min", "") for curve in curves]
    assert len(to_html(Document("", "", "", [Charts("", "", charts, 3)]))) < 8e6
