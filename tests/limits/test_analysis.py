"""What every estimator must do, and what becomes of bad input."""

import json
import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from chromasn import InputError, estimate_limits
from chromasn.limits import NoiseSd, assess_reliability, quantify
from chromasn.limits.estimators import ESTIMATORS
from chromasn.report.strict_json import to_json

X, Y = [1, 1, 2, 2, 3, 3], [9, 11, 19, 21, 29, 31]


@pytest.fixture(scope="module")
def limits(full_study):
    return estimate_limits(**full_study, noise=NoiseSd(276, degrees_of_freedom=40))


def figures(estimate):
    ends = (estimate.lod_interval or ()) + (estimate.loq_interval or ())
    return [x for x in (estimate.lod, estimate.loq, estimate.critical, *ends) if x is not None]


@pytest.mark.parametrize("name", ESTIMATORS)
def test_every_estimator_gives_a_limit_inside_its_interval_and_says_how(limits, name):
    found = limits[name]
    assert found.lod_interval[0] < found.lod < found.lod_interval[1]
    if found.loq:
        assert found.lod < found.loq and found.loq_interval[0] < found.loq < found.loq_interval[1]
    else:
        assert found.reason
    assert found.formula and found.source and found.inputs and found.interval_method
    assert found.degrees_of_freedom > 0
    assert 0.1 < found.lod / (3.3 * 0.006) < 4


def test_units_and_row_order_change_nothing(full_study, limits):
    order = np.random.default_rng(0).permutation(56)
    columns = {name: values[order] for name, values in full_study.items()}
    columns |= {"amount": 1e-9 * columns["amount"], "response": 1e7 * columns["response"]}
    scaled = estimate_limits(**columns, noise=NoiseSd(276e7, degrees_of_freedom=40))
    for name in limits:
        assert 1e9 * np.array(figures(scaled[name])) == approx(figures(limits[name]), 1e-5), name
    assert [one.code for one in scaled.findings] == [one.code for one in limits.findings]


def test_results_are_frozen_picklable_and_readable(limits):
    assert pickle.loads(pickle.dumps(limits)) == limits
    with pytest.raises(FrozenInstanceError):
        limits.recommended.lod = 1
    assert "95 % interval" in repr(limits) and "<table>" in limits._repr_html_()
    assert json.loads(to_json(limits))["recommended"]["lod"] == limits.recommended.lod
    with pytest.raises(KeyError, match="Did you mean 'wls-residual'"):
        limits["wls_residual"]


def test_a_rule_names_only_its_own_limit(limits):
    rule = limits["wls-residual"].rule("LOD")
    assert rule.startswith("LOD = 3.3 σ / b") and "σ = " in rule and "LOQ" not in rule


def test_replicates_are_not_averaged_first():
    fit = estimate_limits(X, Y).fits["ols"]
    assert (fit.residual_sd, fit.degrees_of_freedom) == (approx(1.2247, abs=1e-4), 4)


def test_the_interval_of_an_sd_is_chi_square():
    """The slope is known exactly here, so the ends are exact: for the median SD, and for σ."""
    found = estimate_limits([0, 0, 0, 0, 1, 2, 3], [-2, -1, 1, 2, 10, 20, 30])["blank-sd"]
    median, high, low = stats.chi2.ppf([0.5, 0.975, 0.025], 3)
    assert found.lod_interval == approx(found.lod * np.sqrt([median / high, 3 / low]))


@pytest.mark.parametrize(
    "amounts", [np.repeat([0, 3, 6, 10, 20, 40], 3), [10, 50, 100, 200, 400, 800]]
)
def test_the_two_component_interval_holds_the_truth(amounts):
    rng, x = np.random.default_rng(2), np.array(amounts, float)
    sd = np.hypot(1, 0.02 * x)
    found = [estimate_limits(x, rng.normal(x, sd))["two-component"].lod_interval for _ in range(30)]
    assert sum(low < 3.3 * sd[0] < high for low, high in found) >= 26


def test_options_move_the_limits_as_their_formulas_say(full_study, limits):
    options = {"k_lod": 3, "k_loq": 6, "sn_lod": 2, "sn_loq": 5, "target_rsd": 20}
    other = estimate_limits(
        **full_study, **options, noise=limits.calibration.noise, intervals=False
    )
    assert other["blank-sd"].lod == approx(limits["blank-sd"].lod * 3 / 3.3)
    assert other["blank-sd"].loq == approx(limits["blank-sd"].loq * 0.6)
    ratio, profile = other["signal-to-noise"], other["rsd-profile"]
    assert ratio.inputs["intercept"] + ratio.inputs["slope"] * ratio.loq == approx(5)
    assert np.hypot(profile.inputs["s0"] / profile.loq, profile.inputs["c"]) == approx(0.2)


