"""Every request passes here first. What is not listed as open is refused before its body is read."""

import re
from urllib.parse import urlencode

from fastapi import HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Receive, Scope, Send

from notifier.errors import NotifierError
from notifier.store import access
from notifier.store.access import Caller
from notifier.web.app_state import state_of
from notifier.web.problems import is_for_programs, respond
from notifier.web.rendering import COOKIE, asked_for

_OPEN = re.compile(
    r"/healthz|/login|/favicon\.ico|/static/[^/]+|/feeds/[^/]+/[^/]+\.(ics|atom)|/unsubscribe/[^/]+"
)
_STORE_NOTHING = ("/logout", "/check", "/api/v1/check")
"""A read-only token may post to these."""


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = (
            None if _OPEN.fullmatch(scope["path"]) else await run_in_threadpool(_refusal, Request(scope))
        )
        await (refusal or self._app)(scope, receive, send)


def _bearer_token(request: Request) -> str | None:
    """Another scheme is a proxy's business."""
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else None


def _refusal(request: Request) -> Response | None:
    try:
        caller = _caller(request)
    except HTTPException as limited:
        return _ask_for_token(request) if _is_browser(request) else respond(request, limited)
    except NotifierError as error:
        return respond(request, error)
    if caller is None:
        return _ask_for_token(request)
    request.state.caller = caller
    if not caller.may_write and request.method != "GET" and request.scope["path"] not in _STORE_NOTHING:
        return respond(request, HTTPException(403, "This token is read-only."))
    return None


def _caller(request: Request) -> Caller | None:
    """A Bearer token that is not ours may be a proxy's, so it does not stand in the cookie's way."""
    state, token, cookie = state_of(request), _bearer_token(request), request.cookies.get(COOKIE)
    by_token = by_cookie = None
    with state.context.database.read() as session:
        if token:
            by_token = access.by_stored_token(session, token)
        # Only the pages' forms carry a CSRF token, so in the API a cookie may read and no more.
        cookie_counts = request.method == "GET" or not is_for_programs(request)
        if cookie and cookie_counts and not by_token:
            by_cookie = access.by_cookie(session, cookie, state.configured_token, state.context.clock())
    if token and not by_token and not by_cookie:
        by_token = _by_configured_token(request, token)
    request.state.by_cookie = by_cookie is not None
    return by_token or by_cookie


def _by_configured_token(request: Request, token: str) -> Caller | None:
    """Only a token that a person chose can be guessed. A program that repeats a stale one counts once."""
    state = state_of(request)
    with state.header_guesses.turn:
        state.header_guesses.check(request)
        if (caller := access.by_configured_token(token, state.configured_token)) is None:
            state.header_guesses.note(request, hash(token))
    return caller


def _is_browser(request: Request) -> bool:
    return "text/html" in request.headers.get("accept", "") and not is_for_programs(request)


def _ask_for_token(request: Request) -> Response:
    if _is_browser(request):
        wanted = asked_for(request)
        back = f"?{urlencode({'next': wanted})}" if request.method == "GET" and wanted != "/" else ""
        return RedirectResponse(f"{state_of(request).prefix}/login{back}", 303)
    cause = "The token is missing, wrong or revoked. Send it as `Authorization: Bearer <token>`."
    return respond(request, HTTPException(401, cause, {"WWW-Authenticate": "Bearer"}))
