import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, estimate_limits
from chromasn.plan import expect_from_guess, make_plan
from chromasn.plan.dilution import dilutions


def plan(lod="5 ng/mL", precision=50, rsd=2, **more):
    return make_plan(expect_from_guess("LOD", lod), precision=precision, rsd=rsd, **more)


@pytest.mark.parametrize(("precision", "rsd"), [(30, 2), (45, 5)])
def test_studies_made_to_a_plan_have_the_promised_precision(precision, rsd):
    made, rng = plan("0.023", precision, rsd), np.random.default_rng(8)
    amount = np.array([one.amount for one in made.injections])
    sd, errors = np.hypot(0.023 / 3.3, rsd / 100 * amount), []
    for _ in range(100):
        best = estimate_limits(amount, 4e4 * rng.normal(amount, sd), intervals=False).recommended
        errors.append(100 * max(abs(best.lod / made.lod - 1), abs(best.loq / made.loq - 1)))
    assert made.precision <= precision
    assert np.mean(np.array(errors) <= made.precision) >= 0.9  # 95 %, less two standard errors
    assert np.quantile(errors, 0.95) > 0.75 * precision  # so it is not longer than it need be


def test_the_least_plan_is_five_levels_in_triplicate_with_blanks():
    made = plan(precision=90, minutes=20)
    assert [one.amount for one in made.injections] == [0, 2.5, 5, 10, 15, 60] * 3
    assert (made.hours, made.unit, made.injections[-1].curve) == (6, "ng/mL", 3)


def test_the_level_to_confirm_has_room_for_chance_and_a_dilution():
    made = plan("3.3", stock="1000")
    # An RSD of six reads up to 1.49 times the true one, so that must be 12 / 1.49 = 8.1 %.
    assert made.confirm_at == 15 and np.hypot(1 / 15, 0.02) < 0.081 < np.hypot(1 / 12, 0.02)
    assert (made.dilutions[-1].name, made.dilutions[-1].amount) == ("Confirmation", 15)


def test_more_precision_takes_more_injections():
    assert len(plan(precision=20).injections) > 1.7 * len(plan(precision=30).injections)


def test_a_guessed_loq_is_ten_sds():
    assert expect_from_guess("LOQ", "0,1 %").lod == approx(0.033)


@pytest.mark.parametrize("stock", [60, 1000, 1250, 1251, 3.7e4, 1e6, 1e9])
def test_dilutions_give_their_levels_from_volumes_that_can_be_pipetted(stock):
    levels, strength, taken = [2.5, 5, 10, 15, 60], {"Stock": stock}, 0
    for step in dilutions(levels, stock, 10):
        strength[step.name] = strength[step.source] * step.aliquot / 10_000
        assert 20 <= step.aliquot <= 10_000
        taken += step.aliquot * (step.source != "Stock")
    assert list(strength.values())[-5:] == approx(levels, 1e-3)
    assert taken < 10_000


def test_the_stock_may_have_another_prefix():
    assert plan(stock="1 mg/mL").dilutions[0].amount == 10_000


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"lod": "0"}, "not an amount"),
        ({"lod": "low"}, "not an amount"),
        ({"lod": "1,500"}, "comma"),
        ({"precision": 0.3}, "between 1 and 100"),
        ({"precision": 5}, r"Ask for ±1\d % or more"),
        ({"rsd": -1}, "RSD"),
        ({"minutes": 0}, "length of a run"),
        ({"stock": "10"}, "weaker than the highest level"),
        ({"stock": "1 mM"}, "one unit"),
    ],
)
def test_bad_requests_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        plan(**given)
