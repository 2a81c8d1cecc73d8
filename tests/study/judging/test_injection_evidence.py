import re

import pytest

from tests.study.lab import APEX, HEIGHT, LEVELS


def standards(lab, levels=LEVELS[1:]):
    for amount in levels * 3:
        lab.inject(amount)


def test_a_shared_noise_reading_widens_the_limit_as_it_does_the_ratio(lab):
    lab.inject(0)
    standards(lab, (100, 200, 500))
    analyte = lab.analyte()
    estimate, top = analyte.limits["signal-to-noise"], analyte.injections[-1]
    factor = top.signal_to_noise_interval[1] / top.signal_to_noise
    assert factor > 1.05
    assert estimate.lod_interval[1] / estimate.lod == pytest.approx(factor, rel=0.02)


def test_the_intervals_hold_what_another_blank_would_have_given(lab):
    standards(lab, (0.2, 0.5, 1, 2, 5))
    for noise in 1, 2, 4:
        lab.inject(0, noise=noise)
    limits = lab.analyte().limits
    for estimate in limits["signal-to-noise"], limits["signal-to-noise-4pl"]:
        assert estimate.loq_interval[1] > 4 * estimate.loq


@pytest.mark.parametrize("held", [0, 1])
def test_a_limit_below_what_the_blanks_hold_is_provisional(lab, held):
    for amount in (*LEVELS, 0.3) * 3:
        lab.inject(amount, lab.peak(APEX, HEIGHT * held))
    analyte = lab.analyte(acceptance={"target_loq": 5})
    assert analyte.limits.recommended.provisional == (not analyte.passed) == bool(held)
    if held:
        (warning,) = [one for one in analyte.findings if one.code == "analyte-in-blank"]
        for text in warning.evidence, analyte.limits.recommended.reason:
            assert float(re.findall(r"about (\d\.\d+)", text)[-1]) == pytest.approx(held, rel=0.1)


def test_a_suspect_point_is_named_by_its_file(lab):
    lab.calibrate(repeats=3)
    lab.inject(5, holds=7)
    (suspect,) = [one for one in lab.analyte().limits.findings if one.code == "suspect-point"]
    assert suspect.message.startswith("run19.cdf: the response")
