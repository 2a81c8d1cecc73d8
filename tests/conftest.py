import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import settings

import chromasn
from tests.study.lab import Lab

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def fixtures():
    return ROOT / "fixtures"


@pytest.fixture(scope="session")
def shared():
    """Other people's instrument files and reference results, kept beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "real").is_dir():
        pytest.skip("the outside data in ../shared is not here")
    return folder


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run `chromasn` in an empty folder, for its exit status, output and messages."""
    from chromasn.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["chromasn", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path)


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Saves text or bytes under a name that says nothing of the format."""
    path = tmp_path_factory.mktemp("formats") / "export"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def refusal(saved):
    """The message with which some content is refused."""

    def refuse(content, read=chromasn.read_all):
        with pytest.raises(chromasn.InputError) as caught:
            read(saved(content))
        assert caught.value.file.endswith("export")
        assert caught.value.remedy
        return str(caught.value)

    return refuse


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    path = shutil.which("chromium") or shutil.which("google-chrome")
    with api.sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path)
        except api.Error:
            if path:
                raise
            pytest.skip("there is no Chromium here to open the page in")
        yield chromium
        chromium.close()
