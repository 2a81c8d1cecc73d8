import numpy as np
import pytest
from scipy.stats import exponnorm

from chromasn import InputError
from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, SIGMA, Lab, codes, errors


def test_blanks_and_unseen_levels_have_unbiased_areas(lab):
    for amount in [20, *[0, 0.02] * 20]:
        lab.inject(amount, 30 * np.sin(lab.time / 2))
    analyte = lab.analyte()
    low, sd = errors(analyte)[1:], analyte.injections[1].area_sd / AREA
    assert abs(low.mean()) < 3 * sd / np.sqrt(low.size)
    assert low.std() == pytest.approx(sd, rel=0.3)
    assert min(one.area for one in analyte.injections) < 0
    assert not any(one.detected for one in analyte.injections[1:])


def test_each_injection_takes_its_noise_from_the_blank_before_it(lab):
    pattern = np.resize([1, -1, -1, 1], lab.time.size)
    for amount, noise in (10, 1), (0, 1), (10, 1), (0, 2), (10, 1):
        lab.inject(amount, noise * pattern, noise=0)
    injections = lab.analyte().injections[::2]
    assert [one.blank for one in injections] == ["run2.cdf", "run2.cdf", "run4.cdf"]
    assert [one.signal_to_noise for one in injections] == pytest.approx([200, 200, 100], rel=0.02)
    assert np.diff(injections[0].noise_window).sum() == pytest.approx(47.1 * SIGMA, rel=0.03)


def test_the_files_own_times_say_which_blank_came_before(lab):
    for amount, hour in (0, 9), (0, 11), (10, 10), (5, 12):
        lab.inject(amount, about={"injection_time": f"2025-03-14T{hour:02}:00:00"})
    study = lab.validate()
    assert [one.blank for one in study.analytes[0].injections[2:]] == ["run1.cdf", "run2.cdf"]
    assert "injection-order" in codes(study)


def test_carry_over_is_told_from_a_contaminated_blank(tmp_path):
    for first, flag in (0, "carry-over"), (0.5, "analyte-in-blank"):
        lab = Lab(tmp_path / flag)
        lab.inject(0, holds=first)
        for amount in LEVELS[1:]:
            lab.inject(amount)
        lab.inject(0, holds=0.5)
        assert codes(lab.analyte()) & {"carry-over", "analyte-in-blank"} == {flag}


def test_an_empty_vial_is_named(lab):
    lab.calibrate(repeats=3)
    lab.inject(5, holds=0)
    (finding,) = (one for one in lab.analyte().findings if one.code == "missing-peak")
    assert "run19.cdf" in finding.message


@pytest.mark.parametrize("decay", [0.15, 0.25, 0.4])
def test_the_tail_of_a_samples_main_peak_is_not_counted(lab, decay):
    lab.calibrate()
    tail = 3000 * np.exp(-np.abs(lab.time - 5.3) / np.where(lab.time < 5.3, 0.02, decay))
    lab.sample(3, tail)
    assert lab.analyte().samples[0].quantity.amount == pytest.approx(3, rel=0.08)


def test_a_dip_in_one_samples_flanks_is_not_counted(lab):
    lab.calibrate()
    lab.sample(2, lab.peak(APEX + 0.25, -150))
    assert lab.analyte().injections[-1].area == pytest.approx(2 * AREA, rel=0.1)


def test_a_neighbour_that_only_one_sample_has(lab):
    lab.calibrate()
    lab.sample(10, lab.peak(APEX + 4.5 * SIGMA, 10 * HEIGHT))
    (sample,) = lab.analyte().samples
    assert sample.quantity.amount == pytest.approx(10, rel=0.03)
    assert "interference" in sample.result


def test_the_analytes_own_tail_is_no_baseline_where_a_neighbour_cuts_it_short(lab):
    shape = exponnorm.pdf(lab.time, 2, APEX, SIGMA) * AREA / 60
    for amount in LEVELS * 2:
        lab.inject(amount, amount * shape + lab.peak(APEX + 0.27, 60), holds=0)
    assert lab.analyte().limits.fits["ols"].slope == pytest.approx(AREA, rel=0.07)


