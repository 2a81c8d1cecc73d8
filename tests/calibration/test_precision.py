import numpy as np
from pytest import approx

from chromasn.calibration.precision import precision

# NIST Statistical Reference Datasets, analysis of variance: SiRstv.
SIRSTV = [
    [196.3052, 196.1240, 196.1890, 196.2569, 196.3403],
    [196.3042, 196.3825, 196.1669, 196.3257, 196.0422],
    [196.1303, 196.2005, 196.2889, 196.0343, 196.1811],
    [196.2795, 196.1748, 196.1494, 196.1485, 195.9885],
    [196.2119, 196.1051, 196.1850, 196.0052, 196.2090],
]


def test_nists_silicon_resistivity():
    found = precision(196, SIRSTV)
    certified = 0.0127865654, 0.010831828, 0.1040760683
    assert (found.between, found.within, found.repeatability) == approx(certified, rel=1e-8)
    assert found.repeatability_df == 20
    assert found.intermediate == approx(0.1059376, abs=5e-8)
    assert found.intermediate_df == approx(23.370, abs=5e-4)


def test_days_that_agree_too_well_leave_the_repeatability():
    found = precision(2, [[1, 2, 3], [1, 2, 3]])
    assert (found.repeatability, found.intermediate, found.intermediate_df) == approx((1, 1, 4))


def test_one_day_has_students_interval_and_no_intermediate_precision():
    found = precision(100, [[98, 100, 102]])
    assert found.interval == approx(100 + np.array([-1, 1]) * 4.302653 * 2 / np.sqrt(3))
    assert (found.rsd("repeatability"), found.intermediate) == (approx(2), None)


def test_one_result_a_day_has_only_intermediate_precision():
    found = precision(100, [[98], [100], [102]])
    assert (found.repeatability, found.intermediate, found.intermediate_df) == (None, 2, 2)


def test_unequal_days_give_an_unbiased_variance():
    rng = np.random.default_rng(1)
    runs = ([rng.normal(rng.normal(0, 2), 1, n) for n in (2, 3, 8, 5)] for _ in range(1500))
    assert np.mean([precision(1, days).intermediate ** 2 for days in runs]) == approx(5, rel=0.06)
