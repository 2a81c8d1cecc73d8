"""One rule for confirmations, in studies and in tables."""

import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, Method
from chromasn.report.chapters.statement import statement
from chromasn.study.table_study import Checks, evaluate_table

STEPS = np.array([-1, 1] * 3) * np.sqrt(5 / 6)  # their SD is 1


def table(folder, confirmations, **acceptance):
    """Standards from 100 up, which alone give only an upper bound."""
    rows = [f"{x},{x * (1 + e)}," for x in (100, 200, 400, 800, 1600) for e in (-0.02, 0, 0.02)]
    for amount, held, rsd in confirmations:
        rows += [f"{amount},{held * (1 + rsd * step)},confirmation" for step in STEPS]
    (path := folder / "table.csv").write_text("\n".join(["amount,area,role", *rows]), "utf-8")
    return evaluate_table(path, Method(acceptance=acceptance), Checks()).analytes[0]


def test_sound_replicates_establish_the_loq_and_bound_the_lod(tmp_path):
    reported = table(tmp_path, [(3, 3, 0.11)]).limits.reported
    assert (reported.loq, reported.loq_basis, reported.provisional) == (3, "confirmed", False)
    assert (reported.lod, reported.lod_at_most) == (approx(0.99), True)


def test_the_method_sets_the_rule_for_a_table_too(tmp_path):
    assert not table(tmp_path, [(50, 50, 0.11)], max_rsd=10).confirmations[0].passed
    assert not table(tmp_path, [(50, 37, 0.05)]).confirmations[0].passed
    assert table(tmp_path, [(50, 37, 0.05)], recovery="70-120 %").confirmations[0].passed


def test_a_pass_below_a_failure_establishes_nothing(tmp_path):
    found = table(tmp_path, [(40, 40, 0.05), (50, 50, 0.2), (60, 60, 0.05)])
    assert found.limits.reported.loq == 60
    assert found.limits.findings[0].code == "not-confirmed"
    said = found.limits.findings[0].evidence
    assert said == "An LOQ of 50 is not confirmed, as its RSD is too high."


def test_of_two_amounts_the_lower_confirms_the_lod(tmp_path):
    reported = table(tmp_path, [(1, 1, 0.3), (3, 3, 0.1)]).limits.reported
    assert (reported.lod, reported.loq, reported.lod_at_most) == (1, 3, False)


@pytest.mark.parametrize("typed", [[80, 120], "80 to 120", "80–120 %", "[80; 120]", "80,120"])
def test_a_range_of_recovery_is_read_as_meant(typed):
    assert Method(acceptance={"recovery": typed}).acceptance.recovery == (80, 120)


@pytest.mark.parametrize("typed", [80, [0.8, 1.2], [120, 80], "wide"])
def test_a_senseless_range_is_refused(typed):
    with pytest.raises(InputError, match="80, 120"):
        Method(acceptance={"recovery": typed})


@pytest.mark.parametrize(("held", "passes"), [(3, True), (2, False), (9, False)])
def test_a_study_passes_by_its_confirmation(lab, held, passes):
    for amount in 30, 60, 120, 240, 480:
        lab.inject(amount)
    for _ in range(6):
        lab.inject(3, holds=held, role="confirmation")
    study = lab.validate(acceptance={"target_loq": 3})
    (analyte,) = study.analytes
    assert study.passed == analyte.confirmations[0].passed == passes
    assert ("The LOQ is 3, established by replicates" in statement(study, analyte)) == passes


def test_the_protocol_reaches_the_verdict_the_samples_and_the_paragraph(lab):
    lab.calibrate()
    lab.sample(1)
    study = lab.validate(limits={"estimator": "Signal to noise"}, acceptance={"target_loq": 1})
    (analyte,) = study.analytes
    assert analyte.limits.recommended.loq < 1 < analyte.limits["signal-to-noise"].loq
    assert analyte.criteria[0].value == analyte.limits["signal-to-noise"].loq and not study.passed
    assert analyte.samples[0].result == "detected, below LOQ"
    assert "The protocol names signal-to-noise" in statement(study, analyte)
