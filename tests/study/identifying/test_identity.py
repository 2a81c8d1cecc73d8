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
