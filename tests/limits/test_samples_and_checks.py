"""Reading samples, confirming limits, standardising, and judging the estimators."""

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, estimate_limits
from chromasn.limits import assess_reliability, confirm, quantify, standardise, worksheet


def test_samples_are_reported_against_the_limits():
    amount = np.repeat([1, 2, 3, 6, 9], 2)
    scatter = np.tile([-1, 1], 5) * np.sqrt(0.8) / 3  # a residual SD of 1/3
    limits = estimate_limits(amount, amount + scatter, k_lod=3, k_loq=9, estimator="ols-residual")
    assert (limits.reported.lod, limits.reported.loq) == approx((1, 3))
    results = [str(quantify(limits, response)) for response in (-1, 0.5, 2, 5, 12)]
    assert results[:3] == ["not detected", "not detected", "detected, below LOQ"]
    assert results[3].startswith("5.00 (") and results[4].endswith("above range")
    # Ten injections do not prove the even scatter that the textbook's interval assumes.
    textbook = 2.306 / 3 * np.sqrt(1 + 1 / 10 + (5 - 4.2) ** 2 / 85.6)
    low, high = quantify(limits, 5).interval
    assert textbook <= (high - low) / 2 < 1.2 * textbook


def test_the_interval_of_a_sample_follows_growing_scatter():
    rng, x = np.random.default_rng(1), np.repeat([0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1], 60)
    response = 46000 * rng.normal(x, np.hypot(0.006, 0.02 * x))
    limits = estimate_limits(x, response, intervals=False)
    for amount in (0.07, 0.9):
        assert quantify(limits, 46000 * amount).sd == approx(np.hypot(0.006, 0.02 * amount), 0.15)


@pytest.mark.parametrize(
    ("limit", "responses", "ratios", "passed", "reason"),
    [
        ("loq", [91, 100, 109], [11, 12, 13], True, "9.00 %"),
        ("loq", [89, 100, 111], [11, 12, 13], False, "11.0 %"),
        ("loq", [91, 100, 109], [8, 9, 10], False, "9.00 (at least 10)"),
        ("lod", [70, 100, 130], [3, 3, 4], True, "30.0 %"),
        ("lod", [66, 100, 134], None, False, "not measured"),
        ("lod", [99, 100], None, False, "three injections"),
        ("lod", [99, 100, 101, "n.d."], None, False, "1 of 4 injections gave no response"),
        ("lod", [100, 100, 100], None, False, "identical"),
        ("lod", [-1, -1.1, -0.9], None, False, "not above zero"),
    ],
)
def test_confirmation(limit, responses, ratios, passed, reason):
    check = confirm(limit, 0.1, responses, ratios)
    assert check.passed is passed and reason in check.reason


def test_standardisation_fails_on_either_response_or_time():
    assert standardise([1, 2], [100, 210], [10, 10.5]).passed
    assert not standardise([1, 2], [100, 211], [10, 10]).passed
    assert not standardise([1, 2], [100, 200], [10, 10.6]).passed
    with pytest.raises(InputError, match="two levels"):
        standardise([0, 1], [0, 100])


def test_the_worksheet_has_an_interval_only_with_degrees_of_freedom():
    assert worksheet(1, 3.3).lod_interval is None
    assert worksheet(1, 3.3, 9).lod_interval == approx((0.688, 1.826), abs=0.001)
    with pytest.raises(InputError, match="slope must be a number above 0"):
        worksheet(1, -2)


def test_a_true_sd_gives_the_nominal_error_rates():
    rng, amount = np.random.default_rng(1), np.repeat([0, 3, 6, 10, 20, 40], 1000)
    found = assess_reliability(estimate_limits(amount, rng.normal(amount, 1), intervals=False))
    honest, flattering = found["ols-residual"], found["ols-intercept"]
    assert (honest.false_positives, honest.misses, honest.rsd_at_loq) == approx((5, 5, 10), abs=1)
    assert honest.lod_rsd == approx(100 / np.sqrt(2 * 4998), 0.1)
    assert min(flattering.false_positives, flattering.misses) > 40


def test_every_estimator_is_judged(full_study):
    limits = estimate_limits(**full_study)
    found = assess_reliability(limits)
    assert found.keys() == set(limits) - {"baseline-noise"}
    for name, one in found.items():
        assert one.lod_spread[0] < limits[name].lod < one.lod_spread[1]
        assert one.lod_without_top and one.false_positives is not None and one.misses is not None
