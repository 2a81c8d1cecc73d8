"""Each finding speaks up at its fault, and stays quiet on sound data."""

from collections import Counter

import numpy as np
import pytest
from pytest import approx

from chromasn import estimate_limits
from chromasn.limits import NoiseSd

X = np.repeat([0.0, 4, 8, 12, 20, 30, 40, 60], 4)
NOISE = np.tile([-1.2, -0.4, 0.5, 1.1], 8)
STANDARD = X > 0


def findings(amount, response, **options):
    return {one.code: one for one in estimate_limits(amount, response, **options).findings}


@pytest.mark.parametrize(
    ("code", "amount", "response"),
    [
        ("heteroscedastic", X, X + NOISE * np.hypot(0.2, 0.05 * X)),
        ("top-level-bends", X, X + NOISE - 9 * (X == 60)),
        ("top-level-bends", [1, 2, 3, 4, 5, 6], [10, 20, 30, 40, 50, 54]),
        ("suspect-point", X, X + NOISE + 9 * (np.arange(32) == 13)),
        ("suspect-point", X, X + NOISE + 9 * (np.arange(32) == 1)),
        ("curvature", X, 10 * X - 0.004 * X**2 + NOISE),
        ("lack-of-fit", X, X + NOISE + 3 * np.repeat([0, 1, -1, 1, -1, 1, -1, 0], 4)),
        ("low-r-squared", X, X + 3 * NOISE),
        ("negative-intercept", X, X + NOISE - 2 * STANDARD),
        ("significant-intercept", X, X + NOISE + 2),
        ("may-force-zero", X, X + NOISE),
        ("blank-response", X, X + NOISE + 6 * ~STANDARD),
        ("blanks-without-scatter", X, (X + NOISE) * STANDARD),
        ("blanks-without-scatter", X, np.where(STANDARD, X + NOISE, None)),
        ("identical-replicates", X, X + NOISE * (X != 8)),
        ("weights-from-model", X, X + NOISE * (X != 8)),
        ("missing-values", X, np.where(np.arange(32) == 4, "n.d.", X + NOISE)),
        ("few-levels", X[:16], (X + NOISE)[:16]),
        ("few-replicates", X[::2], (X + NOISE)[::2]),
        ("few-blanks", X, X + NOISE),
        ("limit-outside-range", X, X + NOISE / 100),
        ("limit-outside-range", X[:16], (X + 2 * NOISE)[:16]),
        ("estimators-disagree", X, X + NOISE * np.hypot(0.1, 0.05 * X)),
    ],
)
def test_a_fault_is_found_with_evidence_and_advice(code, amount, response):
    found = findings(amount, response, intervals=False)[code]
    assert found.evidence and found.advice


def test_scatter_beyond_the_noise_is_laid_to_preparation():
    assert "preparation-limits" in findings(X, X + NOISE, noise=NoiseSd(0.2, None, 50))
    assert "preparation-limits" not in findings(X, X + NOISE, noise=NoiseSd(0.9, None, 50))


def test_signal_to_noise_is_checked_at_the_lod():
    assert (
        "only at 6.00"
        in findings(X, X + NOISE, signal_to_noise=X / 2)["low-signal-to-noise"].evidence
    )
    assert "low-signal-to-noise" not in findings(X, X + NOISE, signal_to_noise=2 * X)


def test_a_suspect_point_is_kept_and_given_both_ways():
    response = X + NOISE + 9 * (np.arange(32) == 13)
    limits = estimate_limits(X, response)
    without = estimate_limits(np.delete(X, 13), np.delete(response, 13)).recommended
    assert limits.fits["ols"].degrees_of_freedom == 26 and limits.recommended.provisional
    assert f"without it they are LOD {without.lod:.2f}" in limits.findings[0].message


def test_an_lod_above_a_standard_that_was_measured_well():
    limits = estimate_limits([1, 1, 10, 10, 100, 100], [9.8, 10.2, 98, 102, 980, 1020])
    assert limits["ols-residual"].lod == approx(4.69, abs=0.005)
    assert "limit-above-good-standard" in {one.code for one in limits.findings}
    assert limits.recommended.lod < 1


def test_a_low_standard_that_reads_back_badly():
    found = findings([1, 10, 100, 1000], [10, 100, 1000, 9700])["low-standard-reads-badly"]
    assert "-0.08" in found.evidence and "0.999" in found.evidence


def test_a_response_that_reaches_zero_above_the_lod():
    limits = estimate_limits([1, 2, 3, 4, 5], [5.1, 14.8, 25, 35.2, 44.9])
    assert limits["ols-residual"].lod == approx(0.0602, abs=5e-5)
    assert "reaches zero at 0.500" in limits.findings[0].message
    assert limits.recommended.provisional


@pytest.mark.parametrize(
    ("amount", "rsd"),
    [
        (np.repeat([0, 3, 6, 10, 20, 50], 3), 0),
        (np.array([1, 5, 10, 20, 40, 60, 80, 100]) * 10, 0.02),
    ],
)
def test_sound_studies_seldom_raise_an_alarm(amount, rsd):
    rng, alarms = np.random.default_rng(1), Counter()
    for _ in range(60):
        found = findings(amount, rng.normal(amount, np.hypot(1, rsd * amount)), intervals=False)
        alarms.update(code for code, one in found.items() if one.severity == "warning")
    del alarms["few-replicates"], alarms["limit-outside-range"]  # facts, not tests
    assert max(alarms.values(), default=0) <= 3, alarms
