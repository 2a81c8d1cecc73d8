import numpy as np
import pytest
from pytest import approx

import chromasn
from tests.processing.editing.runs import trace
from tests.processing.traces import PATTERN, TIME, gaussian

SUBTRACT = chromasn.Method(integration={"subtract_blank": True})
SHORT = np.arange(2401) / 300  # 8 min at 5 Hz


def test_a_shorter_and_slower_blank_is_subtracted_and_what_it_lacks_is_flagged():
    sample = trace(gaussian(5) + gaussian(9) + 2 * TIME, sd=0)
    result = chromasn.process(sample, SUBTRACT, chromasn.Trace(SHORT, 2 * SHORT))
    assert result.trace.signal == approx(gaussian(5) + gaussian(9), abs=1e-9)
    assert [peak.area for peak in result.peaks] == approx([751.99] * 2, rel=1e-3)
    assert ["beyond-blank" in peak.flags for peak in result.peaks] == [False, True]
    assert "covers 0 to 8 min" in result.warnings[0]


def test_a_system_peak_goes_and_the_noise_is_still_the_blanks():
    blank = trace(gaussian(2, 30) + PATTERN, sd=0)
    (peak,) = chromasn.process(trace(gaussian(7) + blank.signal, sd=0), SUBTRACT, blank).peaks
    assert peak.signal_to_noise == approx(2000, rel=0.01)


def test_with_no_blank_nothing_is_subtracted_and_that_is_said():
    assert "none was given" in chromasn.process(trace(gaussian(5)), SUBTRACT).warnings[0]


def test_a_blank_of_other_times_or_units_is_refused():
    sample = trace(gaussian(5), unit="mAU")
    with pytest.raises(chromasn.InputError, match="runs from 20 to 28 min"):
        chromasn.process(sample, SUBTRACT, chromasn.Trace(SHORT + 20, SHORT))
    with pytest.raises(chromasn.InputError, match="blank is in AU, and the trace in mAU"):
        chromasn.process(sample, blank=trace(0, unit="AU"))
