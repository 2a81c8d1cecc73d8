import numpy as np
import pytest

import chromasn
from chromasn import InputError
from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, codes


def slopes(study):
    return {one.name: one.limits.fits["ols"].slope / AREA for one in study.analytes}


def test_system_peaks_and_impurities_of_the_standard_are_listed_apart(lab):
    for amount in (0, 10, 50, 200, 500):
        lab.inject(amount, lab.peak(2, 5000) + lab.peak(9, 0.005 * HEIGHT * amount))
    study = lab.validate()
    assert [one.name for one in study.analytes] == ["Peak at 6.00 min"]
    assert [peak.kind.split()[0] for peak in study.other_peaks] == ["system", "grows"]


def test_ripples_beside_a_real_analyte_are_no_analytes(shared):
    study = chromasn.validate(shared / "real/shimadzu-example/oxaloacetate-sheet.csv")
    assert [one.retention_time for one in study.analytes] == pytest.approx([21.33], abs=0.05)


def test_each_column_of_amounts_finds_the_peak_that_follows_it(lab):
    for early, late in zip(LEVELS, (0, 20, 2, 10, 1, 5), strict=True):
        lab.inject(None, lab.peak(8, 3 * HEIGHT * late), holds=early, Late=late, Early=early)
    study = lab.validate()
    assert slopes(study) == pytest.approx({"Early": 1, "Late": 3}, rel=0.02)
    assert "assumed-order" not in codes(*study.analytes)


def test_columns_that_rise_alike_need_the_method_or_get_a_warning(lab):
    for amount in LEVELS:
        lab.inject(None, lab.peak(8, HEIGHT * amount), holds=amount, A=amount, B=10 * amount)
    assert "assumed-order" in codes(lab.validate().analytes[0])
    named = [{"name": "B", "retention_time": 6}, {"name": "A", "retention_time": 8}]
    study = lab.validate(analytes=named)
    assert slopes(study) == pytest.approx({"A": 1, "B": 0.1}, rel=0.02)
    assert not codes(study) and "assumed-order" not in codes(*study.analytes)


def test_analytes_calibrated_in_separate_solutions(lab):
    lab.inject(None, A=0, B=0)
    for amount in LEVELS[1:]:
        lab.inject(None, holds=amount, A=amount)
    for amount in LEVELS[1:]:
        lab.inject(None, holds=amount, apex=6.4, B=amount / 2)
    assert slopes(lab.validate()) == pytest.approx({"A": 1, "B": 2}, rel=0.02)


def test_a_named_analyte_that_is_not_there_is_an_error(lab):
    lab.calibrate(repeats=1)
    with pytest.raises(InputError, match=r"caffeine at 4 min.* peaks at 6\.00 min"):
        lab.validate(analytes=[{"name": "caffeine", "retention_time": 4}])


def test_amounts_beside_the_wrong_files(lab):
    for amount, holds in zip(LEVELS, reversed(LEVELS), strict=True):
        lab.inject(amount, holds=holds)
    with pytest.raises(InputError, match=r"sheet\.csv.*No peak grows"):
        lab.validate()


def test_the_methods_time_range_leaves_an_analyte_out(lab):
    for amount in LEVELS:
        lab.inject(amount, lab.peak(3, HEIGHT * amount))
    assert lab.analyte(integration={"start": 4}).retention_time == pytest.approx(APEX, abs=0.01)


def write_columns(lab, file, signals):
    table = np.column_stack([lab.time, *signals.values()])
    table[:, 1:] += lab.rng.normal(size=table[:, 1:].shape)
    heading = ",".join(["Time (min)", *signals])
    np.savetxt(lab.folder / file, table, "%.5f", ",", header=heading, comments="")


def test_one_substance_on_two_detectors_is_two_analytes(lab):
    for amount in LEVELS:
        signals = {"UV": lab.peak(6, HEIGHT * amount), "FLD": lab.peak(6.05, 4 * HEIGHT * amount)}
        write_columns(lab, file := f"{amount}.csv", signals)
        lab.rows += [{"file": file, "amount": amount, "channel": name} for name in signals]
    study = lab.validate(analytes=[{"name": "A", "retention_time": 6}])
    assert slopes(study) == pytest.approx({"A (UV)": 1, "A (FLD)": 4}, rel=0.02)

    lab.rows = [{**row, "channel": None} for row in lab.rows[::2]]
    assert chromasn.validate(lab.sheet(), channel="fld").analytes[0].channel == "FLD"
    with pytest.raises(InputError, match="1: UV; 2: FLD"):
        lab.validate()


def test_the_columns_of_one_wide_table_may_be_the_injections(lab):
    write_columns(lab, "all.csv", {f"std{a}": lab.peak(6, HEIGHT * a) for a in LEVELS})
    lab.rows = [{"file": "all.csv", "amount": a, "channel": f"std{a}"} for a in LEVELS]
    assert lab.analyte().limits.fits["ols"].slope == pytest.approx(AREA, rel=0.02)


def test_a_narrow_impurity_is_no_analyte_beside_a_wide_peak_that_saturates(lab):
    for amount in 0, 1, 3, 10, 30, 100, 300, 1000, 3000:
        main = np.minimum(lab.peak(APEX, 1000 * amount, 0.12), 60_000)
        lab.inject(amount, main + lab.peak(3, 7 * amount, 0.01) / 20, holds=0)
    assert [one.name for one in lab.validate().analytes] == ["Peak at 6.00 min"]


def test_a_stray_peak_in_the_top_standard_is_no_analyte(lab):
    for amount in 0, 1, 10, 100:
        lab.inject(amount, lab.peak(9, 1000 * (amount == 100)))
    assert lab.analyte().name == "Peak at 6.00 min"


@pytest.mark.parametrize(
    ("held", "files"),
    [
        ((0, 1, 2, 5, 10, 0), "run6.cdf"),
        ((0, 100, 2, 5, 10, 20), "run2.cdf"),
        ((0, 20, 2, 5, 10, 1), "run2.cdf and run6.cdf"),
    ],
)
def test_the_standards_that_hide_the_growth_are_named(lab, held, files):
    for amount, holds in zip(LEVELS, held, strict=True):
        lab.inject(amount, holds=holds)
    with pytest.raises(InputError, match=f"6.00 min grows .* but {files}"):
        lab.validate()


def test_they_are_named_for_a_named_analyte_too(lab):
    for amount, holds in zip(LEVELS, (0, 100, 2, 5, 10, 20), strict=True):
        lab.inject(amount, holds=holds)
    with pytest.raises(InputError, match=r"A grows .* but run2\.cdf"):
        lab.validate(analytes=[{"name": "A", "retention_time": APEX}])


@pytest.mark.parametrize(
    ("sheet", "times"),
    [
        ("trehalose/sheet.csv", [13.51, 18.24, 22.26]),
        ("SmartPeak/wide-sheet.csv", [1.83, 2.04, 3.43, 5.07, 6.96]),
    ],
)
def test_real_analytes_on_a_drifting_or_stepping_baseline(shared, sheet, times):
    study = chromasn.validate(shared / "more-real" / sheet)
    assert [one.retention_time for one in study.analytes] == pytest.approx(times, abs=0.05)


def test_a_substance_that_the_highest_standards_lack_is_spoken_of(lab):
    for amount in 0, 1, 2, 5, 10, 100, 200, 400:
        lab.inject(amount, lab.peak(8, HEIGHT * (amount if amount < 100 else 1)))
    study = lab.validate()
    (finding,) = (one for one in study.findings if one.code == "absent-from-top-standards")
    assert len(study.analytes) == 1 and "8.00 min" in finding.evidence
