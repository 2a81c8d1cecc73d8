"""Baselines with wiggles that every run has."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from chromasn.plan import expect_from_sheet
from tests.study.lab import APEX, AREA, HEIGHT, Lab


def wiggles(lab, size):
    """As wide as the analyte's peak, with this SD."""
    smooth = gaussian_filter1d(np.random.default_rng(7).normal(size=lab.time.size), 8)
    return size * smooth / smooth.std()


def scatter_of_blanks(folder, extra):
    """Of sixty blanks that are entered as samples, with the two injections that predict it."""
    lab = Lab(folder)
    lab.inject(0, extra(lab))
    lab.inject(50, extra(lab))
    for _ in range(60):
        lab.sample(0, extra(lab))
    analyte = lab.analyte()
    return analyte.baseline_noise, np.std([one.area for one in analyte.injections[2:]], ddof=1)


def test_wiggles_that_repeat_are_no_noise(tmp_path):
    noise, measured = scatter_of_blanks(tmp_path, lambda lab: wiggles(lab, 2))
    assert noise.repeating > 2.5 * measured
    assert noise.sd == pytest.approx(measured, rel=0.4)
    assert noise.sd_interval[0] < measured < noise.sd_interval[1]


def test_wiggles_that_do_not_repeat_are(tmp_path):
    def extra(lab):
        return 5 * gaussian_filter1d(lab.rng.normal(size=lab.time.size), 8)

    noise, measured = scatter_of_blanks(tmp_path, extra)
    assert noise.repeating < noise.sd / 2
    assert noise.sd == pytest.approx(measured, rel=0.35)


def test_two_neighbouring_runs_allow_for_wiggles_that_drift_over_a_sequence(tmp_path):
    """Eleven steps of a random walk scatter twice as much as two neighbours show."""
    found = []
    for seed in range(4):
        lab, rng = Lab(tmp_path / str(seed)), np.random.default_rng(seed)
        steps = 6 * gaussian_filter1d(rng.normal(size=(11, lab.time.size)), 8)
        first, second, *others = wiggles(lab, 8) + steps.cumsum(axis=0)
        lab.inject(0, first)
        lab.inject(200, second)
        for baseline in others:
            lab.sample(0, baseline)
        analyte = lab.analyte()
        areas = [one.area for one in analyte.injections if not one.amount]
        found.append((analyte.baseline_noise.sd, np.std(areas, ddof=1)))
    predicted, measured = np.sqrt(np.mean(np.square(found), axis=0))
    assert predicted == pytest.approx(measured, rel=0.3)


def test_runs_far_apart_show_the_drift_themselves(tmp_path):
    sds = []
    for second in "09:13", "11:00":
        lab = Lab(tmp_path / second[:2])
        for amount, time in (0, "09:00"), (200, second):
            baseline = wiggles(lab, 8) + 6 * gaussian_filter1d(
                lab.rng.normal(size=lab.time.size), 8
            )
            lab.inject(amount, baseline, about={"injection_time": f"2024-01-01T{time}:00"})
        sds.append(lab.analyte().baseline_noise.sd)
    assert 1.3 < sds[0] / sds[1] <= 2


def test_a_standard_that_is_the_blank_with_a_peak_added_shows_no_difference(tmp_path):
    sds = []
    for name in "apart", "copy":
        lab = Lab(tmp_path / name)
        baseline = np.random.default_rng(3).normal(size=lab.time.size)
        lab.inject(0, baseline, noise=0)
        lab.inject(20, baseline * (name == "copy"), noise=name != "copy")
        sds.append(lab.analyte().baseline_noise)
    assert sds[1].repeating is None and sds[1].sd == pytest.approx(sds[0].sd, rel=0.3)


def test_the_blanks_own_response_is_reported_and_does_not_raise_the_noise(tmp_path):
    found = []
    for held in 0, 0.5:
        lab = Lab(tmp_path / str(held))
        for amount in 0, 20:
            lab.inject(amount, lab.peak(APEX, held * HEIGHT))
        found.append(lab.analyte().baseline_noise)
    clean, raised = found
    assert raised.blank_response - clean.blank_response == pytest.approx(0.5 * AREA, rel=0.1)
    assert raised.blank_amount == pytest.approx(0.5, abs=0.1)
    assert raised.sd == pytest.approx(clean.sd, rel=0.3)
    assert not clean.on_the_blank("") and "response of its own" in raised.on_the_blank("")
    assert "response of its own" in expect_from_sheet(lab.sheet(), None).basis


def test_the_proof_runs_among_wiggles_and_its_areas_follow_the_normal_law(lab):
    for amount in 0, 50:
        lab.inject(amount, wiggles(lab, 2))
    analyte = lab.analyte(thorough=True)
    rates = [(level.amount, level.area_rate) for level in analyte.proof.levels]
    lod = analyte.limits["baseline-noise"].lod
    assert np.interp([lod / 2, lod], *np.transpose(rates)) == pytest.approx([0.5, 0.95], abs=0.1)


def test_more_runs_narrow_the_interval(lab):
    widths = []
    for amounts in (0, 20), (0, 0, 0, 0, 0):
        for amount in amounts:
            lab.inject(amount)
        low, high = lab.analyte().baseline_noise.sd_interval
        widths.append(high / low)
    assert widths[1] < 0.85 * widths[0]


def test_a_solvents_tail_that_the_baseline_cannot_follow_is_no_noise(tmp_path):
    found = []
    for size in 0, 1e5:
        lab = Lab(tmp_path / str(size))
        since = (lab.time - lab.time[0]) / (APEX - lab.time[0])
        for amount in 0, 20:
            lab.inject(amount, size * np.exp(-25 * since))
        found.append(lab.analyte().baseline_noise)
    assert found[1].sd == pytest.approx(found[0].sd, rel=0.08)
    assert found[1].repeating < found[1].sd / 2
