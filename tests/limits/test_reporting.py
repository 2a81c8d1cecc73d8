"""Which limits are claimed, and what a sample is then called."""

from typing import get_args

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, estimate_limits
from chromasn.calibration.options import EstimatorName
from chromasn.limits import confirm, quantify
from chromasn.limits.confirmation import passing_level
from chromasn.limits.estimators import ESTIMATORS
from chromasn.limits.fitted_curves import each_curve

X = np.repeat([0.0, 4, 8, 12, 20, 30], 4)
Y = X + np.tile([-1.2, -0.4, 0.5, 1.1], 6)


def limits(response=Y, **options):
    return estimate_limits(X, response, X / 4, intervals=False, **options)


def test_a_protocol_may_name_every_estimator():
    assert list(get_args(EstimatorName)) == list(ESTIMATORS)
    with pytest.raises(InputError, match="Did you mean 'blank-sd'"):
        limits(estimator="blanks-sd")


def test_with_no_protocol_the_recommended_limits_are_reported():
    assert limits().reported == limits().recommended


def test_the_protocol_decides_and_a_large_difference_is_said():
    found = limits(estimator="signal-to-noise")
    assert (found.reported.lod, found.reported.loq) == approx((12, 40))
    assert f"own estimate: an LOD of {found.recommended.lod:.2f}" in found.reported.reason
    assert "own estimate" not in limits(estimator="ols-residual").reported.reason


def test_each_limit_may_have_its_own_estimator():
    found = limits(estimator="blank-sd", loq_estimator="signal-to-noise").reported
    assert (found.lod, found.loq) == approx((3.3 * np.std(Y[:4], ddof=1), 40))


def test_an_estimator_that_defines_no_loq_leaves_it_to_the_recommendation():
    found = limits(estimator="iso-11843")
    assert (found.reported.lod_basis, found.reported.loq) == ("protocol", found.recommended.loq)


def test_no_other_estimator_stands_in_for_one_that_the_data_do_not_allow():
    found = limits(estimator="epa-mdl")
    assert found.reported.lod is None and "seven replicates" in found.reported.reason
    assert found.findings[0].code == "protocol-gives-no-limit"


@pytest.mark.parametrize(("rule", "rates"), [("lod", (0.05, 50)), ("critical", (5, 5))])
def test_the_stated_rates_are_those_that_samples_get(rule, rates):
    rng, amount = np.random.default_rng(1), np.repeat([0, 3, 6, 10, 20], 100)
    found = estimate_limits(amount, rng.normal(amount), decision=rule, intervals=False)
    assert (found.decision.false_positives, found.decision.misses) == approx(rates, abs=0.5)
    at_lod = rng.normal(found.reported.lod, 1, 600)
    missed = np.mean([quantify(found, one).status == "not detected" for one in at_lod])
    assert 100 * missed == approx(rates[1], abs=5)


def test_a_clear_response_is_detected_whatever_the_line_reads():
    spiked = limits(Y + 40 * (X > 0))  # the standards' matrix holds 40, and the blanks none
    assert [quantify(spiked, y).status for y in (1, 25)] == ["not detected", "detected, below LOQ"]
    assert quantify(limits(), 1, clear_peak=True).status == "detected, below LOQ"


def test_a_result_covers_the_range_of_its_integration():
    narrow, wide = (quantify(limits(), 20, response_range=ends) for ends in [(19, 21), (19, 28)])
    assert narrow.interval == quantify(limits(), 20).interval
    assert wide.interval == approx((narrow.interval[0], 28)) and wide.integration_range[
        0
    ] == approx(19)


@pytest.mark.parametrize(("found", "passed"), [(0.065, False), (0.09, True), (0.3, False)])
def test_a_confirmation_must_recover_its_amount(found, passed):
    assert confirm("loq", 0.1, [99, 100, 101], found=found).passed is passed


def test_six_replicates_pass_at_the_proposed_level():
    level = passing_level(floor=1, rsd=4, max_rsd=12)
    results = np.random.default_rng(1).normal(level, np.hypot(1, 0.04 * level), (20_000, 6))
    assert np.mean(results.std(1, ddof=1) <= 0.12 * results.mean(1)) == approx(0.95, abs=0.01)
    assert passing_level(floor=1, rsd=9, max_rsd=12) is None


def test_the_figures_that_the_papers_ask_for():
    found = estimate_limits(X, Y, X * np.tile([0.9, 1.1], 12), curve=list("ABCD") * 6)
    assert found.limit_of_blank == approx(1.645 * np.std(Y[:4], ddof=1), rel=1e-3)
    assert found.levels[1].signal_to_noise_rsd == approx(10 * np.sqrt(4 / 3))
    assert "signal over the blank's" in repr(found)
    x, y = [1, 2, 3] * 2, [1, 3, 3, 2, 4, 7]
    curves = each_curve(estimate_limits(x, y, curve=list("AAABBB")).calibration)
    assert curves["A"].lod == approx(3.3 * np.sqrt(2 / 3))
    assert curves["B"].lod == approx(3.3 * np.sqrt(1 / 6) / 2.5)
