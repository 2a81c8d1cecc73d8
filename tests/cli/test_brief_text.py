from dataclasses import replace

import pytest

from chromasn.cli.samples_text import samples_text
from chromasn.cli.study_text import study_text
from tests.report.several import TIMES, five_analytes


@pytest.fixture(scope="module")
def five(tmp_path_factory):
    return five_analytes(tmp_path_factory.mktemp("five"))


def test_five_analytes_fit_one_screen_and_nothing_is_said_twice(five, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    lines = study_text(five).splitlines()
    assert len(lines) <= 40  # of a study with much to be said
    assert len(said := [line for line in lines if line]) == len(set(said))
    text = " ".join(" ".join(lines).split())
    for words in "Read 'file'", "Failed: Caffeine", "[1] check:", "Air in the syringe", "Edited:":
        assert words in text
    assert [line.split()[0] for line in lines if line.endswith(("PASS", "FAIL"))][-5:] == [*TIMES]


def test_the_details_have_every_finding(five):
    text = " ".join(study_text(five, details=True).split())
    assert all(x.message in text for one in five.analytes for x in one.limits.findings)


@pytest.mark.parametrize("width", [30, 60, 200])
def test_no_sample_is_lost_in_a_narrow_terminal(five, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    twins = [replace(one, samples=one.samples * 4) for one in five.analytes]  # the same names
    text = samples_text(twins)
    assert text.count("not detected") == 4 * 5
    assert text.count("mg/L") in (0, 4 * 5)
    assert max(map(len, text.splitlines())) < max(width, 36)


def test_check_standards_are_one_range_unless_they_are_in_doubt(five):
    aspirin = five.analytes[2]
    sound, doubted = (replace(one, nominal=8) for one in aspirin.samples)
    checks = [replace(sound, recovery=97), replace(sound, recovery=104.5)]
    checks.append(replace(doubted, recovery=50))
    text = samples_text([replace(aspirin, name=name, samples=checks) for name in "AB"])
    assert (text.count("97.0 to 104.5 %"), text.count("(50.0 %) [1]")) == (2, 2)
