"""The server's side of the page, by bare calls."""

import os
import subprocess
import sys
from threading import Event

import pytest

import chromasn
from chromasn.app import workspace
from chromasn.formats import RawFile
from tests.app.user import Client
from tests.study.lab import Lab

DRAWN = {"kind": "manual_peaks", "entry": {"start": 5.9, "end": 6.02}, "label": "Draw"}
DRAWN |= {"run": 4, "file": "run5.cdf", "all": False, "time": 6, "reason": "A shoulder"}


@pytest.fixture
def lab(tmp_path, client):
    lab = Lab(tmp_path / "study")
    lab.calibrate()
    client.call("open", path=str(lab.sheet().parent))
    assert client.settled()["study"]
    return lab


def area_of(client):
    return client.call("injection", analyte=0, run=4)["look"]["area"]


def test_the_previewed_area_is_the_one_that_is_saved(lab, client):
    previewed = client.call("preview", **DRAWN)["outcome"]
    assert not (lab.folder / "method.toml").exists()
    client.change("correct", **DRAWN)
    area = area_of(client)
    assert float(previewed.removeprefix("Area ")) == pytest.approx(area, rel=1e-3)
    # A Gaussian from 3.3 SD before its top to 0.67 SD after it, less the triangle under its line.
    assert area == pytest.approx(200 * 60 * (0.03 * 2.5066 * 0.747 - 0.12 * 0.80 / 2), rel=0.2)


def test_an_edit_needs_a_reason(lab, client):
    body = DRAWN | {"reason": " ", "revision": client.settled()["revision"]}
    assert client.answer("change", change="correct", **body)[0] == 400
    assert not (lab.folder / "method.toml").exists()


def test_an_acceptance_lapses_with_its_area(lab, client):
    shown = client.call("injection", analyte=0, run=4)
    client.change("accept", **shown["look"], file=shown["file"], accept=True)
    assert client.call("injection", analyte=0, run=4)["accepted"]
    client.change("correct", **DRAWN)
    assert not client.call("injection", analyte=0, run=4)["accepted"]


def test_a_change_to_an_older_version_overwrites_nothing(lab, client):
    revision = client.settled()["revision"]
    (method := lab.folder / "method.toml").write_text("# mine\n")
    assert client.answer("change", change="correct", revision=revision, **DRAWN)[0] == 409
    assert method.read_text() == "# mine\n"


def test_a_damaged_method_is_named_and_left_alone(lab, client):
    (method := lab.folder / "method.toml").write_text("[acceptance]\nmax_rds = 3\n")
    status = client.settled()
    assert "max_rds" in status["error"]
    change = {"change": "setting", "label": "", "section": "noise", "values": {"widths": "10"}}
    assert client.answer("change", revision=status["revision"], **change)[0] == 400
    assert "max_rds" in method.read_text()


def test_a_raw_file_that_is_exported_again_is_read_again(lab, client):
    before = area_of(client)
    (lab.folder / "run5.cdf").write_bytes((lab.folder / "run6.cdf").read_bytes())
    client.settled()
    assert area_of(client) == pytest.approx(2 * before, rel=0.05)


def test_each_file_is_read_once(lab, client, monkeypatch):
    read, usual = [], RawFile._read
    monkeypatch.setattr(RawFile, "_read", lambda *given: read.append(given[1]) or usual(*given))
    client.call("open", path=str(lab.folder))
    assert client.settled()["study"]
    assert client.change("setting", label="", section="study", values={"channel": "1"})["study"]
    assert sum(str(path).endswith(".cdf") for path in read) == len(lab.rows)


def test_a_file_that_changes_under_its_old_date_is_not_taken_from_memory(lab, client):
    before, state = area_of(client), (path := lab.folder / "run5.cdf").stat()
    path.write_bytes((lab.folder / "run6.cdf").read_bytes())
    os.utime(path, ns=(state.st_atime_ns, state.st_mtime_ns))
    client.change("setting", label="", section="acceptance", values={"max_rsd": "10"})
    assert area_of(client) == pytest.approx(2 * before, rel=0.05)


def test_long_work_shows_its_progress_and_can_be_cancelled(lab, client, monkeypatch):
    def endless(*_, progress, **__):
        while True:
            progress("Integrating", 3, 12)
            Event().wait(0.01)

    with monkeypatch.context() as patch:
        patch.setattr(workspace, "validate", endless)
        client.call("write_report")
        while client.call("status")["progress"] != ["Integrating", 3, 12]:
            pass
        client.call("cancel")
        status = client.settled()
        assert status["report"] is None and "was stopped" in status["unwritten"]
    assert not (lab.folder / "report").exists()


def test_an_earlier_report_opens_its_study_and_is_not_changed(lab, client, tmp_path):
    study = lab.validate(analytes=[{"name": "Caffeine", "retention_time": 6}])
    report = chromasn.write_report(study, tmp_path / "signed", pdf=False).parent
    before = {path: path.read_bytes() for path in report.iterdir()}
    client.call("open", path=str(report))
    status = client.settled()
    assert status["study"]["analytes"] == ["Caffeine"]
    assert status["earlier"]["same_sheet"] and status["earlier"]["same_method"]
    assert not client.change("correct", **DRAWN)["earlier"]["same_method"]
    assert "Caffeine" in (lab.folder / "method.toml").read_text()
    assert {path: path.read_bytes() for path in report.iterdir()} == before


def test_a_killed_server_has_lost_no_edit(lab):
    command = [sys.executable, "-m", "chromasn", "app", lab.folder, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            own = Client(server.stdout.readline().strip())
            own.call("change", change="correct", revision=own.settled()["revision"], **DRAWN)
        finally:
            server.kill()
    (analyte,) = chromasn.validate(lab.sheet(), lab.folder / "method.toml").analytes
    assert analyte.injections[4].edit_reasons == ("A shoulder",)
