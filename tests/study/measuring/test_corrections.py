"""An analyst's correction holds in its injection, and nowhere else."""

import numpy as np
import pytest

from tests.study.lab import APEX, AREA, HEIGHT, SIGMA, codes

BLANK, TRACE, TOP, SAMPLE = 0, 1, 5, 12


@pytest.fixture
def series(lab):
    for amount in (0, 0.05, 2, 5, 10, 20) * 2:
        lab.inject(amount)
    lab.sample(8)
    return lab


def above(study, one, levels):
    """The raw signal above a straight line, by the trapezoid rule."""
    trace = study.runs[one.run].result.trace
    inside = (one.start - 1e-9 <= trace.time) & (trace.time <= one.end + 1e-9)
    net = trace.signal[inside] - np.linspace(*levels, inside.sum())
    return 60 * np.trapezoid(net, trace.time[inside])


def only_change(study, before, number):
    """The edited injection, once all else is shown to be as it was."""
    assert [one.name for one in study.analytes] == [one.name for one in before.analytes]
    now, was = study.analytes[0].injections, before.analytes[0].injections
    assert now[:number] + now[number + 1 :] == was[:number] + was[number + 1 :]
    assert now[number].automatic == was[number]
    assert repr(study.analytes[0].automatic.limits) == repr(before.analytes[0].limits)
    return now[number]


@pytest.mark.parametrize("number", [BLANK, TRACE, TOP, SAMPLE])
def test_a_drawn_baseline_gives_just_that_area(series, number):
    edit = {"start": APEX - 0.05, "end": APEX + 0.2, "start_level": -1, "end_level": 0.5}
    edit |= {"file": f"run{number + 1}.cdf", "reason": "By eye"}
    study = series.validate(manual_peaks=[edit])
    one = only_change(study, series.validate(), number)
    assert (one.start, one.end) == pytest.approx((edit["start"], edit["end"]), abs=0.003)
    assert one.area == pytest.approx(above(study, one, (-1, 0.5)), abs=1e-6)
    assert "manual" in one.flags and one.edit_reasons == ("By eye",)


@pytest.mark.parametrize("number", [BLANK, TRACE, TOP, SAMPLE])
def test_a_removed_peak_has_no_area(series, number):
    study = series.validate(removed_peaks=[{"time": APEX, "file": f"run{number + 1}"}])
    one = only_change(study, series.validate(), number)
    assert (one.area, one.detected, one.flags[0]) == (0, False, "peak-removed")
    assert not study.runs[number].warnings
    assert ("check: peak-removed" in study.analytes[0].samples[0].result) == (number == SAMPLE)


def test_a_split_for_all_cuts_the_blanks_too(series):
    study = series.validate(splits=[{"time": APEX + SIGMA}])
    for one in study.analytes[0].injections:
        assert one.end == pytest.approx(APEX + SIGMA, abs=0.003) and "manual" in one.flags
        assert one.area / AREA == pytest.approx(0.841 * one.automatic.area / AREA, 0.03, 0.1)
    assert [one.automatic for one in study.analytes[0].injections] == [
        *series.validate().analytes[0].injections
    ]
    assert not any(run.warnings for run in study.runs)


def test_limits_for_all_hold_in_the_blanks_without_making_them_detected(series):
    analyte = series.analyte(manual_peaks=[{"start": APEX - 0.15, "end": APEX + 0.15}])
    assert all(one.start == pytest.approx(APEX - 0.15, abs=0.003) for one in analyte.injections)
    assert [one.detected for one in analyte.injections[:3]] == [False, False, True]
    assert analyte.samples[0].quantity.amount == pytest.approx(8, rel=0.02)


