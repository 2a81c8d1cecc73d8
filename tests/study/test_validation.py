import pickle
import shutil

import numpy as np
import pytest

import chromasn
from chromasn import InputError
from chromasn.study.demo import write_demo
from tests.study.lab import AREA, LEVELS, Lab, codes


def test_the_demo_passes_and_is_like_its_paper(tmp_path):
    stages = {}
    study = chromasn.validate(
        write_demo(tmp_path).parent,
        tmp_path / "method.toml",
        progress=lambda stage, done, total: stages.update({stage: (done, total)}),
    )
    (analyte,) = study.analytes
    assert study.simulated and study.passed and len(analyte.injections) == 50
    assert all(done == total for done, total in stages.values())
    # Vial and Jardy: an LOD of 0.0156 by ICH's rule, and 12 % RSD at 0.064.
    assert analyte.limits.recommended.lod == pytest.approx(0.0156, rel=0.4)
    assert analyte.limits.recommended.loq == pytest.approx(0.064, rel=0.4)
    assert analyte.limits["curve-intercepts"].applies
    assert repr(pickle.loads(pickle.dumps(study))) == repr(study)


def test_a_sound_sequence_raises_no_finding_and_feeds_every_route(lab):
    for amount in (0, 0.1, 0.14, 0.17, 0.2, 0.25, 1, 5) * 6:
        lab.inject(amount, lab.peak(2, 400) + 3 * lab.time)
    study = lab.validate()
    assert not codes(study, *study.analytes)
    for name in "detection-rate", "signal-to-noise", "signal-to-noise-4pl":
        assert 0.03 < study.analytes[0].limits[name].lod < 0.7


def test_gain_offset_and_a_shift_in_time_change_no_limit(tmp_path):
    limits = []
    for gain, offset, delay in (
        (1, 0, 0),
        (1e-4, 0.07, 3),
    ):  # a file keeps only seven digits
        lab = Lab(tmp_path / str(gain))
        lab.time = lab.time + delay
        for amount in LEVELS * 2:
            lab.inject(amount, offset, holds=gain * amount, noise=gain, apex=6 + delay)
        limits.append([estimate.lod or 0 for estimate in lab.analyte().limits.estimates.values()])
    assert limits[1] == pytest.approx(limits[0], rel=1e-3)


def test_every_unreadable_injection_is_named_until_it_is_excluded(lab):
    lab.calibrate()
    (lab.folder / "run2.cdf").unlink()
    (lab.folder / "run9.cdf").write_text("not a chromatogram")
    with pytest.raises(InputError, match=r"(?s)2 of 12.*run2\.cdf.*run9\.cdf.*'exclude'"):
        lab.validate()
    lab.rows[1]["exclude"] = lab.rows[8]["exclude"] = "Disk full"
    study = lab.validate()
    assert [run.excluded for run in study.runs if run.excluded] == ["Disk full"] * 2
    assert sum("Disk full" in finding.message for finding in study.findings) == 2


def test_an_excluded_injection_is_shown_but_changes_no_limit(lab):
    lab.calibrate()
    before = lab.analyte().limits.recommended
    lab.inject(10, holds=3, exclude="Air bubble")
    analyte = lab.analyte()
    assert analyte.limits.recommended == before
    assert analyte.injections[-1].area == pytest.approx(3 * AREA, rel=0.05)


def test_a_copied_file_is_no_replicate(lab):
    lab.calibrate(repeats=1)
    shutil.copy(lab.folder / "run3.cdf", lab.folder / "copy.cdf")
    lab.rows.append({"file": "copy.cdf", "amount": 2})
    assert "duplicate" in codes(lab.validate())


def test_one_standard_alone_gives_limits_from_its_own_baseline(lab):
    lab.inject(5)
    study = lab.validate(thorough=True)
    assert study.analytes[0].limits.recommended.lod_estimator == "baseline-noise"
    assert "no-blank" in codes(study)


def test_calculated_traces_without_noise(lab):
    lab.calibrate(noise=0, repeats=1)
    analyte = lab.analyte(thorough=True)
    assert analyte.limits.fits["ols"].slope == pytest.approx(AREA, rel=0.01)
    assert analyte.limits["signal-to-noise"].lod is None


def test_real_triplicates_agree_within_a_per_cent(shared):
    study = chromasn.validate(shared / "real/Analysis_Lab/fermentation-sheet.csv")
    analyte = min(study.analytes, key=lambda one: abs(one.retention_time - 18.32))
    assert np.max([level.rsd for level in analyte.limits.levels[1:]]) < 1
