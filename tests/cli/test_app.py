"""The program as another system starts it."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import chromasn
from chromasn.cli import main


@pytest.fixture
def printed(monkeypatch, tmp_path):
    """The bytes that a command prints where standard output has a legacy code page."""

    def run(encoding, *arguments):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(buffer := io.BytesIO(), encoding))
        monkeypatch.setattr(sys, "argv", ["chromasn", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        assert not stop.value.code
        sys.stdout.flush()
        return buffer.getvalue()

    return run


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_the_help_is_readable_in_any_code_page(printed, encoding):
    text = printed(encoding, "limits", "--help").decode(encoding)
    assert "multiple of sigma" in text or "multiple of σ" in text
    assert "\\u" not in text


def test_data_are_in_utf_8_and_names_stay_distinct_on_the_screen(printed, fixtures, tmp_path):
    names = ["標準\u30001.csv", "試料\u30001.csv"]
    for name in names:
        shutil.copy(fixtures / "formats/plain.csv", tmp_path / name)
    table = printed("cp1252", "peaks", *names, "--csv", "--workers", "1").decode()
    assert all(name in table for name in names)
    screen = printed("cp1252", "peaks", *names, "--workers", "1")
    assert rb"\u6a19" in screen
    assert rb"\u8a66" in screen


@pytest.mark.parametrize(
    "words", ["convert ~/in.csv ~/out.csv", "plan --lod 5 --output=~/out", "plan --lod 5 -o~/out"]
)
def test_a_tilde_is_the_home_folder(command, words, fixtures, tmp_path, monkeypatch):
    (home := tmp_path / "home").mkdir()
    shutil.copy(fixtures / "formats/plain.csv", home / "in.csv")
    for variable in "HOME", "USERPROFILE":
        monkeypatch.setenv(variable, str(home))
    assert command(*words.split())[0] == 0
    assert (list(tmp_path.iterdir()), len(list(home.glob("out*")))) == ([home], 1)


INTERRUPT = """
import runpy, signal, sys

class Finder:
    def find_spec(self, name, *_):
        if name == "{module}":
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise {error}

sys.meta_path.insert(0, Finder())
runpy.run_module("chromasn", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("module", "error"), [("typer", "KeyboardInterrupt"), ("numpy", "ImportError")]
)
def test_ctrl_c_while_a_library_loads_ends_quietly(module, error, tmp_path):
    script = INTERRUPT.format(module=module, error=error)
    prelude = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    done = subprocess.run(
        [sys.executable, "-c", prelude + script, "convert", "a.csv", "b.csv"],
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(Path(chromasn.__file__).parent.parent)},
    )
    assert (done.returncode, done.stderr) == (130, b"")
