import numpy as np
import pytest

from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, SIGMA, codes, errors

LOW = (0, 0.1, 0.2, 1, 5, 20)  # the first three are not clear


@pytest.mark.parametrize("marker", [0, 300])
def test_drift_of_many_widths_is_followed(lab, marker):
    for number, amount in enumerate(LOW * 3):
        stretch = 1 + 0.002 * number
        lab.inject(amount, lab.peak(5 * stretch, marker), apex=APEX * stretch)
    analyte = lab.analyte()
    assert abs(errors(analyte)).max() < 0.25
    assert "retention-drift" in codes(analyte)


def test_a_system_peak_places_the_analyte_where_it_is_too_small_to_see(lab):
    shifts = lab.rng.normal(0, SIGMA, 18)
    for amount, shift in zip(LOW * 3, shifts, strict=True):
        lab.inject(amount, lab.peak(7 + shift, 300), apex=APEX + shift)
    times = [one.retention_time for one in lab.analyte().injections]
    assert times == pytest.approx(APEX + shifts, abs=SIGMA / 3)


@pytest.mark.parametrize("marker", [0, 300])
def test_a_new_day_may_move_everything_by_a_tenth(lab, marker):
    for day, stretch in ("Mon", 1), ("Tue", 1.1):
        for amount in LOW:
            lab.inject(amount, lab.peak(3 * stretch, marker), apex=APEX * stretch, curve=day)
    analyte = lab.analyte()
    times = [one.retention_time for one in analyte.injections]
    assert times == pytest.approx(np.repeat([6, 6.6], 6), abs=SIGMA)
    assert "retention-shift" not in codes(analyte)


def test_the_analyte_may_jump_while_an_unretained_peak_stays(lab):
    for day, apex in ("Mon", 6), ("Tue", 6.5):
        lab.calibrate(lab.peak(1, 500), repeats=1, apex=apex, curve=day)
    assert abs(errors(lab.analyte())).max() < 0.25


def test_a_peak_within_the_analysts_window_is_not_passed_over(lab):
    lab.calibrate()
    lab.sample(5, apex=APEX + 0.3)
    analyte = lab.analyte(analytes=[{"name": "A", "retention_time": APEX, "window": 0.4}])
    assert analyte.samples[0].result == "not detected; check: peak-nearby"


def test_a_jump_that_nothing_places_is_flagged(lab):
    for apex in 6, 6.5:
        for amount in LOW:
            lab.inject(amount, apex=apex)
    assert "place-in-doubt" in lab.analyte().injections[7].flags


def test_drift_larger_than_the_gap_to_a_neighbour_does_not_swap_them(lab):
    for number, amount in enumerate(LEVELS * 3):
        shift = 0.02 * number
        lab.inject(amount, lab.peak(APEX + 0.2 + shift, 100), apex=APEX + shift)
    study = lab.validate()
    assert abs(errors(*study.analytes)).max() < 0.4
    assert [peak.kind for peak in study.other_peaks] == ["system peak: the blanks have it too"]


def test_two_fused_analytes_each_get_their_own_area(lab):
    for amount in LEVELS * 2:
        lab.inject(amount, lab.peak(APEX + 4.5 * SIGMA, 2 * HEIGHT * amount))
    slopes = [analyte.limits.fits["ols"].slope for analyte in lab.validate().analytes]
    assert slopes == pytest.approx([AREA, 2 * AREA], rel=0.04)


def test_wandering_humps_neither_mislead_nor_count_as_analytes(lab):
    for amount in LOW * 3:
        lab.inject(amount, lab.peak(lab.rng.uniform(4, 8), lab.rng.uniform(20, 60), 0.7))
    assert abs(errors(lab.analyte())).max() < 0.25


def test_drift_is_followed_through_a_long_run_of_samples(lab):
    lab.calibrate(repeats=1)
    for number, holds in enumerate([5, 5, 0.2] * 6):
        lab.sample(holds, apex=APEX + 0.01 * number)
    analyte = lab.analyte()
    assert [one.area / AREA for one in analyte.injections[8::3]] == pytest.approx(
        [0.2] * 6, abs=0.08
    )
    assert "retention-shift" not in codes(analyte)


