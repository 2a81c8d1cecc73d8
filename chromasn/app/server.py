"""A server for one user, on this computer's own address."""

from __future__ import annotations

import secrets
import socket
import sys

import uvicorn

from chromasn.app.guard import Guard
from chromasn.app.routes import application
from chromasn.app.session import Session

ADDRESS = "127.0.0.1"
SWITCH = 0.001  # seconds between threads, so that the page is answered during long work


class Server:
    """It listens from the start, so its `url` can be opened before `run` is called."""

    def __init__(self, session: Session) -> None:
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        if sys.platform == "win32":  # or another program could take the port over
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        self.socket.bind((ADDRESS, 0))
        self.socket.listen()
        host, key = f"{ADDRESS}:{self.socket.getsockname()[1]}", secrets.token_urlsafe(24)
        self.url = f"http://{host}/{key}/"
        config = uvicorn.Config(
            Guard(application(session, key), host, key),
            ws="none",
            lifespan="off",
            proxy_headers=False,
            log_config=None,
            log_level="error",
            access_log=False,
            timeout_graceful_shutdown=2,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self) -> None:
        usual = sys.getswitchinterval()
        sys.setswitchinterval(SWITCH)
        try:
            self._uvicorn.run([self.socket])
        finally:
            sys.setswitchinterval(usual)

    def stop(self) -> None:
        self._uvicorn.should_exit = True
