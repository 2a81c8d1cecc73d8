"""The set-up in run.py, with pip replaced by one that lacks some wheels."""

from contextlib import nullcontext

import pytest

import run


@pytest.fixture
def pip(tmp_path, monkeypatch):
    def set_up(extras, lacking):
        def call(command, **_):
            if "pip" not in command:
                return 0
            assert {"--prefer-binary", "--only-binary=:all:"} & set(command)
            wanted = [one for one in command[len(run.INSTALL) :] if not one.startswith("-")]
            if lacking and any(one.startswith(lacking) for one in wanted):
                return 1
            installed.append(" ".join(one.split(">")[0] for one in wanted))
            return 0

        def compiling():
            installed.append("compiling")
            return nullcontext()

        installed = []
        monkeypatch.setattr(run, "VENV", tmp_path)
        monkeypatch.setattr(run.subprocess, "call", call)
        monkeypatch.setattr(run, "compiling", compiling)
        run.set_up(extras)
        return installed

    return set_up


def test_the_kernels_are_compiled_while_the_extras_are_installed(pip):
    assert pip("pdf,cluster", lacking=None) == [".", "compiling", "typst dask[distributed]"]


@pytest.mark.parametrize("extras", ["pdf,cluster", "test"])
def test_a_missing_extra_is_told_and_the_rest_installed(pip, extras, capsys):
    installed = pip(extras, lacking="typst")
    assert installed[0] == "."
    assert "dask[distributed]" in installed
    assert ("pytest" in installed) == ("starlette" in installed) == (extras == "test")
    assert "without typst" in capsys.readouterr().err


def test_the_program_itself_must_install(pip, tmp_path):
    with pytest.raises(SystemExit, match="set-up failed"):
        pip("pdf", lacking=".")
    assert not list(tmp_path.glob("installed-*"))
