import pytest

from chromasn.errors import InputError
from tests.study.lab import APEX, HEIGHT, LEVELS, SIGMA, codes

NEAR_LIMIT = (*LEVELS, 0.3)  # without a low standard the limits are provisional, and meet no target


def test_samples_are_reported_by_the_limits(lab):
    lab.calibrate(repeats=3)
    best = lab.analyte().limits.recommended
    for holds in 0, (best.lod + best.loq) / 2, 7, 40:
        lab.sample(holds, noise=0.3)
    absent, faint, clear, high = lab.analyte().samples
    assert [absent.result, faint.result] == ["not detected", "detected, below LOQ"]
    assert clear.quantity.interval[0] < 7 < clear.quantity.interval[1]
    assert high.result.endswith("above range")


def test_each_criterion_judges_its_own_figure(lab):
    for amount in NEAR_LIMIT * 3:
        lab.inject(amount, lab.peak(APEX + 10 * SIGMA, 300))
    wanted = {
        **{"target_lod": 0.5, "target_loq": 2, "max_rsd": 10, "least_signal_to_noise": 30},
        **{"least_r_squared": 0.99, "max_tailing": 1.8, "least_plates": 50_000},
        **{"least_resolution": 2, "standardisation": 15},
    }
    study = lab.validate(acceptance=wanted)
    criteria = {one.key: one for one in study.analytes[0].criteria}
    assert criteria.keys() == wanted.keys()
    failed = {key for key, one in criteria.items() if not one.passed}
    assert failed == {"least_signal_to_noise", "least_plates"}
    assert not study.passed
    # The range of 340 points of white noise is about 5.8 SD.
    assert criteria["least_signal_to_noise"].value == pytest.approx(4 * HEIGHT / 5.8, rel=0.15)
    assert criteria["least_plates"].value == pytest.approx((APEX / SIGMA) ** 2, rel=0.05)
    assert criteria["least_resolution"].value == pytest.approx(10 / 4, rel=0.03)
    assert criteria["max_tailing"].value == pytest.approx(1, abs=0.06)


def test_a_criterion_that_cannot_be_judged_fails(lab):
    lab.calibrate(repeats=1)
    (criterion,) = lab.analyte(acceptance={"max_rsd": 10}).criteria
    assert (criterion.value, criterion.passed) == (None, False)
    assert "three or more" in criterion.basis


def test_an_analyte_may_have_its_own_target(lab):
    for amount in NEAR_LIMIT * 2:
        lab.inject(amount, lab.peak(8, HEIGHT * amount))
    named = [{"name": "A", "retention_time": 6}, {"name": "B", "retention_time": 8}]
    named[1]["target_loq"] = 0.001
    study = lab.validate(analytes=named, acceptance={"target_loq": 5})
    assert [analyte.passed for analyte in study.analytes] == [True, False]


def test_a_verdict_within_chance_says_so(lab):
    lab.inject(0)
    lab.inject(1.5)
    for least, close in (10, True), (5, False):
        analyte = lab.analyte(acceptance={"target_loq": 1.5, "least_signal_to_noise": least})
        assert analyte.criteria[1].within_chance == close
        assert ("within-chance" in codes(analyte)) == close


@pytest.mark.parametrize(("spread", "passes"), [(0.01, True), (0.3, False)])
def test_a_failed_confirmation_fails_the_study(lab, spread, passes):
    lab.calibrate()
    for step in -1, 0, 1, -1, 0, 1:
        lab.inject(3, holds=3 * (1 + spread * step), role="confirmation")
    study = lab.validate()
    (confirmation,) = study.analytes[0].confirmations
    assert (confirmation.limit, confirmation.passed, study.passed) == ("loq", passes, passes)
    assert 3 not in [level.amount for level in study.analytes[0].limits.levels]


def test_the_sheet_takes_a_sample_from_its_vial_to_its_content(lab):
    lab.calibrate(dilution=1, about={"injection_volume": 10})
    lab.sample(7, dilution="1:10", weight=0.5, about={"injection_volume": 10})
    lab.sample(14, about={"injection_volume": 20})
    lab.inject(8, holds=4, role="qc", dilution=2)
    analyte = lab.analyte()
    diluted, doubled, check = analyte.samples
    assert (diluted.quantity.amount, diluted.content) == pytest.approx((7, 140), rel=0.02)
    assert check.recovery == pytest.approx(100, abs=3)
    assert doubled.content == pytest.approx(14, rel=0.02) and "volume-differs" in doubled.result
    (warning,) = [one for one in analyte.findings if one.code == "volume-differs"]
    assert warning.evidence.startswith("run14.cdf") and "injection_volumes" in warning.advice
    applied = lab.analyte(samples={"injection_volumes": "files"}).samples[1]
    assert applied.content == pytest.approx(7, rel=0.02) and "check" not in applied.result


def test_a_volume_axis_is_warned_of_once_and_never_mixed_with_time(lab):
    lab.calibrate(repeats=1, about={"x_unit": "mL"})
    (warning,) = [one for one in lab.validate().findings if "mL" in one.message]
    assert (warning.code, warning.severity) == ("volume-axis", "warning")
    lab.inject(5)
    with pytest.raises(InputError, match=r"mL \(run6.cdf\) and min \(run7.cdf\)"):
        lab.validate()
