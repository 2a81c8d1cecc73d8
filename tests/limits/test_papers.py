"""The figures that the five papers print. The spiramycin areas are a reconstruction."""

import runpy

import numpy as np
import pytest
from pytest import approx

from chromasn import estimate_limits
from chromasn.limits import assess_reliability, confirm, standardise, worksheet
from chromasn.limits.fitted_curves import ratio_on_line


@pytest.fixture(scope="module")
def spiramycin(paper):
    return estimate_limits(*paper("spiramycin-rebuilt"), k_lod=3, convention="vial-jardy")


@pytest.fixture(scope="module")
def dolan(paper):
    return estimate_limits(*paper("dolan"))


def test_vial_tables_2_and_3(spiramycin):
    rsd, ratio = zip(*((one.rsd, one.signal_to_noise) for one in spiramycin.levels), strict=True)
    assert rsd == approx([39.7, 23.4, 20.7, 12.3, 5.3, 2.6, 1.6], abs=0.05)
    assert ratio == approx([1.2, 2.7, 7.9, 16.9, 41.3, 78.5, 162.5], abs=0.05)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("ols", (46364, -364, 521, 104, 37636, 1.92, 0.116)),
        ("wls", (46008, -218, 239, 39, 29584, 1.79, 0.140)),
    ],
)
def test_vial_tables_4_and_5(spiramycin, name, printed):
    fit = spiramycin.fits[name]
    line = fit.slope, fit.intercept, fit.residual_sd, fit.intercept_sd
    assert (*line, fit.f_regression, fit.f_lack_of_fit, fit.p_lack_of_fit) == approx(printed, 0.015)


@pytest.mark.parametrize(
    ("name", "lod", "loq", "ratio_at_lod"),
    [
        ("signal-to-noise", 0.021, 0.064, 3.0),
        ("ols-intercept", 0.015, 0.030, 2.0),
        ("ols-residual", 0.042, 0.120, 6.4),
        ("wls-intercept", 0.007, 0.013, 0.8),
        ("wls-residual", 0.020, 0.057, 2.9),
    ],
)
def test_vial_table_6(spiramycin, name, lod, loq, ratio_at_lod):
    found = spiramycin[name]
    assert (found.lod, found.loq) == approx((lod, loq), abs=0.0006)
    assert ratio_on_line(spiramycin.calibration, found.lod) == approx(ratio_at_lod, abs=0.1)


def test_vial_recommendation(spiramycin):
    best = spiramycin.recommended
    assert (best.lod_estimator, best.loq_estimator) == ("wls-residual", "rsd-profile")
    assert (best.lod, best.loq) == approx((0.020, 0.062), abs=0.0005)
    assert {"heteroscedastic", "estimators-disagree"} <= {one.code for one in spiramycin.findings}
    assert spiramycin.without_top is None


def test_vial_by_the_other_convention_and_by_equation_4(paper):
    limits = estimate_limits(*paper("spiramycin-rebuilt"), k_lod=3, rsd_model="power-law")
    assert limits["wls-residual"].lod == approx(0.0156, abs=0.0001)
    assert 0.0695 <= limits["rsd-profile"].loq <= 0.086


def test_vial_figures_8_and_9(spiramycin):
    """The ordinary line scatters most, and moves most when the top level is dropped."""
    found = assess_reliability(spiramycin)
    width = {name: np.ptp(found[name].lod_spread) for name in ("ols-residual", "wls-residual")}
    assert width["ols-residual"] > 1.5 * width["wls-residual"]
    moved = {name: found[name].lod_without_top / spiramycin[name].lod - 1 for name in width}
    assert abs(moved["ols-residual"]) > abs(moved["wls-residual"])


@pytest.mark.parametrize(
    ("slope", "intercept_sd", "residual_sd", "lods", "loqs"),
    [
        (798, 16, 91, (0.06, 0.34), (0.20, 1.15)),
        (804, 18, 102, (0.07, 0.38), (0.22, 1.27)),
        (804, 13, 78, (0.05, 0.29), (0.17, 0.97)),
        (787, 15, 89, (0.06, 0.34), (0.20, 1.13)),
        (802, 13, 73, (0.05, 0.27), (0.16, 0.91)),
    ],
)
def test_rahman_tables_6_and_7_from_table_4(slope, intercept_sd, residual_sd, lods, loqs):
    found = [worksheet(sd, slope, k_lod=3) for sd in (intercept_sd, residual_sd)]
    assert [one.lod for one in found] == approx(lods, abs=0.005)
    assert [one.loq for one in found] == approx(loqs, abs=0.01)


