import re
from urllib.parse import urlsplit

import pytest

from chromasn.app.routes import OF_SESSION, OF_WORKSPACE, STATIC
from chromasn.app.server import Server

PATHS = ["", "static/main.js", "report/report.html", "upload?name=a.txt"]
PATHS += [f"call/{name}" for name in OF_SESSION | OF_WORKSPACE]


def test_it_listens_on_this_computer_alone_with_a_new_key_each_time(server, session):
    other = Server(session)
    other.socket.close()
    address, port = server.socket.getsockname()
    assert address == "127.0.0.1"
    assert re.fullmatch(rf"http://127\.0\.0\.1:{port}/[\w-]{{32}}/", server.url)
    assert urlsplit(other.url).path != urlsplit(server.url).path


def test_its_user_gets_the_page(client):
    code, content, headers = client.request("GET", client.root, Origin=f"http://{client.host}")
    assert code == 200
    assert b"<title>chromasn" in content
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "Access-Control-Allow-Origin" not in headers


@pytest.mark.parametrize("method", ["GET", "POST", "PUT", "OPTIONS"])
def test_nothing_is_answered_without_the_key(client, session, method):
    for root in "/", "/wrong/", f"{client.root[:-2]}/", "/%C3%A9/", f"/x{client.root}":
        for path in PATHS:
            code, content, _ = client.request(method, root + path)
            assert code == 403, root + path
            assert client.root.encode() not in content
    assert session.opened is None


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
        {"Connection": "Upgrade", "Upgrade": "websocket"},
    ],
)
def test_the_key_does_not_help_another_site(client, session, headers):
    assert client.request("POST", f"{client.root}call/open_new", "{}", **headers)[0] == 403
    assert client.request("GET", client.root, **headers)[0] == 403
    assert session.opened is None


@pytest.mark.parametrize("name", ["../guard.py", "..%2Fguard.py", "..%5Cguard.py", "missing.js"])
def test_only_the_page_s_own_files_are_served(client, name):
    assert client.request("GET", f"{client.root}static/{name}")[0] == 404


@pytest.mark.parametrize("body", ["", "[1]", "{", "3"])
def test_a_garbled_call_is_refused(client, body):
    assert client.request("POST", f"{client.root}call/status", body)[0] == 400


def test_no_script_makes_markup_of_text():
    for script in STATIC.glob("*.js"):
        assert not re.search(r"(inner|outer|Adjacent)HTML|eval\(", script.read_text("utf-8"))
