import pytest
from pybaselines import Baseline
from pytest import approx

import chromasn
from tests.processing.editing.runs import area, near, run
from tests.processing.traces import TIME, gaussian, words

SIGNAL = gaussian(5) + 7 + 0.2 * TIME


def test_the_area_is_above_the_baseline_that_pybaselines_gives():
    result = run(SIGNAL, integration={"baseline": "arPLS", "baseline_options": {"lam": 1e9}})
    expected = Baseline(TIME).arpls(result.trace.signal, lam=1e9)[0]
    peak = near(result, 5)
    inside = (peak.start < TIME) & (peak.end > TIME)
    assert result.baseline == approx(expected, abs=1e-4)
    assert peak.area == approx((result.trace.signal - expected)[inside].sum() / 10, rel=1e-4)
    assert peak.area == approx(area(), rel=0.002)
    assert "baseline-differs" not in words(peak)


def test_a_baseline_that_cuts_into_a_peak_is_flagged():
    peak = near(run(SIGNAL, integration={"baseline": "asls"}), 5)
    assert peak.area < 0.95 * area()
    assert "baseline-differs" in words(peak)


def test_an_option_that_the_library_refuses_is_bad_input():
    with pytest.raises(chromasn.InputError, match="arpls failed: lam"):
        run(SIGNAL, integration={"baseline": "arpls", "baseline_options": {"lam": -1}})
