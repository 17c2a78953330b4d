"""Serves the application on a thread of its own."""

import errno
import ipaddress
import logging
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import quote

import uvicorn

from notifier.context import Context
from notifier.errors import NotifierError
from notifier.specs.releases import is_held_back
from notifier.store import access, events, legacy, terms
from notifier.store.database import DatabaseError
from notifier.web.addresses import local_url
from notifier.web.app import create_app

log = logging.getLogger(__name__)

_GRACE_SECONDS = 5
_SHORT_TOKEN = 16


class WebServer:
    """`wake` tells the dispatcher that deliveries were queued."""

    def __init__(self, context: Context, *, wake: Callable[[], None] = lambda: None) -> None:
        self._context = context
        self._settings = context.settings.web
        self._port = self._settings.port
        self._thread: threading.Thread | None = None
        self.first_token: str | None = None
        """The token that this start has made, if it was the first."""
        config = uvicorn.Config(
            create_app(context, wake),
            log_config=None,
            access_log=False,  # Feed and unsubscribe links are secrets.
            server_header=False,
            lifespan="off",
            ws="none",
            timeout_graceful_shutdown=_GRACE_SECONDS,
        )
        self._server = uvicorn.Server(config)

    @property
    def url(self) -> str:
        return local_url(self._settings.host, self._port)

    def start(self) -> None:
        """On return the port accepts connections."""
        listener = _listen(self._settings.host, self._settings.port)
        self._port = listener.getsockname()[1]
        try:
            self._complete_index()
            log.info("Pages and API are at %s", self.url)
            self._provide_token(exposed=not ipaddress.ip_address(listener.getsockname()[0]).is_loopback)
            self._name_held_back_tokens()
        except BaseException:
            listener.close()
            raise
        self._thread = threading.Thread(target=self._server.run, args=([listener],), name="web", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """Requests in hand get a few seconds to finish."""
        self._server.should_exit = True
        if self._thread:
            self._thread.join(_GRACE_SECONDS + 1)

    def _complete_index(self) -> None:
        """Once, after an upgrade. Otherwise the first search would wait for it."""
        database = self._context.database
        with database.read() as session:
            behind = events.last_seq(session) - terms.last_indexed(session)
        if behind:
            log.info("Indexing %d events for the search", behind)
            with suppress(DatabaseError):  # The pages can still be read, and say that it is unhealthy.
                legacy.complete_index(database)

    def _provide_token(self, exposed: bool) -> None:
        if configured := self._settings.token:
            if exposed and len(configured) < _SHORT_TOKEN:
                log.warning("web.token is short enough to be guessed, and other machines can connect.")
            self._note_configured_token()
            return
        with self._context.database.write() as session:
            self.first_token = access.create_first(session, self._context.clock())
        if self.first_token:
            # Not logged: logs are collected and kept.
            print(
                f"Log in with this token. It is shown only once:\n\n    {self.first_token}\n", file=sys.stderr
            )
        else:
            log.info("If you have no token to log in with, `notifier tokens add NAME` makes one.")

    def _note_configured_token(self) -> None:
        """Once, so that a later upgrade knows which release the token's programs were written for."""
        database = self._context.database
        with database.read() as session:
            if access.is_configured_noted(session):
                return
        with suppress(DatabaseError), database.write() as session:  # The pages can still be read.
            access.note_configured(session)

    def _name_held_back_tokens(self) -> None:
        with self._context.database.read() as session:
            tokens = [(token.id, token.release) for token in access.live(session, access.TOKENS)]
            if self._settings.token:
                tokens.append((access.CONFIGURED_ID, access.release_of(session, None)))
        if held_back := [token_id for token_id, release in tokens if is_held_back(release)]:
            log.info(
                "These tokens get the events of an earlier version: %s. See `notifier tokens list`.",
                ", ".join(held_back),
            )


def serve_forever(context: Context, *, wake: Callable[[], None] = lambda: None) -> None:
    """Until Ctrl-C. At a desktop's terminal it also opens the browser, logged in."""
    server = WebServer(context, wake=wake)
    server.start()
    try:
        # A browser does not send the part after "#". The log-in page takes the token from there.
        link = server.url + (f"/login#token={quote(server.first_token)}" if server.first_token else "/")
        print(f"Open {link}\nPress Ctrl-C to stop.", file=sys.stderr)
        if sys.stdout.isatty() and _has_desktop():
            webbrowser.open(link)
        with suppress(KeyboardInterrupt):
            threading.Event().wait()
    finally:
        server.stop()


def _has_desktop() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform != "linux" or any(name in os.environ for name in ("DISPLAY", "WAYLAND_DISPLAY"))


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, dualstack_ipv6=host == "::")
    except (OSError, ValueError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise NotifierError(
                f"Port {port} on {host} is taken. Stop what uses it, or set NOTIFIER_WEB__PORT to another."
            ) from None
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise NotifierError(
            f"Cannot listen on {host}:{port}: {cause}. Check web.host and web.port."
        ) from None
    # Connections inherit this. Without it, each answer on a kept connection waits 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
