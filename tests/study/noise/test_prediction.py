from itertools import product

import numpy as np
import pytest

from tests.study.lab import APEX, AREA, HEIGHT, LEVELS, Lab, codes


def test_two_injections_give_limits_with_their_caveat(lab):
    lab.inject(0, lab.peak(2, 300))
    lab.inject(20, lab.peak(2, 300))
    analyte = lab.analyte()
    estimate, noise = analyte.limits["baseline-noise"], analyte.baseline_noise
    assert estimate.lod == pytest.approx(3.3 * noise.sd / AREA, rel=0.02)
    assert estimate.lod_interval[0] < estimate.lod < estimate.lod_interval[1]
    assert "preparation" in estimate.caution and "preparation" in noise.caveat
    assert np.interp(estimate.loq, *np.transpose(noise.rsd_profile)) == pytest.approx(10, rel=0.02)


@pytest.mark.parametrize(("error", "culprit"), [(0, "detector"), (0.12, "preparation")])
def test_replicates_tell_what_sets_the_limit(lab, error, culprit):
    for amount in (0, 0.5, 1, 2, 5) * 5:
        lab.inject(amount, holds=amount and amount + lab.rng.normal(0, error))
    assert lab.analyte().baseline_noise.limited_by == culprit


@pytest.mark.parametrize("fault", ["too short", "no noise", "full of peaks"])
def test_a_blank_that_cannot_stand_for_the_noise_is_refused(lab, fault):
    lab.inject(20)
    if fault == "too short":
        lab.time = lab.time[abs(lab.time - APEX) < 0.4]
    peaks = sum(lab.peak(at, 300) for at in np.arange(0.15, 12, 0.3))
    lab.inject(0, peaks * (fault == "full of peaks"), noise=fault != "no noise")
    analyte = lab.analyte(thorough=True)
    assert analyte.limits["baseline-noise"].lod is analyte.proof is None
    assert fault in analyte.limits["baseline-noise"].reason
    assert "unusable-blank" in codes(analyte)


def test_only_the_noise_near_the_analyte_counts(tmp_path):
    sds = []
    for name in "even", "loud-early":
        lab = Lab(tmp_path / name)
        for amount in 0, 0, 0, 0, 20:
            lab.inject(amount, noise=np.where(lab.time < 3, 1 + 3 * (name != "even"), 1))
        sds.append(lab.analyte().baseline_noise.sd)
    assert sds[1] == pytest.approx(sds[0], rel=0.1)


@pytest.fixture(scope="module")
def thorough(tmp_path_factory):
    lab = Lab(tmp_path_factory.mktemp("thorough"))
    lab.calibrate()
    return lab, lab.analyte(thorough=True)


def test_the_proof_foretells_what_real_injections_do(thorough):
    lab, analyte = thorough
    proof = analyte.proof
    assert proof.levels[0].detection_rate < 0.1 and proof.levels[-1].detection_rate > 0.99
    assert proof.false_positive_rate < 0.02 and abs(proof.levels[-1].area_bias) < 5
    assert {name for name, _, _ in proof.marks} >= {"signal-to-noise", "baseline-noise"}
    assert "not injected" in proof.caveat
    assert lab.analyte(thorough=True).proof == proof

    for amount in [proof.amount_95, proof.amount_95 / 2] * 30:
        lab.sample(amount)
    found = np.reshape([one.detected for one in lab.analyte().injections[12:]], (30, 2)).mean(0)
    assert found[0] >= 0.8 and found[1] <= 0.5


def test_a_limit_that_the_detector_would_rarely_find_is_a_finding(lab):
    lab.calibrate()
    analyte = lab.analyte(thorough=True, integration={"least_height": 0.7 * HEIGHT})
    assert analyte.proof.amount_95 == pytest.approx(0.8, abs=0.2)
    assert "rarely-detected" in codes(analyte)


def test_sensitivity_moves_only_what_the_setting_touches(thorough):
    _, analyte = thorough
    lod = {variant.choice: variant.lod for variant in analyte.sensitivity}
    assert sum(variant.as_used for variant in analyte.sensitivity) == 3
    assert lod["H/h"]["signal-to-noise"] == pytest.approx(2 * lod["2H/h"]["signal-to-noise"], 0.15)
    assert lod["H/RMS"]["signal-to-noise"] == pytest.approx(3 / HEIGHT, rel=0.35)
    assert lod["5 widths"]["signal-to-noise"] < lod["20 widths"]["signal-to-noise"]
    assert lod["5 widths"]["ols-residual"] == lod["20 widths"]["ols-residual"]
    baselines = [v.lod["ols-residual"] for v in analyte.sensitivity if v.setting == "baseline"]
    assert len(set(baselines)) == len(baselines) >= 4


def test_without_a_blank_the_standards_give_the_noise(tmp_path):
    sds = []
    for amounts in (0, 0, 0, 0, 20), (5, 10, 20, 40):
        lab = Lab(tmp_path / str(len(amounts)))
        for amount in amounts:
            lab.inject(amount)
        sds.append(lab.analyte(thorough=True).limits.calibration.noise.sd)
    assert sds[1] == pytest.approx(sds[0], rel=0.25)


def test_the_proof_adds_the_amounts_that_it_states_beside_a_fitted_neighbour(tmp_path):
    amounts = {0: 0, 100: 0}
    for height, seed in product(amounts, (1, 2, 3)):  # one study's scatters by a tenth
        lab = Lab(tmp_path / f"{height}-{seed}", seed)
        lab.calibrate(lab.peak(APEX + 0.1, height))
        analyte = lab.analyte(thorough=True)
        assert ("fitted" in analyte.integration) == bool(height)
        amounts[height] += analyte.proof.amount_95
    # The proof's places have no neighbour, so the same peaks are found at them.
    assert amounts[100] == pytest.approx(amounts[0], rel=0.25)


@pytest.mark.parametrize("model", ["quadratic", "log-log"])
def test_on_a_curve_the_limit_follows_the_slope_at_the_low_end(lab, model):
    def held(amount):
        return amount - amount**2 / 60 if model == "quadratic" else amount**1.1

    for amount in LEVELS * 2:
        lab.inject(amount, holds=held(amount))
    analyte = lab.analyte(thorough=True, calibration={"model": model})
    lod, sd = analyte.limits["baseline-noise"].lod, analyte.baseline_noise.sd
    assert held(lod) * AREA == pytest.approx(3.3 * sd, rel=0.1)
