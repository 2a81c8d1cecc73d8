import shutil

import pytest

import chromasn
from tests.report.awkward import awkward_study
from tests.report.several import five_analytes


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    return awkward_study(tmp_path_factory.mktemp("study") / "data")


@pytest.fixture(scope="session")
def report(study):
    """The study's report, in a folder beside its data."""
    return chromasn.write_report(study, study.sheet.parent.with_name("report"), pdf=False).parent


@pytest.fixture(scope="session")
def five(tmp_path_factory):
    return five_analytes(tmp_path_factory.mktemp("five"))


@pytest.fixture
def moved(report, tmp_path):
    """A copy of the report and its data, to be changed."""
    return shutil.copytree(report.parent, tmp_path / "archive") / "report"
