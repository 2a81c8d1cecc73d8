from threading import Thread

import pytest

from chromasn.app.server import Server
from chromasn.app.session import Session
from tests.app.user import Client, User


@pytest.fixture
def session(tmp_path):
    session = Session(home=tmp_path / "home")
    yield session
    session.close()


@pytest.fixture
def server(session):
    server = Server(session)
    (thread := Thread(target=server.run)).start()
    yield server
    server.stop()
    thread.join()


@pytest.fixture
def client(server):
    return Client(server.url)


@pytest.fixture
def new_tab(browser, server):
    """A fault in a tab's script, or a request to anything but the server, fails the test."""
    users = []

    def open_tab(step=""):
        users.append(User(browser, server.url, step))
        return users[-1]

    yield open_tab
    for user in users:
        user.page.context.close()
    assert [fault for user in users for fault in user.faults] == []
