from dataclasses import replace

import numpy as np
import pytest

from chromasn.display import figure
from chromasn.report.chapters import (
    chart_ranges,
    chromatograms,
    compose,
    measurements,
    summary,
    wording,
)
from chromasn.report.chapters.record import Record
from chromasn.report.chapters.statement import statement
from chromasn.report.document import Charts, Curve, Heading, Signatures, Table
from chromasn.report.picture import Picture
from chromasn.study.judging.results import Criterion
from chromasn.trace import Trace
from tests.report.awkward import NAME, REASON, UNIT
from tests.study.lab import Lab


@pytest.fixture(scope="module")
def blocks(study):
    return compose(study, Record.of(study)).in_full().blocks


def titled(blocks, title):
    return next(block for block in blocks if getattr(block, "title", "").startswith(title))


def test_the_report_opens_with_limits_reason_verdict_and_the_note(study, blocks):
    (card, why, remarks), note = blocks[:3], titled(blocks, "For the validation note")
    best = study.analytes[0].limits.recommended
    assert (card.title, card.verdict) == (NAME, "FAIL")
    assert [fact.value for fact in card.facts] == [
        f"{figure(best.lod)} {UNIT}",
        f"{figure(best.loq)} {UNIT}",
        "1 of 2 met",
    ]
    assert figure(best.loq_interval[1]) in card.facts[1].detail
    assert why.text == best.reason
    assert remarks.remarks[0].label == "Failed"
    assert "must be at most 0.01" in remarks.remarks[0].text
    assert any(REASON in remark.text for remark in remarks.remarks)
    assert note.text == statement(study, study.analytes[0])


def test_the_note_says_what_was_used_and_how(study):
    (analyte,) = study.analytes
    text, best = statement(study, analyte), analyte.limits.recommended
    assert f"15 injections at 5 levels from 1 to 20 {UNIT} and 3 blanks" in text
    assert f"excluded run19.cdf ({REASON})" in text
    assert analyte.integration in text
    assert analyte.limits[best.lod_estimator].rule("LOD") in text
    assert f"The LOQ is {figure(best.loq)}" in text


def test_it_ends_with_the_record_and_empty_boxes_to_sign(study, blocks):
    assert dict(titled(blocks, "Inputs").rows) == {
        "sheet.csv": study.sheet_sha256,
        **{run.file: run.sha256 for run in study.runs},
    }
    assert "k_lod = 3.3" in titled(blocks, "The method as used").text
    assert f"numpy {np.__version__}" in titled(blocks, "Software").text
    assert isinstance(blocks[-1], Signatures)
    assert blocks[-1].headings == ["Prepared by", "Checked by", "Approved by"]


def test_what_is_computed_or_predicted_says_so(blocks):
    assert "computed, not injected" in titled(blocks, "Detection and area bias").title
    assert isinstance(titled(blocks, "Detection rate"), Picture)
    for title in "Measured and predicted", "Limits by every", "LOD / LOQ with another baseline":
        assert "preparation and injection error" in titled(blocks, title).note


def test_no_table_is_empty_or_ragged(blocks):
    for table in (block for block in blocks if isinstance(block, Table)):
        assert {len(row) for row in table.rows} == {len(table.headings)}, table.title


def test_the_drawn_h_and_height_give_the_signal_to_noise(study):
    drawn = [block for block in chromatograms.blocks(study) if isinstance(block, Charts)]
    assert len(drawn) == len(study.runs)
    for charts, injection in zip(drawn, study.analytes[0].injections, strict=True):
        _, peak, noise = charts.charts
        height = np.diff(next(mark for mark in peak.marks if mark.label == "H").signal)[0]
        for chart in peak, noise:
            band = next(mark for mark in chart.marks if mark.label == "h").signal
            assert 2 * height / (band[-1] - band[0]) == pytest.approx(injection.signal_to_noise)
    assert f"EXCLUDED: {REASON}" in drawn[18].note


def test_several_analytes_open_with_one_table(study):
    other = replace(study.analytes[0], name="Other", criteria=())
    first = next(summary.blocks([*study.analytes, other], ()))
    assert [(row[0], row[-2]) for row in first.rows] == [
        (NAME, "FAIL"),
        ("Other", "No criteria set"),
    ]


@pytest.mark.parametrize("amounts", [(0, 5), (5,)])
def test_the_least_designs_get_a_report_without_empty_sections(tmp_path, amounts):
    lab = Lab(tmp_path)
    for amount in amounts:
        lab.inject(amount)
    study = lab.validate(thorough=True)
    blocks = compose(study, Record.of(study)).in_full().blocks
    sections = [block.text for block in blocks if isinstance(block, Heading)]
    assert ("Proof on the baseline" in sections) == (0 in amounts)
    assert "Samples" not in sections
    assert "Acceptance" not in sections
    assert "1 injection at 5" in statement(study, study.analytes[0])


@pytest.mark.parametrize(
    ("key", "limit", "value", "shown"),
    [
        ("max_rsd", 10, 10.004, "10.004"),
        ("max_rsd", 10, 6.6612, "6.66"),
        ("least_r_squared", 0.99, 0.989999, "0.98999"),
        ("max_rsd", 10, None, "cannot be judged"),
    ],
)
def test_a_value_is_never_rounded_onto_its_limit(key, limit, value, shown):
    assert wording.judged(Criterion(key, "", "at most", limit, value, False, False, "")) == shown


def test_a_rate_is_never_rounded_to_all_or_none():
    shares = 0, 0.0002, 0.034, 0.5, 0.9999, 1
    assert list(map(wording.per_cent, shares)) == ["0", "<0.1", "3.4", "50", "99.9", "100"]


def test_a_ratio_to_the_internal_standard_can_be_checked(tmp_path):
    lab = Lab(tmp_path)
    lab.calibrate(lab.peak(9, 300), repeats=1)
    analytes = [{"name": "A", "retention_time": 6}, {"name": "IS", "retention_time": 9}]
    study = lab.validate(analytes=analytes, study={"internal_standard": "IS"})
    table = titled(measurements.blocks(study, study.analytes[0]), "Injections")
    row = dict(zip(table.headings, table.rows[-1], strict=True))
    assert float(row["Area ratio"]) == pytest.approx(400 / 300, rel=0.02)
    ratio = float(row["Area"]) / float(row["Int. standard"])
    assert float(row["Area ratio"]) == pytest.approx(ratio, rel=0.002)


def test_a_chart_of_volumes_is_not_labelled_in_minutes():
    trace = Trace(np.arange(100), np.arange(100), "mAU", metadata={"x_unit": "mL"})
    assert chart_ranges.chart("Run", [Curve(trace, "black")], [], (0, 99)).time_unit == "mL"
