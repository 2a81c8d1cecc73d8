"""Only the user who started the server gets in."""

from __future__ import annotations

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

REFUSAL = "Open the address that chromasn printed when it started, with the key at its end."
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """The key is the first part of every path. A cookie would go to every port of this computer.

    The Host is checked against sites that point their own name at 127.0.0.1.
    """

    def __init__(self, app: ASGIApp, host: str, key: str) -> None:
        self.app, self.host, self.key = app, host, key

    def admits(self, scope: Scope) -> bool:
        headers, key = Headers(scope=scope), [*scope["path"].split("/"), ""][1]
        return (
            secrets.compare_digest(key.encode(errors="replace"), self.key.encode())
            and headers.getlist("host") == [self.host]
            and headers.getlist("origin") in ([], [f"http://{self.host}"])
            and "upgrade" not in headers  # the page uses no socket
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        if scope["type"] == "http":
            answer = self.app if self.admits(scope) else PlainTextResponse(REFUSAL, 403)
            await answer(scope, receive, send_guarded)