def test_rahman_and_little_from_blanks():
    amount = [0, 0, 0, 0.2, 0.4, 0.6, 0.8, 1.0]
    area = 798 * np.array([0.032, 0.054, 0.076, *amount[3:]])  # blanks of 0.054 ± 0.022
    rahman, little = (estimate_limits(amount, area, k_lod=k)["blank-mean"] for k in (3, 3.3))
    assert (rahman.lod, rahman.loq) == approx((0.12, 0.274))
    assert little.lod == approx(0.054 + 3.3 * 0.022)
    assert little.critical == approx(0.054 + 1.645 * 0.022, abs=1e-5)


def test_rahman_from_the_signal_to_noise_of_one_standard():
    """Toluene's LOQ of 0.54 puts the 0.4 standard at S/N 7.4."""
    found = estimate_limits([0.4], None, [7.4])["signal-to-noise"]
    assert (found.lod, found.loq) == approx((0.16, 0.54), abs=0.005)


def test_rahman_table_8(paper):
    amount, time, area = paper("ddt-standardisation")
    check = standardise(amount, area, time)
    printed = [
        [0.00, 4.33, 1.78, 4.16],
        [4.51, 0.00, 2.65, 0.17],
        [1.81, 2.60, 0.00, 2.42],
        [4.34, 0.18, 2.48, 0.00],
    ]
    assert np.array(check.deviations) == approx(np.array(printed), abs=0.02)
    assert check.passed and check.retention_deviation == 0


@pytest.mark.parametrize(
    ("version", "line", "loqs", "error"),
    [
        ("all", (14934035, 133832, 119416, 222989), (0.1493, 0.0800), 54.4),
        ("without the top", (15417430, 39211, 16245, 28842), (0.0187, 0.01054), 20.2),
    ],
)
def test_dolan_tables_1_to_3(dolan, version, line, loqs, error):
    limits = dolan if version == "all" else dolan.without_top
    fit = limits.fits["ols"]
    assert (fit.slope, fit.intercept, fit.intercept_sd, fit.residual_sd) == approx(line, abs=1)
    assert (limits["ols-residual"].loq, limits["ols-intercept"].loq) == approx(loqs, abs=5e-5)
    assert fit.total_error == approx(error, abs=0.05)
    assert fit.may_force_zero is False


def test_dolan_errors_of_each_point(dolan):
    fit = dolan.fits["ols"]
    assert fit.r_squared == approx(0.9986, abs=5e-5)
    assert [round(one.response_error) for one in fit.points] == [37, 3, 5, 1, -1, -2, -2, 3]
    assert fit.points[0].amount_error == approx(100 * ((207028 - 133832) / 149340.35 - 1), 1e-4)


def test_dolans_bend_is_caught_unaided(dolan):
    bend = dolan.findings[0]
    assert bend.code == "top-level-bends"
    assert "LOQ 0.149 with the top" in bend.message
    assert dolan.without_top["ols-intercept"].loq == approx(0.0105, abs=5e-5)
    assert dolan.recommended.left_out == (1,)
    assert dolan.recommended.loq < 0.02


def test_dolans_confirmation():
    """Ten replicates, made up to have his RSD of 1.1 %."""
    check = confirm("loq", 0.01, 207028 * (1 + 0.011 * np.sqrt(0.9) * np.tile([-1, 1], 5)))
    assert check.passed and check.rsd == approx(1.1)


def test_little_and_the_sop_from_sigma_and_slope():
    little = worksheet(0.661, 1024.745)
    assert (little.lod, little.loq) == approx((0.0021, 0.0065), abs=5e-5)
    assert worksheet(0.015, 0.155).lod == approx(0.319, abs=5e-4)


def test_the_sops_intercepts_of_several_curves():
    amount, curve = np.tile([1, 2, 3, 4, 5], 3), np.repeat(["a", "b", "c"], 5)
    response = np.repeat([9, 10, 11], 5) * amount + np.repeat([-2, 0, 2], 5)
    found = estimate_limits(amount, response, curve=curve)["curve-intercepts"]
    assert (found.lod, found.degrees_of_freedom) == (approx(3.3 * 2 / 10), 2)


def test_the_page_of_published_results_is_current(fixtures):
    script = runpy.run_path(str(fixtures.parent / "benchmarks" / "published_results.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"]()
