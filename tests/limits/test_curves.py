"""Curved, daily, drifting and single-level calibrations. The data are simulated, but for NIST's."""

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, estimate_limits
from chromasn.limits import quantify
from chromasn.limits.fitted_curves import calibration_bands

LEVELS = np.array([0.1, 0.5, 1, 2, 5, 10])
X = np.r_[np.zeros(40), np.repeat(LEVELS, 3)]
SHAPES = {"quadratic": lambda x: 100 * (x - 0.025 * x**2), "log-log": lambda x: 100 * x**1.4}
NOISE = 0.2


def measured(true, rsd=0.004, seed=1):
    return np.random.default_rng(seed).normal(true, np.hypot(NOISE, rsd * true))


def test_nists_load_cell(reference):
    data, results = reference("nist_pontius")
    limits = estimate_limits(data["x"], data["y"], model="quadratic")
    fit, want = limits.fits["calibration"], results["fit"]
    assert (fit.intercept, fit.slope, fit.square) == approx(want["coef"], rel=1e-8, abs=0)
    assert (fit.intercept_sd, fit.slope_sd, fit.square_sd) == approx(want["se"], rel=1e-8, abs=0)
    assert (fit.residual_sd, fit.r_squared) == approx((want["s"], want["r2"]), rel=1e-9)
    assert fit.degrees_of_freedom == want["df"]
    found = quantify(limits, 1)
    assert (found.amount, np.ptp(found.interval) / 2) == approx((1373231.9, 590.2), abs=0.05)
    assert limits["ols-residual"].lod == approx(3.3 * want["s"] / want["coef"][1])


@pytest.mark.parametrize("model", SHAPES)
def test_a_curve_reads_its_samples_and_is_the_one_drawn(model):
    true, amounts = SHAPES[model], np.array([0.3, 3.5, 8])
    limits = estimate_limits(X, measured(true(X)), model=model)
    assert [quantify(limits, y).amount for y in true(amounts)] == approx(amounts, rel=0.01)
    assert calibration_bands(limits.calibration, amounts).response == approx(true(amounts), 0.01)
    assert true(limits.recommended.lod) == approx(3.3 * NOISE, rel=0.2)
    assert limits.levels[-1].mean == approx(true(10), rel=0.01)
    assert not {"curvature", "lack-of-fit"} & {one.code for one in limits.findings}


@pytest.mark.parametrize("model", SHAPES)
@pytest.mark.parametrize("amount", [X, LEVELS])
def test_a_line_that_misfits_names_the_model_that_fits(model, amount):
    limits = estimate_limits(amount, measured(SHAPES[model](amount)), intervals=False)
    assert any(f"model = '{model}'" in one.advice for one in limits.findings)


def test_weights_are_those_of_weighted_least_squares():
    x = X[X > 0]
    y = measured(SHAPES["quadratic"](x))
    fit = estimate_limits(x, y, model="quadratic", weights="1/x2").fits["calibration"]
    assert (fit.square, fit.slope, fit.intercept) == approx(np.polyfit(x, y, 2, w=1 / x))
    y = measured(SHAPES["log-log"](x))
    fit = estimate_limits(x, y, model="log-log", weights="1/x2").fits["calibration"]
    assert (fit.slope, fit.intercept) == approx(np.polyfit(np.log(x), np.log(y), 1))


def test_a_response_that_a_parabola_never_reaches_is_above_range():
    found = quantify(estimate_limits(X, measured(SHAPES["quadratic"](X)), model="quadratic"), 3000)
    assert (found.status, found.interval) == ("above range", None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "quadratic"}, "at 3 amounts or more"),
        ({"model": "cubic"}, "model cannot be"),
        ({"drift": "interpolate"}, "order of injection"),
    ],
)
def test_what_cannot_be_fitted_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        estimate_limits([1, 1, 2, 2], [10, 11, 20, 21], **options)


def test_each_day_has_its_own_curve_and_a_thin_day_scales_the_others():
    amount, day = np.r_[LEVELS, LEVELS, 5, 5], ["Mon"] * 6 + ["Tue"] * 6 + ["Wed"] * 2
    gains = {"Mon": 1, "Tue": 0.8, "Wed": 1.2}
    true = SHAPES["quadratic"]
    response = measured(true(amount) * [gains[name] for name in day])
    limits = estimate_limits(amount, response, curve=day, model="quadratic")
    for name, gain in gains.items():
        assert quantify(limits, gain * true(2), curve=name.lower()).amount == approx(2, rel=0.01)
    assert np.ptp(quantify(limits, true(2)).interval) > 1 and limits.plain_fit.r_squared > 0.999


def test_weighings_of_one_level_give_a_response_factor():
    amount, response = np.array([10.02, 10.02, 9.97, 9.97]), np.array([1000, 1003, 1002, 999])
    limits = estimate_limits(amount, response)
    assert quantify(limits, 900).amount == approx(900 / np.mean(response / amount), rel=1e-4)
    assert [quantify(limits, y).status for y in (1050, 500)] == ["quantified", "below range"]
    assert not limits["ols-residual"].applies


def test_drift_is_interpolated_between_each_pair_of_brackets():
    order, gain = [0, 1, 2, 10, 20], np.array([1.02, 1, 0.98, 0.82, 0.9])
    response = 1000 * gain + [1, -2, 1, 0, 0]
    limits = estimate_limits([10] * 5, response, order=order, drift="interpolate")
    for at, there in (5, 0.92), (15, 0.86):
        assert quantify(limits, 1000 * there, order=at).amount == approx(10, rel=1e-3)


@pytest.mark.parametrize(("injections", "vial_rsd"), [(1, 0), (3, 0.02)])
def test_an_interval_near_the_top_holds(injections, vial_rsd):
    rng, held = np.random.default_rng(1), []
    amount, vial = np.repeat(LEVELS, injections), np.repeat(range(6), injections)
    for _ in range(80):
        true = amount * rng.normal(1, vial_rsd, 6)[vial]
        response = rng.normal(true, np.hypot(0.002, 0.01 * true))
        limits = estimate_limits(amount, response, preparation=vial, intervals=False)
        samples = rng.normal(9.5, 9.5 * np.hypot(0.01, vial_rsd), 10)
        held += [low < 9.5 < high for low, high in (quantify(limits, y).interval for y in samples)]
    assert 0.91 < np.mean(held) < 0.99
