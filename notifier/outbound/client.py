"""The HTTP client."""

import socket
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from http.client import HTTPException
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

import requests
import urllib3
from requests.utils import get_environ_proxies, select_proxy

from notifier import __version__
from notifier.outbound.errors import HttpError, TooLarge, explain
from notifier.outbound.guard import Guard, Network, Resolver, system_resolver
from notifier.outbound.transport import Adapter, Terms, terms

USER_AGENT = f"eurex-spec-notifier/{__version__}"
_CHUNK = 64 * 1024
_FAILURES = (OSError, HTTPException, urllib3.exceptions.HTTPError)


@dataclass(frozen=True)
class Response:
    status: int
    headers: Mapping[str, str]
    """Found in any letter case."""
    body: bytes


class HttpClient:
    """Safe to share between threads. Connections are kept alive; cookies and .netrc are never sent."""

    def __init__(
        self,
        *,
        user_agent: str = USER_AGENT,
        ca_bundle: Path | None = None,
        allowed_networks: Sequence[Network] | None = None,
        resolver: Resolver = system_resolver,
    ) -> None:
        """With `allowed_networks` None there is no address guard; when empty, only public hosts pass."""
        self._headers = {"User-Agent": user_agent, "Accept": "*/*", "Accept-Encoding": "gzip, deflate"}
        self._guard = Guard(allowed_networks, resolver)
        self._adapter = Adapter(ca_bundle)
        # Searching the environment takes as long as a whole request on a local network.
        self._proxy_for = lru_cache(maxsize=1024)(_proxy_for)

    def request(
        self,
        method: str,
        url: str,
        *,
        headers: Mapping[str, str] | None = None,
        body: bytes | None = None,
        seconds: float,
        max_bytes: int,
        partial: bool = False,
    ) -> Response:
        """Any status is returned, a redirect's too. With `partial`, a long or broken body is cut short."""
        prepared = self._prepare(method, url, headers or {}, body)
        parts = urlsplit(str(prepared.url))
        host = parts.netloc.rpartition("@")[2]
        proxy = self._proxy_for(f"{parts.scheme}://{host}")
        # A proxy is the operator's own choice, wherever it is. The target behind it is checked apart.
        guard = Guard(None, self._guard.resolver) if proxy else self._guard
        token = terms.set(Terms(guard, time.monotonic() + seconds))
        try:
            if proxy:
                self._check_behind_proxy(str(parts.hostname), parts.scheme == "https")
            proxies = {parts.scheme: proxy} if proxy else {}
            with self._adapter.send(prepared, stream=True, timeout=seconds, proxies=proxies) as answer:
                return Response(answer.status_code, answer.headers, _read(answer, host, max_bytes, partial))
        except _FAILURES as error:
            raise explain(error, host, seconds) from None
        finally:
            terms.reset(token)

    def close(self) -> None:
        self._adapter.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _prepare(
        self, method: str, url: str, headers: Mapping[str, str], body: bytes | None
    ) -> requests.PreparedRequest:
        prepared = requests.PreparedRequest()
        try:
            prepared.prepare(method, url, {**self._headers, **headers}, data=body)
        except requests.exceptions.InvalidHeader:
            raise HttpError("a header holds characters that HTTP does not allow") from None
        except ValueError:
            raise HttpError("the URL is malformed") from None
        if not str(prepared.url).startswith(("http://", "https://")):
            raise HttpError("the URL does not start with https:// or http://")
        return prepared

    def _check_behind_proxy(self, host: str, tls: bool) -> None:
        if self._guard.allowed_networks is None:
            return
        try:
            self._guard.addresses(host, tls=tls, seconds=terms.get().remaining())
        except socket.gaierror:
            if not tls:  # Behind many proxies, outside names do not resolve. Only https may go on unchecked.
                raise


def _proxy_for(origin: str) -> str | None:
    proxy: str | None = select_proxy(origin, get_environ_proxies(origin))
    return proxy


def _read(answer: requests.Response, host: str, max_bytes: int, partial: bool) -> bytes:
    body = bytearray()
    try:
        for chunk in answer.iter_content(_CHUNK):
            body += chunk
            if len(body) > max_bytes:
                raise TooLarge(f"{host}: the response is over the limit of {max_bytes:,} bytes")
    except (TooLarge, *_FAILURES):
        if not partial:
            raise
    return bytes(body[:max_bytes])