def test_the_far_tail_of_a_large_neighbour_does_not_lift_the_baseline(lab):
    lab.calibrate(100 * exponnorm.pdf(lab.time, 2, APEX + 0.2, SIGMA))
    assert abs(errors(lab.analyte())).max() < 0.4


def test_a_wider_peak_keeps_its_area(lab):
    lab.calibrate()
    lab.sample(0, lab.peak(APEX, 10 * HEIGHT / 1.8, 1.8 * SIGMA))
    (sample,) = lab.analyte().samples
    assert sample.quantity.amount == pytest.approx(10, rel=0.03)


@pytest.mark.parametrize("height", [3300, 9000])
def test_a_clipped_sample_is_not_reported_plainly(lab, height):
    lab.calibrate()
    lab.sample(0, np.minimum(lab.peak(APEX, height) + lab.rng.normal(size=2880), 3000), noise=0)
    assert "clipped" in lab.analyte().samples[0].result


def test_a_run_that_ends_too_soon(lab):
    lab.calibrate(500)
    lab.time = lab.time[lab.time < APEX + SIGMA]
    lab.sample(5, 500)
    assert lab.analyte().samples[0].result == "not measured; check: run-too-short"
    lab.time = lab.time[lab.time < 5]
    lab.inject(5, 500)
    with pytest.raises(InputError, match=r"run14\.cdf.*does not cover"):
        lab.validate()


def test_an_analyte_at_the_very_end_of_the_run(lab):
    lab.calibrate(500, apex=12 - 4 * SIGMA)
    assert lab.analyte().limits.fits["ols"].slope == pytest.approx(AREA, rel=0.05)


def test_a_peak_drawn_by_hand_keeps_the_analysts_area(lab):
    lab.calibrate(repeats=1)
    edit = {"file": "run6.cdf", "start": APEX - 2 * SIGMA, "end": APEX + 2 * SIGMA}
    study = lab.validate(manual_peaks=[edit, {**edit, "file": "run66.cdf"}])
    drawn = study.analytes[0].injections[5]
    assert drawn.area == drawn.peak.area < 0.9 * 20 * AREA
    assert {"manual", "unused-edit"} <= codes(study, *study.analytes)


def test_a_subtracted_blank_takes_a_system_peak_from_under_the_analyte(lab):
    lab.calibrate(lab.peak(APEX, 2 * HEIGHT))
    study = lab.validate(integration={"subtract_blank": True})
    assert abs(errors(*study.analytes)).max() < 0.3
    assert not codes(study)


def test_a_library_baseline_serves_every_injection(lab):
    lab.calibrate(5 * lab.time, repeats=1)
    analyte = lab.analyte(integration={"baseline": "arpls", "baseline_options": {"lam": 1e9}})
    assert analyte.limits.fits["ols"].slope == pytest.approx(AREA, rel=0.02)
    assert "baseline of the whole run" in analyte.integration


def test_an_internal_standard_takes_out_the_injection_error(lab):
    lab.inject(0)
    for amount in LEVELS[1:] * 2:
        volume = lab.rng.uniform(0.8, 1.2)
        lab.inject(amount, lab.peak(8, 50 * HEIGHT * volume), holds=amount * volume)
    lab.sample(6 * 0.8, lab.peak(8, 50 * HEIGHT * 0.8))
    lab.sample(6)
    lab.sample(6, lab.peak(8, 100 * HEIGHT))
    analyte = lab.analyte(
        analytes=[{"name": "IS", "retention_time": 8}], study={"internal_standard": "IS"}
    )
    assert analyte.limits.fits["ols"].slope == pytest.approx(1 / 50, rel=0.01)
    assert analyte.limits.fits["ols"].r_squared > 0.9995
    right, lacking, doubled = analyte.samples
    assert right.quantity.amount == pytest.approx(6, rel=0.02)
    assert lacking.result == "not measured; check: no-internal-standard"
    assert "odd-internal-standard" in doubled.result
