from pathlib import Path

import pytest

from chromasn import InputError
from chromasn.formats.output import check_target, csv_text, whole_folder, write_file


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


@pytest.mark.parametrize("locked", [False, True])
def test_a_folder_keeps_other_files_and_all_its_own_if_one_is_locked(locked, tmp_path, monkeypatch):
    def rename(path, target):
        if locked and path == tmp_path / "b":
            raise PermissionError(13, "In use")
        return path.replace(target)

    for name in ("a", "b", "notes"):
        (tmp_path / name).write_text("old")
    monkeypatch.setattr(Path, "rename", rename)
    try:
        with whole_folder(tmp_path, overwrite=True) as draft:
            for name in "ab":
                (draft / name).write_text("new")
    except InputError:
        assert locked
    state = "old" if locked else "new"
    assert contents(tmp_path) == {"a": state, "b": state, "notes": "old"}


def test_no_text_in_a_csv_is_a_formula_and_no_number_is_nan():
    text = csv_text(["=A1", "b"], [["x;@y", -1.5], ["-2", float("nan")], [None, "+ESI"]])
    assert text == "'=A1,b\nx;'@y,-1.5\n-2,\n,'+ESI\n"
