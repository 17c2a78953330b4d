"""A small HTTP server on loopback, for the demo's site and receivers."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass(frozen=True)
class Request:
    path: str
    query: dict[str, str]
    headers: dict[str, str]
    """With their names in lower case."""
    body: bytes


@dataclass(frozen=True)
class Reply:
    status: int = 200
    body: bytes | Iterable[bytes] = b""
    """Given in parts, it is sent part by part and ends with the connection."""
    headers: Mapping[str, str] = field(default_factory=dict)


@contextmanager
def serving(answer: Callable[[Request], Reply]) -> Iterator[str]:
    """The server's address, on a free port."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            with suppress(ConnectionError):
                _send(self, answer(_request(self)))

        do_POST = do_GET

        def log_message(self, *_: object, **__: object) -> None:
            """The demo tells its own story."""

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def _request(handler: BaseHTTPRequestHandler) -> Request:
    target = urlsplit(handler.path)
    headers = {name.lower(): value for name, value in handler.headers.items()}
    body = handler.rfile.read(int(headers.get("content-length", 0)))
    return Request(target.path, dict(parse_qsl(target.query)), headers, body)


def _send(handler: BaseHTTPRequestHandler, reply: Reply) -> None:
    handler.send_response(reply.status)
    length = {"Content-Length": str(len(reply.body))} if isinstance(reply.body, bytes) else {}
    for name, value in {**length, **reply.headers}.items():
        handler.send_header(name, value)
    handler.end_headers()
    parts = [reply.body] if isinstance(reply.body, bytes) else reply.body
    for part in parts:
        handler.wfile.write(part)
