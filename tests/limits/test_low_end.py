"""The recommended limit on routine designs. The SD at zero is 1, so the true LOD is 3.3."""

import numpy as np
import pytest
from pytest import approx

from chromasn import estimate_limits
from chromasn.calibration.inputs import gather
from chromasn.calibration.options import Options
from chromasn.limits import NoiseSd

NOISE = NoiseSd(1, degrees_of_freedom=30)
SINGLES = np.geomspace(10, 1000, 6)


def responses(amount, seed, rsd=0.02, floor=1):
    return np.random.default_rng(seed).normal(amount, np.hypot(floor, rsd * amount))


@np.errstate(all="ignore")
def model(amount, response, noise=None):
    return gather(amount, response, None, None, None, Options(), noise).low_end


def test_with_even_scatter_near_zero_the_interval_is_the_chi_square_one():
    from scipy import stats

    amount = np.repeat([1, 2, 3, 4, 5], 4)
    response = responses(amount, 1, rsd=0)
    sd = np.std(response - np.polyval(np.polyfit(amount, response, 1), amount), ddof=2)
    expected = sd * np.sqrt(18 / stats.chi2.ppf([0.975, 0.5, 0.025], 18))
    found = model(amount, response)
    assert (found.interval[0], found.floor, found.interval[1]) == approx(expected, rel=0.04)


def test_standards_far_above_the_limit_give_only_an_upper_bound():
    amount = np.repeat(10 * SINGLES, 3)
    best = estimate_limits(amount, responses(amount, 1, 0.05)).recommended
    assert best.provisional and best.lod_interval[0] == best.loq_interval[0] == 0
    assert best.lod > 3.3 and str(best).startswith("Provisional LOD at most")


@pytest.mark.parametrize("amount", [SINGLES, np.linspace(10, 1000, 6), np.repeat(10 * SINGLES, 3)])
def test_the_noise_gives_the_limit_that_the_standards_cannot(amount):
    floors = np.array([model(amount, responses(amount, n), NOISE).floor for n in range(40)])
    assert np.sum((floors < 0.5) | (floors > 2)) <= 3


def test_preparation_may_lift_the_limit_far_above_the_noise():
    amount = np.repeat([0, 10, 20, 40, 80, 160], 4)
    sd = np.where(amount > 0, 1, 0.1)
    quiet = NoiseSd(0.1, degrees_of_freedom=100)
    found = [model(amount, responses(amount, n, floor=sd), quiet) for n in range(20)]
    assert np.median([one.floor for one in found]) == approx(1, rel=0.2)
    assert sum(one.interval[0] < 1 < one.interval[1] for one in found) >= 17


def test_replicates_overrule_a_noise_that_is_plainly_too_high():
    amount = np.repeat([0, 3, 6, 10, 20, 40], 6)
    loud = NoiseSd(3, degrees_of_freedom=100)
    floors = [model(amount, responses(amount, n), loud).floor for n in range(15)]
    assert np.median(floors) == approx(1, rel=0.15)


def test_single_standards_overrule_the_noise_of_a_crowded_baseline():
    amount, crowded = np.array([3, 6, 15, 30, 60, 150, 300]), NoiseSd(8, degrees_of_freedom=12)
    floors = [model(amount, responses(amount, n), crowded).floor for n in range(15)]
    assert np.median(floors) < 2


def test_the_limit_moves_smoothly_with_a_response():
    response = responses(SINGLES, 3)
    steps = np.linspace(-3, 3, 61)
    floors = [model(SINGLES, response + step * (SINGLES == 10)).floor for step in steps]
    assert abs(np.diff(np.log(floors))).max() < 0.08


@pytest.mark.parametrize("noise", [None, NOISE])
def test_high_standards_that_saturate_do_not_move_the_limit(noise):
    low, high = np.array([5, 10, 25, 50, 100, 250, 500]), np.array([2500, 5000, 7500, 10000])
    wide = [*low, *high], [*responses(low, 1), *(high / (1 + high / 4000))]
    alone = estimate_limits(low, responses(low, 1), noise=noise).recommended
    assert estimate_limits(*wide, noise=noise).recommended.lod == approx(alone.lod)


def test_a_bend_among_the_middle_standards_does_not_pass_for_scatter():
    amount = np.repeat([5, 10, 20, 35, 50, 100, 200, 300, 400, 500], 3)
    bent = [responses(amount, n, 0.01) / (1 + amount / 800) for n in range(15)]
    moves = [model(amount, y, NOISE).floor / model(amount[:15], y[:15], NOISE).floor for y in bent]
    assert np.median(moves) == approx(1, rel=0.15)


def test_levels_lost_in_the_noise_do_not_end_the_range():
    amount = np.repeat([0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100], 3)
    assert model(amount, responses(amount, 1)).line.slope == approx(1, abs=0.2)


def test_days_that_differ_in_sensitivity_do_not_hide_the_limit():
    rng, amount = np.random.default_rng(1), np.tile([0, 3, 6, 10, 20, 50, 100], 3)
    day, found = np.repeat([0, 1, 2], 7), []
    for _ in range(10):
        response = rng.normal(np.array([0.8, 1, 1.2])[day] * amount, np.hypot(1, 0.02 * amount))
        found.append(estimate_limits(amount, response, curve=day, intervals=False).recommended)
    assert np.median([one.lod for one in found]) == approx(3.3, rel=0.25)
    assert sum(one.provisional for one in found) <= 2
