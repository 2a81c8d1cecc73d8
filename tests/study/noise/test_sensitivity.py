"""The table's short cuts must give what the whole study gives with that setting."""

import pytest

from chromasn.study.noise import sensitivity
from tests.study.lab import APEX, LEVELS, Lab

WINDOW = {"start": 2, "end": 4, "file": "run3.cdf", "reason": "Quieter"}
DRAWN = {"start": APEX - 0.05, "end": APEX + 0.05, "file": "run3.cdf", "reason": "Narrower"}
# The method, and what an injection holds by its amount and turn.
CASES = {
    "plain": ({}, lambda x, turn: x),
    "quadratic": ({"calibration": {"model": "quadratic"}}, lambda x, turn: x - x**2 / 100),
    "log-log": ({"calibration": {"model": "log-log"}}, lambda x, turn: x**1.1),
    "drift": ({"calibration": {"drift": "interpolate"}}, lambda x, turn: x * (1 - turn / 100)),
    "corrected": ({"manual_peaks": [DRAWN], "noise_windows": [WINDOW]}, lambda x, turn: x),
    "dips": ({"events": [{"type": "negative-peaks"}]}, lambda x, turn: -x),
}


@pytest.fixture(params=CASES)
def case(request, tmp_path):
    lab, (method, held) = Lab(tmp_path), CASES[request.param]
    for turn, amount in enumerate(LEVELS * 2):
        about = {"injection_time": f"2024-01-01T{turn:02}:00:00"}
        lab.inject(amount, holds=held(amount, turn), about=about)
    lab.rows.sort(key=lambda row: row["amount"])
    return lab, method


def test_another_convention_gives_what_a_study_by_it_does(case):
    lab, method = case
    variants = {one.choice: one for one in lab.analyte(thorough=True, **method).sensitivity}
    limits = lab.analyte(**method, noise={"convention": "H/6SD"}).limits.straight
    found = variants["H/6SD"].lod["signal-to-noise"]
    assert found == pytest.approx(limits["signal-to-noise"].lod, rel=0.01)


def test_the_settings_as_used_give_the_limits_again(case, monkeypatch):
    (lab, method), choices = case, sensitivity._choices

    def used_as_if_new(measured):
        return [(kind, name, False, run) for kind, name, used, run in choices(measured) if used]

    monkeypatch.setattr(sensitivity, "_choices", used_as_if_new)
    analyte = lab.analyte(thorough=True, **method)
    limits = {"recommended": analyte.limits.recommended, **analyte.limits.straight.estimates}
    expected = {name: one.lod for name, one in limits.items() if one.lod}
    assert len(analyte.sensitivity) == 3
    for variant in analyte.sensitivity:
        assert {name: lod for name, lod in variant.lod.items() if lod} == pytest.approx(expected)
