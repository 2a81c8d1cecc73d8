"""What a signer must see, whatever else is left to the page."""

from dataclasses import replace

import numpy as np
import pytest

from chromasn.display import figure
from chromasn.report.chapters import compose, flagged
from chromasn.report.chapters.record import Record
from chromasn.report.chapters.sample_results import all_samples
from chromasn.report.document import Charts, Heading, Remarks, Table
from tests.report.several import TIMES


@pytest.fixture(scope="module")
def contents(five):
    return compose(five, Record.of(five))


def titled(blocks, title):
    return [block for block in blocks if getattr(block, "title", "").startswith(title)]


def records(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def test_the_summary_has_every_analyte_and_sample_once(contents):
    blocks = contents.to_sign().blocks
    (summary,) = titled(blocks, "Reported limits")
    assert summary is blocks[0]
    assert [row[0] for row in summary.rows] == list(TIMES)
    rows = records(blocks[blocks.index(Heading("Samples")) + 1])
    results = {(row["Sample"], row["Analyte"]): row["Result"] for row in rows}
    assert list(results) == [(batch, name) for batch in ("Batch 17", "Batch 18") for name in TIMES]
    assert float(results["Batch 17", "Naproxen"].split()[0]) == pytest.approx(3, rel=0.05)
    assert "check: interference" in results["Batch 18", "Aspirin"]


def test_every_warning_and_failure_is_signed_with_its_own_figures(five, contents):
    blocks = contents.to_sign().blocks
    said = " ".join(x.text for block in blocks if isinstance(block, Remarks) for x in block.remarks)
    every = [x for one in five.analytes for x in (*one.findings, *one.limits.findings)]
    assert (warnings := [one for one in every if one.severity == "warning"])
    assert all(one.evidence in said and one.advice in said for one in warnings)
    assert "Caffeine: r² is" in said
    assert "the verdict is PASS" in said  # which the edit changed
    assert titled(blocks, "Outcome")[0].text.startswith("FAIL: Caffeine.")


def test_each_analyte_is_shown_at_its_limits_with_the_height_and_the_noise(contents):
    grids = titled(contents.to_sign().blocks, "At the limits")
    assert len(grids) == len(TIMES)
    for grid in grids:
        blank, lowest, noise = grid.charts
        assert blank.caption.startswith("Blank") and lowest.caption.startswith("1 mg/L")
        marks = {mark.label: mark.signal for mark in (*lowest.marks, *noise.marks)}
        assert np.diff(marks["H"])[0] == pytest.approx(20, abs=3)
        assert 4 < marks["h"][-1] - marks["h"][0] < 8  # of white noise with an SD of 1


def test_an_edit_stands_beside_the_automatic_result_with_its_reason(five):
    blocks = list(flagged.blocks(five))
    cut, removed = records(titled(blocks, "Edited by the analyst")[0])
    edited = five.analytes[1].injections[4]
    assert (cut["File"], cut["Reason"]) == ("run5.cdf", "Valve switch")
    assert cut["Area, edited"] == figure(edited.area, 4)
    assert float(cut["Area, automatic"]) == pytest.approx(10 * 90.24, rel=0.02)
    assert (removed["Change (%)"], removed["Reason"]) == ("-100.0", "NO REASON GIVEN")
    changes = {(x[0], x[1]): x[2:] for x in titled(blocks, "What the edits change")[0].rows}
    assert list(changes["Caffeine", "Verdict"]) == ["PASS", "FAIL"]
    assert float(changes["Ibuprofen", "Batch 17"][0].split()[0]) == pytest.approx(3, rel=0.05)
    charts = [x for block in blocks if isinstance(block, Charts) for x in block.charts]
    assert charts[1].caption.startswith("Automatic") and charts[2].caption.startswith("Edited")
    assert (charts[1].times, charts[1].signals) == (charts[2].times, charts[2].signals)
    assert charts[0].caption == "run19.cdf"  # the excluded one
    assert charts[-1].caption.startswith("Aspirin in run21.cdf\ninterference")


def test_a_flag_on_every_injection_is_named_once_and_drawn_for_the_samples(five):
    first = five.analytes[0]
    marked = tuple(replace(one, flags=("clipped",)) for one in first.injections)
    blocks = list(flagged.blocks(replace(five, analytes=(replace(first, injections=marked),))))
    assert ("clipped", "every injection") in [
        (x[0], x[-1]) for x in titled(blocks, "Flags")[0].rows
    ]
    assert len(titled(blocks, "Flagged")[0].charts) == 1 + len(first.samples)


def test_the_appendix_adds_all_that_the_page_has(contents):
    short, long, page = contents.to_sign(), contents.to_sign(appendix=True), contents.in_full()
    assert not titled(short.blocks, "Limits by every")
    assert long.blocks[: len(short.blocks)] == short.blocks
    contained = {id(block) for block in long.blocks}
    assert all(id(block) in contained or isinstance(block, Heading) for block in page.blocks)
    for table in (block for block in page.blocks if isinstance(block, Table)):
        assert {len(row) for row in table.rows} == {len(table.headings)}, table.title


def test_results_that_are_alike_for_many_analytes_make_one_row(five):
    absent = five.analytes[0]  # in the second sample
    many = [*(replace(absent, name=f"No. {n}") for n in range(7)), five.analytes[2]]
    rows = [x for x in records(all_samples(many)) if x["Sample"] == "Batch 18"]
    assert [row["Analyte"] for row in rows] == ["Aspirin", "the other 7"]
    assert rows[1]["Result"] == "not detected"
