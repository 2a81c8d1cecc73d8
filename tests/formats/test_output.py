import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest

from chromasn import InputError
from chromasn.formats import swapping
from chromasn.formats.output import check_folder, check_target, csv_text, whole_folder, write_file

OLD = {"a": "old", "b": "old", "pdf": "old", "notes": "mine"}
NEW = {"a": "new", "b": "new", "notes": "mine"}


def visible(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.is_file()}


def contents(folder):
    return {path.name: path.read_text() for path in folder.rglob("*")}


def test_earlier_output_is_replaced_only_on_request_and_an_input_never(tmp_path):
    write_file(path := tmp_path / "a.csv", "old")
    with pytest.raises(InputError, match="--overwrite"):
        write_file(path, "new")
    with pytest.raises(InputError, match="never changed"):
        check_target(path, overwrite=True, inputs=[tmp_path / "." / "a.csv"])
    write_file(path, "new", overwrite=True)
    assert contents(tmp_path) == {"a.csv": "new"}


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def fill_up(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    write_file(tmp_path / "a.csv", "old")
    monkeypatch.setattr(Path, "write_bytes", fill_up)
    with pytest.raises(InputError, match="No space left"):
        write_file(tmp_path / "a.csv", "new", overwrite=True)
    assert contents(tmp_path) == {"a.csv": "old"}


def test_a_folder_appears_whole_or_not_at_all(tmp_path):
    with pytest.raises(KeyboardInterrupt), whole_folder(tmp_path / "report") as draft:
        (draft / "a").write_text("new")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {}


def replace_contents(folder):
    with whole_folder(folder, overwrite=True, stale=["pdf"]) as draft:
        for name in "ab":
            (draft / name).write_text("new")


@pytest.fixture(params=["at once", "in two steps", "file by file"])
def folder(request, tmp_path, monkeypatch):
    """An earlier report, swapped as on Linux and macOS, as on Windows, or from inside it."""
    monkeypatch.setattr("time.sleep", lambda _: None)
    (folder := tmp_path / "report").mkdir()
    for name, text in OLD.items():
        (folder / name).write_text(text)
    if request.param == "in two steps":
        monkeypatch.setattr(swapping, "sys", SimpleNamespace(platform="win32"))
    if request.param == "file by file":
        monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def before_moves(monkeypatch):
    """Call a function before each rename, with its source and its target."""

    def watch(function, names=("rename", "replace")):
        for name in names:
            original = getattr(Path, name)

            def watched(path, *to, real=original, **options):
                function(path, *to)
                return real(path, *to, **options)

            monkeypatch.setattr(Path, name, watched)

    return watch


def refuse(source, target):
    raise PermissionError(13, "In use", str(source), None, str(target))


def test_a_folder_keeps_the_users_files_and_loses_the_stale(folder):
    replace_contents(folder)
    assert contents(folder) == NEW
    assert list(folder.parent.iterdir()) == [folder]


def test_a_locked_file_is_named_and_both_reports_stay_whole(folder, before_moves):
    before_moves(lambda source, target: source.name == "b" and refuse(source, target))
    with pytest.raises(InputError, match=r"kept in \S+report-new") as caught:
        replace_contents(folder)
    assert caught.value.file == str(folder / "b")
    assert contents(folder) == OLD
    assert contents(folder.with_name("report-new")) == {"a": "new", "b": "new"}
    with pytest.raises(InputError, match="In use"):
        check_folder(folder, "ab", overwrite=True)


@pytest.mark.parametrize("step", range(10))
def test_a_rename_that_fails_once_is_tried_again(folder, before_moves, step):
    steps = count()
    before_moves(lambda source, target: next(steps) == step and refuse(source, target))
    replace_contents(folder)
    assert contents(folder) == NEW


@pytest.mark.parametrize("step", range(10))
def test_ctrl_c_leaves_one_report_whole(folder, before_moves, step):
    steps = count()

    def interrupt(*_):
        if next(steps) == step:
            raise KeyboardInterrupt

    before_moves(interrupt)
    with suppress(KeyboardInterrupt):
        replace_contents(folder)
    assert contents(folder) in (OLD, NEW)


def test_a_kill_at_any_step_mixes_nothing_and_loses_nothing(
    folder, before_moves, tmp_path_factory, monkeypatch
):
    def photograph(*_):
        states.append(shutil.copytree(folder.parent, killed / str(len(states))))

    killed = tmp_path_factory.mktemp("killed")
    states, from_inside = [], Path.cwd() == folder
    before_moves(photograph, ("rename", "replace", "unlink"))
    replace_contents(folder)
    monkeypatch.undo()
    assert len(states) > 5
    for disk in states:
        report = next(path for path in (disk / "report", disk / "report-old") if path.exists())
        if from_inside:
            assert not {"old", "new"} <= set(visible(report).values())
            check_folder(report, "ab", overwrite=True)
        assert visible(report) in (OLD, NEW)


def test_a_new_folder_that_cannot_take_its_name_is_kept(tmp_path, before_moves, monkeypatch):
    monkeypatch.setattr("time.sleep", lambda _: None)
    before_moves(refuse)
    with pytest.raises(InputError, match="report-new"):
        replace_contents(tmp_path / "report")
    assert contents(tmp_path / "report-new") == {"a": "new", "b": "new"}


def test_a_drive_that_numbers_no_file_still_tells_output_from_input(tmp_path, monkeypatch):
    def stat(path, real=Path.stat, **options):
        found = real(path, **options)
        return os.stat_result((found[0], 0, *found[2:7], 0, 0, 0))

    for name in "ab":
        (tmp_path / name).write_text("alike")
    monkeypatch.setattr(Path, "stat", stat)
    check_target(tmp_path / "a", overwrite=True, inputs=[tmp_path / "b"])
    with pytest.raises(InputError, match="never changed"):
        check_target(tmp_path / "a", overwrite=True, inputs=[tmp_path / "a"])


@pytest.mark.parametrize("output", [".", "new/report"])
def test_a_read_only_folder_is_found_before_the_work(command, output, monkeypatch):
    monkeypatch.setattr(Path, "touch", lambda path: refuse(path, path))
    status, _, told = command("validate", "not yet read.csv", "-o", output)
    assert (status, "cannot be written" in told) == (2, True)


def test_no_text_in_a_csv_is_a_formula_and_no_number_is_nan():
    text = csv_text(["=A1", "b"], [["x;@y", -1.5], ["-2", float("nan")], [None, "+ESI"]])
    assert text == "'=A1,b\nx;'@y,-1.5\n-2,\n,'+ESI\n"