@pytest.mark.parametrize(
    ("amount", "response", "options", "message"),
    [
        ([], [], {}, "no standard"),
        ([0, 0], [1, 2], {}, "no standard"),
        ([1, 2], [None, "n.d."], {}, "no standard"),
        ([1, 2, 3], [1, 2], {}, "3 amounts but 2"),
        ([1, None, 3], [1, 2, 3], {}, "row 2: The amount is missing"),
        ([1, -2, 3], [1, 2, 3], {}, "row 2: .* negative"),
        ([1, 2, 3], [1, "two", 3], {}, "row 2: response 'two' is not a number"),
        ([1, 2, 3], [1, np.inf, 3], {}, "no measurement"),
        (5, 10, {}, "must be a list"),
        ([1, 2, 3], [5, 5, 5], {}, "does not rise"),
        ([1, 2, 3], [30, 21, 10], {}, "does not rise"),
        (X, Y, {"detected": ["perhaps"] * 6}, "yes and no"),
        (X, Y, {"klod": 3}, "Did you mean 'k_lod'"),
        (X, Y, {"k_lod": 11}, "above k_loq"),
        (X, Y, {"alpha": 5}, "between 0 and 0.5"),
        (X, Y, {"target_rsd": 0.12}, "between 0.5 and 100"),
        (X, Y, {"weights": "1/x^2"}, "Did you mean '1/x2'"),
        ([0, *X], [0, *Y], {"weights": "1/x", "include_blanks": True}, "infinite"),
    ],
)
def test_bad_input_is_named(amount, response, options, message):
    with pytest.raises(InputError, match=message):
        estimate_limits(amount, response, **options)


@pytest.mark.parametrize(
    ("amount", "response", "reason"),
    [
        ([1], [10], "No estimator applies"),
        ([1, 2], [10, 21], "three injections"),
        ([1, 1, 2, 2, 3, 3], [10, 10, 20, 20, 30, 30], "no scatter"),
        ([1, 2, 3, 4, 5, 6], [10, 14, 9, 15, 10, 13], "does not rise clearly"),
    ],
)
def test_data_that_give_no_limit_say_why(amount, response, reason):
    best = estimate_limits(amount, response).recommended
    assert best.lod is None and best.loq is None and reason in best.reason


def test_one_level_falls_back_on_its_own_scatter():
    limits = estimate_limits([2] * 5, [19, 20, 21, 18, 22])
    low, high = limits.recommended.lod_interval
    assert low == 0 and 3.3 * np.sqrt(2.5) / 10 < limits.recommended.lod < high
    assert "at most" in str(limits.recommended)
    assert "few-levels" in {one.code for one in limits.findings}


def test_words_for_detection_are_understood(full_study, limits):
    words = ["Yes" if hit else "n.d." for hit in full_study["detected"]]
    found = estimate_limits(full_study["amount"], None, detected=words)["detection-rate"]
    assert found == limits["detection-rate"]


CELLS = st.none() | st.sampled_from([0.0, 1.0]) | st.floats(-3, 3).map(lambda x: round(x, 2))
ROWS = st.tuples(st.sampled_from([0, 0, 1, 2, 5, 10, 100]), CELLS, CELLS, st.booleans())
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "convention": st.just("vial-jardy"),
        "weights": st.sampled_from(["1/x", "1/x2", "model"]),
        "rsd_model": st.just("power-law"),
        "through_zero": st.just(True),
        "include_blanks": st.just(True),
    },
)


@pytest.mark.filterwarnings("error")
@given(st.lists(ROWS, min_size=1, max_size=25), OPTIONS)
def test_any_table_gives_positive_limits_or_reasons(rows, options):
    amount = [row[0] for row in rows]
    response, ratio = ([None if r[n] is None else r[0] + r[n] for r in rows] for n in (1, 2))
    try:
        limits = estimate_limits(amount, response, ratio, [row[3] for row in rows], **options)
    except InputError:
        return
    for found in limits.estimates.values():
        assert all(0 <= figure < np.inf for figure in figures(found))
        assert 0 not in (found.lod, found.loq, found.critical)
        if found.lod_interval:
            low, high = found.lod_interval
            assert high <= 50 * found.lod and not 0 < low < found.lod / 50
        assert found.lod or found.reason
    assert "nan" not in repr(limits) + repr(assess_reliability(limits))
    if limits.fits:
        assert "nan" not in repr(quantify(limits, 3))