def test_a_noise_window_moves_one_ratio_and_no_area(series):
    before = series.validate()
    window = {"start": 2, "end": 3, "file": "run3.cdf", "analyte": before.analytes[0].name}
    one = only_change(series.validate(noise_windows=[window]), before, 2)
    assert one.area == one.automatic.area and "manual-noise-window" in one.flags
    assert np.ravel(one.noise_window) == pytest.approx([2, 3], abs=0.01)
    assert "unused-edit" in codes(series.validate(noise_windows=[window | {"analyte": "None"}]))


@pytest.mark.parametrize("kind", ["drop", "valley", "tangent-skim"])
def test_an_event_divides_as_the_peak_table_does(lab, kind):
    lab.calibrate(lab.peak(APEX - 5 * SIGMA, 60 * HEIGHT))
    study = lab.validate(events=[{"type": kind, "start": 5, "end": 7, "file": "run5.cdf"}])
    one = only_change(study, lab.validate(), 4)
    assert one.area == study.runs[4].result.peaks[-1].area != one.automatic.area
    assert "by-event" in one.flags


def test_a_neighbour_drawn_over_an_absent_analyte_is_not_the_analyte(series):
    series.sample(0, series.peak(APEX + 0.3, 30 * HEIGHT))
    edit = {"start": APEX - 0.02, "end": APEX + 0.5, "file": "run14.cdf"}
    assert abs(series.analyte(manual_peaks=[edit]).injections[-1].area) < AREA / 4
    named = [{"name": "A", "retention_time": APEX}]
    edit |= {"start": APEX + 0.15, "analyte": "A"}  # unless the analyst says that it is
    sample = series.analyte(manual_peaks=[edit], analytes=named).injections[-1]
    assert sample.area == pytest.approx(30 * AREA, rel=0.02) and "retention-shift" in sample.flags


def test_two_analytes_under_one_drawn_peak_do_not_both_get_its_area(lab):
    for amount in (0, 1, 2, 5, 10, 20):
        lab.inject(amount, lab.peak(APEX + 0.4, HEIGHT * amount / 2))
    edit = {"start": 5.8, "end": 6.6, "start_level": 0, "end_level": 0, "file": "run5.cdf"}
    study = lab.validate(manual_peaks=[edit])
    first, second = (analyte.injections[4] for analyte in study.analytes)
    assert first.area == pytest.approx(15 * AREA, rel=0.03)
    assert second.area == 0 and "peak-removed" in second.flags


def test_a_split_for_all_can_make_two_analytes_of_one_peak(lab):
    for amount in (0, 1, 2, 5, 10, 20):
        lab.inject(amount, lab.peak(APEX + 1.6 * SIGMA, HEIGHT * amount))
    assert len(lab.validate().analytes) == 1
    named = [{"name": "A", "retention_time": 5.99}, {"name": "B", "retention_time": 6.06}]
    study = lab.validate(splits=[{"time": APEX + 0.8 * SIGMA}], analytes=named)
    tops = [analyte.injections[-1].area for analyte in study.analytes]
    assert tops == pytest.approx([20 * AREA] * 2, rel=0.05)


def test_a_rows_name_does_not_mean_its_namesake_in_a_subfolder(series):
    (series.folder / "again").mkdir()
    (series.folder / "run13.cdf").rename(series.folder / "again/run3.cdf")
    series.rows[-1]["file"] = "again/run3.cdf"
    study = series.validate(removed_peaks=[{"time": APEX, "file": "run3.cdf"}])
    assert only_change(study, series.validate(), 2).area == 0


def test_a_corrected_internal_standard_marks_the_response(lab):
    lab.calibrate(lab.peak(8, 10 * HEIGHT), repeats=1)
    method = {"analytes": [{"name": "IS", "retention_time": 8}]}
    method["study"] = {"internal_standard": "IS"}
    study = lab.validate(splits=[{"time": 8 + SIGMA, "file": "run6.cdf"}], **method)
    one = only_change(study, lab.validate(**method), 5)
    assert one.response == pytest.approx(2 / 0.841, rel=0.03)
    assert "manual-internal-standard" in one.flags
