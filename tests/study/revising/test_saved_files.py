import pytest

from chromasn.study.revising.saved_files import BACKUPS, Change, Conflict, History


@pytest.fixture
def sheet(tmp_path):
    (path := tmp_path / "sheet.csv").write_bytes(b"mine")
    return path


def backups(sheet):
    return sorted(path.read_bytes() for path in (sheet.parent / BACKUPS).iterdir())


def test_each_version_of_the_user_s_own_is_backed_up_once(sheet):
    history = History()
    history.save(Change("", sheet, b"mine", b"one"))
    history.save(Change("", sheet, b"one", b"two"))
    sheet.write_bytes(b"mine again")
    history.save(Change("", sheet, b"mine again", b"three"))
    assert backups(sheet) == [b"mine", b"mine again"]


def test_undo_and_redo_give_the_same_bytes(sheet):
    history, method = History(), sheet.with_name("method.toml")
    history.save(Change("", sheet, b"mine", b"one"))
    history.save(Change("", method, None, b"new"))
    history.undo()
    assert (sheet.read_bytes(), method.exists()) == (b"one", False)
    history.undo()
    assert sheet.read_bytes() == b"mine"
    history.redo()
    history.redo()
    assert (sheet.read_bytes(), method.read_bytes()) == (b"one", b"new")


def test_not_even_undo_overwrites_another_s_change(sheet):
    history = History()
    history.save(Change("", sheet, b"mine", b"one"))
    sheet.write_bytes(b"theirs")
    for attempt in history.undo, lambda: history.save(Change("", sheet, b"one", b"two")):
        with pytest.raises(Conflict):
            attempt()
    assert sheet.read_bytes() == b"theirs"
