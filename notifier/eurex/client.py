"""Requests to the site: one at a time, with a pause between them, and retried."""

import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from dataclasses import dataclass
from datetime import datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Self
from urllib.parse import urljoin, urlsplit

from notifier import __version__
from notifier.eurex.errors import (
    Busy,
    Missing,
    Oversized,
    Refused,
    SiteError,
    Stopped,
    Unfollowed,
    Unreachable,
)
from notifier.outbound import HttpClient, HttpError, Response, TooLarge
from notifier.outbound.retry_after import retry_after
from notifier.settings.eurex import EurexSettings

ROBOT_NAME = "eurex-spec-notifier"
_ATTEMPTS = 3
_REDIRECTS = 5
_PASSING = (408, 425, 429, 500, 502, 503, 504)
_LONGEST_WAIT = 20
"""A longer Retry-After is not waited for, but raised as `Busy`."""
_STOP_LATENCY = 0.1


@dataclass(frozen=True)
class Limits:
    seconds: float
    max_bytes: int


@dataclass(frozen=True)
class Validators:
    """What lets the server answer "not modified"."""

    etag: str | None = None
    last_modified: str | None = None

    def headers(self) -> dict[str, str]:
        named = {"If-None-Match": self.etag, "If-Modified-Since": self.last_modified}
        return {name: value for name, value in named.items() if value}

    def is_older_than(self, other: "Validators") -> bool:
        ours, theirs = _moment(self.last_modified), _moment(other.last_modified)
        return ours is not None and theirs is not None and ours.timestamp() < theirs.timestamp()


@dataclass(frozen=True)
class Fetched:
    body: bytes
    validators: Validators
    content_type: str


def origin_of(url: str) -> str:
    """Scheme and host of an address, without a login."""
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2].lower()}"


class PoliteClient:
    def __init__(self, settings: EurexSettings, ca_bundle: Path | None, stop: threading.Event) -> None:
        purpose = "; ".join(filter(None, ("watches the Contract Specifications", settings.contact)))
        self._http = HttpClient(user_agent=f"{ROBOT_NAME}/{__version__} ({purpose})", ca_bundle=ca_bundle)
        self._stop = stop
        self._last_answer: float | None = None
        self._throttled: set[str] = set()
        self.delay = settings.delay_seconds

    def get(
        self,
        url: str,
        limits: Limits,
        known: Validators,
        permit: Callable[[str], None],
        follows: Callable[[str], bool],
    ) -> Fetched | None:
        """What is at the address, or None if it has not changed since `known`.

        `permit` sees each address first, a redirect's too, and may raise. `follows` says where a
        redirect may lead.
        """
        for _ in range(_REDIRECTS + 1):
            permit(url)
            response = self._retried(url, limits, known.headers())
            if response.status not in (301, 302, 303, 307, 308):
                return _fetched(response, conditional=bool(known.headers()))
            url = _redirected(url, response.headers.get("Location", ""), follows)
        raise Unfollowed("it redirects in a loop")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def _retried(self, url: str, limits: Limits, headers: Mapping[str, str]) -> Response:
        if origin_of(url) in self._throttled:
            raise Unreachable("the site has asked for fewer requests (HTTP 429)")
        pause = self.delay
        for attempt in range(1, _ATTEMPTS + 1):
            started = self._pause(pause)
            pause = self.delay * 2**attempt
            try:
                response = self._send(url, limits, headers)
            except TooLarge:
                raise Oversized(f"it is over the limit of {limits.max_bytes / 1e6:g} MB") from None
            except HttpError as error:
                # What has used up a whole deadline would hold up the poll as long again.
                if attempt == _ATTEMPTS or time.monotonic() - started >= limits.seconds:
                    raise Unreachable(str(error)) from None
                continue
            asked = retry_after(response.headers) or 0
            if response.status >= 400 and asked > _LONGEST_WAIT:
                raise Busy(response.status, asked)
            if response.status not in _PASSING:
                break
            pause = max(pause, asked)
        if response.status == 429:
            self._throttled.add(origin_of(url))
        return response

    def _pause(self, seconds: float) -> float:
        """Waits until `seconds` after the last answer, and gives the monotonic time."""
        left = 0 if self._last_answer is None else self._last_answer + seconds - time.monotonic()
        if self._stop.wait(max(left, 0)):
            raise Stopped
        return time.monotonic()

    def _send(self, url: str, limits: Limits, headers: Mapping[str, str]) -> Response:
        """The answer to one request, made on a thread of its own so that a shutdown need not wait."""
        answer: Future[Response] = Future()

        def request() -> None:
            try:
                answer.set_result(
                    self._http.request(
                        "GET", url, headers=headers, seconds=limits.seconds, max_bytes=limits.max_bytes
                    )
                )
            except Exception as error:
                answer.set_exception(error)

        threading.Thread(target=request, name="eurex-request", daemon=True).start()
        while not wait([answer], _STOP_LATENCY).done:
            if self._stop.is_set():
                raise Stopped
        self._last_answer = time.monotonic()
        return answer.result()


def _redirected(url: str, location: str, follows: Callable[[str], bool]) -> str:
    try:
        target = urljoin(url, location)
    except ValueError:
        raise Unfollowed("it redirects to a malformed address") from None
    if not follows(target):
        cause = "which is not eurex.base_url. Files may also come from eurex.attachment_hosts"
        raise Unfollowed(f"it redirects to {origin_of(target)}, {cause}")
    return target


def _fetched(response: Response, conditional: bool) -> Fetched | None:
    if response.status == 304 and conditional:
        return None
    if response.status == 200:
        return Fetched(response.body, _validators(response.headers), response.headers.get("Content-Type", ""))
    cause = f"the site answered HTTP {response.status}"
    if response.status in (404, 410):
        raise Missing(cause)
    if response.status == 429:
        raise Unreachable(cause)
    if response.status >= 500 or response.status in _PASSING:
        raise SiteError(cause)
    raise Refused(cause)


def _validators(headers: Mapping[str, str]) -> Validators:
    """Those of an answer.

    Last-Modified counts in whole seconds. It is dropped if it names the second of the answer, in which
    it would hide a further change.
    """
    modified, sent = _moment(headers.get("Last-Modified")), _moment(headers.get("Date"))
    settled = modified is not None and (sent is None or modified.timestamp() < sent.timestamp())
    return Validators(headers.get("ETag"), headers["Last-Modified"] if settled else None)


def _moment(header: str | None) -> datetime | None:
    try:
        return parsedate_to_datetime(header) if header else None
    except ValueError:
        return None