def test_levels_in_random_order(lab):
    for amount in lab.rng.permutation(LOW * 3).tolist():
        lab.inject(amount, lab.peak(2, 500))
    assert abs(errors(lab.analyte())).max() < 0.25


def test_a_matrix_peak_is_not_taken_for_an_absent_analyte(lab):
    lab.calibrate()
    lab.sample(0, lab.peak(APEX + 0.3, 200))
    lab.sample(5, lab.peak(APEX + 0.3, 200))
    absent, present = lab.analyte().samples
    assert absent.result == "not detected"
    assert present.quantity.amount == pytest.approx(5, rel=0.03)


def test_a_peak_just_beside_the_place_gets_no_quiet_amount(lab):
    lab.calibrate()
    lab.sample(0, lab.peak(APEX + 0.08, 200))
    assert "check:" in lab.analyte().samples[0].result


@pytest.mark.parametrize("named", [[], [{"name": "A", "retention_time": APEX}]])
@pytest.mark.parametrize("order", [1, -1])
def test_an_isomer_that_grows_into_the_analytes_last_size_does_not_take_its_place(
    lab, named, order
):
    amounts = np.geomspace(0.3, 6000, 14)[::order].tolist()
    for amount in amounts:
        held = amount * lab.rng.uniform(0.7, 1.3)
        lab.inject(amount, lab.peak(APEX + 0.5, 0.47 * HEIGHT * amount), holds=held)
    times = [one.retention_time for one in lab.validate(analytes=named).analytes[0].injections]
    assert times == pytest.approx([APEX] * 14, abs=SIGMA)


@pytest.mark.parametrize("role", ["sample", "standard"])
@pytest.mark.parametrize("away", [-0.1, 0.08, 0.14, 0.4])
def test_a_foreign_peak_outside_the_window_is_never_the_analyte(lab, role, away):
    lab.calibrate(repeats=1)
    lab.inject(10 if role == "standard" else None, holds=10, apex=APEX + away, role=role)
    lab.sample(5)
    named = [{"name": "A", "retention_time": APEX, "window": 0.06}]
    *_, foreign, after = lab.analyte(analytes=named).injections
    assert not foreign.detected and abs(foreign.area) < AREA
    assert after.area == pytest.approx(5 * AREA, rel=0.03)


def test_drift_may_carry_the_analyte_out_of_its_window(lab):
    for number, amount in enumerate(LEVELS[1:] * 3):
        lab.inject(amount, apex=APEX + 0.015 * number)
    named = [{"name": "A", "retention_time": APEX + 0.05, "window": 0.1}]
    assert abs(errors(lab.analyte(analytes=named))).max() < 0.25


def test_an_analyte_is_named_for_its_time_in_the_standards(lab):
    lab.calibrate(repeats=1)
    for number in range(12):
        lab.sample(5, apex=APEX - min(0.02 * number, 0.08))
    assert lab.analyte().name == "Peak at 6.00 min"


def test_a_faint_system_peak_that_is_missed_once_has_not_become_the_analyte(lab):
    for number, amount in enumerate((0, 0, 0, 0.1, 2, 5, 10)):
        lab.inject(amount, lab.peak(APEX + 0.6, 2 * HEIGHT * (number < 4)) + lab.peak(3, 300))
    assert abs(errors(lab.analyte())).max() < 0.25


def test_a_blanks_peaks_are_not_moved_under_the_unlike_ones_of_a_standard(lab):
    lab.inject(0, lab.peak(APEX - 0.5, 40) + lab.peak(8.5, 40))
    lab.inject(20, lab.peak(9, 400))
    analyte = lab.analyte(analytes=[{"name": "drug", "retention_time": APEX}])
    assert abs(errors(analyte)).max() < 0.25
