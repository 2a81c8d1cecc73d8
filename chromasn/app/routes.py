"""Which address gives what. Every call is JSON in and JSON out."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path, PurePath
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from chromasn.app import changes, uploads
from chromasn.app.screens import chromatograms, files, form, results, review, sheet, status
from chromasn.app.session import Json, Session, browse
from chromasn.app.workspace import Workspace
from chromasn.errors import InputError
from chromasn.formats.size_limits import within
from chromasn.report.strict_json import plain
from chromasn.study.revising.saved_files import Conflict

STATIC = Path(__file__).with_name("static")
# Not from `mimetypes`: the registry of Windows often calls a script plain text.
TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
TYPES |= {".pdf": "application/pdf", ".svg": "image/svg+xml"}
MOST_BYTES = 20_000_000  # of a call: a paste of some 500,000 cells
# The report is one file with its own script. It runs apart from the page, and can call nothing.
REPORT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data:"
)

OF_SESSION: dict[str, Callable[[Session, Json], Any]] = {
    "status": status.status,
    "browse": lambda _, body: browse(body["path"]),
    "open": lambda session, body: session.open(Path(body["path"])),
    "open_demo": lambda session, _: session.open_demo(),
    "open_new": lambda session, _: session.open_new(),
    "close": lambda session, _: session.close(),
}
OF_WORKSPACE: dict[str, Callable[[Workspace, Json], Any]] = {
    "files": files.listing,
    "peaks": files.peaks,
    "curves": chromatograms.curves,
    "sheet": sheet.grid,
    "results": results.of_analyte,
    "form": form.settings,
    "queue": review.queue,
    "injection": review.injection,
    "preview": review.preview,
    "change": changes.change,
    "may_upload": lambda workspace, body: uploads.destination(workspace.folder, **body),
    "write_report": lambda workspace, _: workspace.start_report(),
    "cancel": lambda workspace, _: workspace.worker.cancel(),
    "resume": lambda workspace, _: workspace.refresh(anyway=True) and None,
}


def answer(session: Session, name: str, body: Json) -> Response:
    if name in OF_SESSION:
        return _json(OF_SESSION[name](session, body))
    return _json(OF_WORKSPACE[name](session.workspace, body))


def application(session: Session, key: str) -> Starlette:
    async def call(request: Request) -> Response:
        if (name := request.path_params["name"]) not in OF_SESSION | OF_WORKSPACE:
            raise HTTPException(404)
        body = bytearray()
        async for chunk in request.stream():
            body += chunk
            within(len(body), MOST_BYTES, "bytes")
        try:
            given = dict(json.loads(body))
        except (ValueError, TypeError, RecursionError):
            raise HTTPException(400) from None
        return await run_in_threadpool(answer, session, name, given)

    async def upload(request: Request) -> Response:
        name, size = request.query_params.get("name", ""), request.headers.get("content-length", 0)
        target = uploads.destination(session.workspace.folder, name, int(size))
        await uploads.receive(target, request.stream())
        return _json(None)

    def page(request: Request) -> Response:
        return _file(STATIC, request.path_params.get("name", "index.html"))

    def report(request: Request) -> Response:
        if not (written := session.workspace.report):
            raise HTTPException(404)
        response = _file(written.folder, name := request.path_params["name"])
        if name.endswith(".html"):
            response.headers["Content-Security-Policy"] = REPORT_POLICY
        return response

    def refusal(_: Request, error: Exception) -> Response:
        message = status.explained(error, session.opened)
        return _json({"error": message}, 409 if isinstance(error, Conflict) else 400)

    routes = [
        Route(f"/{key}/", page),
        Route(f"/{key}/static/{{name}}", page),
        Route(f"/{key}/report/{{name}}", report),
        Route(f"/{key}/call/{{name}}", call, methods=["POST"]),
        Route(f"/{key}/upload", upload, methods=["PUT"]),
    ]
    expected = InputError, OSError, MemoryError, ClientDisconnect
    return Starlette(routes=routes, exception_handlers=dict.fromkeys(expected, refusal))


def _file(folder: Path, name: str) -> Response:
    path = next((path for path in folder.iterdir() if path.name == name and path.is_file()), None)
    if path is None:
        raise HTTPException(404)
    kind = TYPES.get(path.suffix)
    return FileResponse(path, media_type=kind, filename=None if kind else name)


def _json(content: Any, code: int = 200) -> Response:
    def known(value: Any) -> Any:
        return str(value) if isinstance(value, PurePath) else plain(value)

    try:
        text = json.dumps(content, default=known, allow_nan=False)
    except ValueError:  # only now the slower way, which makes None of NaN
        text = json.dumps(plain(content))
    return Response(text, code, media_type="application/json")
