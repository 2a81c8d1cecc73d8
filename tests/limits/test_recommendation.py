import numpy as np
from pytest import approx

from chromasn import estimate_limits
from chromasn.limits import NoiseSd

SCATTER = np.array([-1, 0, 1])


def recommended(amount, response, **more):
    return estimate_limits(amount, response, intervals=False, **more).recommended


def test_even_scatter_agrees_with_the_ordinary_line():
    amount = np.repeat([3, 6, 10, 20, 40], 3)
    best = recommended(amount, amount + np.tile(SCATTER, 5))
    assert (best.lod_estimator, best.provisional) == ("two-component", False)
    assert best.lod == approx(3.3 * np.sqrt(10 / 13), 0.1)


def test_growing_scatter_in_triplicates_takes_the_low_end():
    amount = np.repeat([5, 15, 50, 150, 500], 3)
    best = recommended(amount, amount + np.tile(SCATTER, 5) * np.hypot(1, 0.03 * amount))
    assert best.lod_estimator == "two-component"
    assert (best.lod, best.loq) == approx((3.3, 10), 0.15)


def test_an_loq_that_misses_its_rsd_is_provisional():
    amount = np.repeat([5, 15, 50, 150, 500], 3)
    best = recommended(amount, amount + np.tile(SCATTER, 5) * np.hypot(1, 0.15 * amount))
    assert best.provisional and "the RSD is still about" in best.reason


def test_standards_far_above_the_noise_defer_to_it():
    amount = np.repeat([100, 200, 300, 400, 500], 3)
    best = recommended(amount, amount + 3 * np.tile(SCATTER, 5), signal_to_noise=10 * amount)
    assert (best.lod_estimator, best.lod) == ("signal-to-noise", approx(0.3))
    assert best.provisional and "inject standards" in best.reason


def test_two_injections_take_the_baseline_noise_with_its_caveat():
    best = recommended([0, 2], [0, 200], noise=NoiseSd(10, degrees_of_freedom=30))
    assert (best.lod_estimator, best.lod) == ("baseline-noise", approx(0.33))
    assert "leaves out preparation" in best.reason


def test_contaminated_blanks_raise_the_limit():
    amount = np.repeat([0, 3, 6, 10, 20, 40], 3)
    best = recommended(amount, amount + np.tile(SCATTER, 6) + 8 * (amount == 0))
    assert (best.lod_estimator, best.lod) == ("blank-mean", approx(8 + 3.3))


def test_an_lod_below_a_standard_that_gave_no_peak_is_provisional():
    amount = np.repeat([2, 3, 6, 10, 20, 40], 3)
    response = amount + 0.2 * np.tile(SCATTER, 6)
    best = recommended(amount, np.where(amount == 2, None, response))
    assert best.provisional and "A standard of 2 gave no response" in best.reason
    assert not recommended(amount, np.where(np.arange(18) == 12, None, response)).provisional
