"""The set-up in run.py, with pip replaced by one that lacks some wheels."""

import pytest

import run


@pytest.fixture
def pip(tmp_path, monkeypatch):
    def set_up(extras, lacking):
        def call(command, **_):
            if "pip" not in command:
                return 0
            assert {"--prefer-binary", "--only-binary=:all:"} & set(command)
            wanted = command[-1]
            if lacking and (wanted.startswith(lacking) or wanted.startswith(".[")):
                return 1
            installed.append(wanted.split(">")[0])
            return 0

        installed = []
        monkeypatch.setattr(run, "VENV", tmp_path)
        monkeypatch.setattr(run.subprocess, "call", call)
        run.set_up(extras)
        return installed

    return set_up


def test_where_all_wheels_exist_one_step_does(pip):
    assert pip("pdf,cluster", lacking=None) == [".[pdf,cluster]"]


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
