from urllib.parse import urlencode

import pytest

from chromasn.formats import size_limits


@pytest.fixture
def folder(session):
    session.open_new()
    return session.workspace.folder


@pytest.fixture
def upload(client, folder):
    def put(name, content=b"1,2\n"):
        return client.request("PUT", f"{client.root}upload?{urlencode({'name': name})}", content)[0]

    return put


def files_under(folder):
    return [path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()]


@pytest.mark.parametrize("name", ["run 1 (µ).csv", "run.D/DAD1A.ch"])
def test_a_file_arrives_whole(upload, folder, name):
    assert upload(name) == 200
    assert files_under(folder) == [name]
    assert (folder / name).read_bytes() == b"1,2\n"


@pytest.mark.parametrize(
    "name",
    ["../a.csv", "d/../../a.csv", "..\\a.csv", "C:a.csv", "", ".hidden", "NUL.txt", "a" * 300],
)
def test_a_file_stays_inside_the_folder(upload, tmp_path, name):
    assert upload(name) == 400
    assert files_under(tmp_path) == []


def test_neither_a_whole_path_nor_a_link_leads_out(upload, folder, tmp_path):
    assert upload((tmp_path / "a.csv").as_posix()) == 400
    try:
        (folder / "link").symlink_to(tmp_path, target_is_directory=True)
    except OSError:
        pytest.skip("this account may not make links")
    assert upload("link/a.csv") == 400
    assert not (tmp_path / "a.csv").exists()


def test_a_raw_file_is_never_replaced(upload, folder):
    assert [upload("a.csv", text) for text in (b"one", b"one", b"two")] == [200, 200, 400]
    assert files_under(folder) == ["a.csv"]
    assert (folder / "a.csv").read_bytes() == b"one"


def test_a_file_beyond_the_limit_leaves_nothing(upload, client, folder, monkeypatch):
    monkeypatch.setattr(size_limits, "MOST_BYTES", 100)
    assert client.answer("may_upload", name="a.csv", size=101)[0] == 400
    assert upload("a.csv", b"x" * 101) == 400
    assert upload("a.csv", iter([b"x" * 101])) == 400  # in chunks, which state no size
    assert files_under(folder) == []
