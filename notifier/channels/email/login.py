"""Logs in at the mail server, with a password or by XOAUTH2."""

import base64
import json
import smtplib
import threading
import time
from typing import Any
from urllib.parse import urlencode

from notifier.channels.content import one_line
from notifier.channels.errors import ServerError
from notifier.outbound import HttpClient, HttpError, Response
from notifier.settings import Settings

_COMMAND_LENGTH = 510
_ANSWER_BYTES = 256 * 1024
_TOKEN_SECONDS = 240
"""Tokens last about an hour. One is kept only for a round of digests."""


class SmtpLogin:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._token, self._token_until = "", 0.0
        self._lock = threading.Lock()

    def log_in(self, connection: smtplib.SMTP, sender: str) -> None:
        smtp = self._settings.smtp
        password = smtp.password.get_secret_value() if smtp.password else ""
        if smtp.oauth_token_url:
            proof = f"user={smtp.username or sender}\x01auth=Bearer {self._access_token()}\x01\x01"
            _authenticate(connection, "XOAUTH2", proof)
        elif smtp.username and (smtp.username + password).isascii():
            connection.login(smtp.username, password)
        elif smtp.username and "PLAIN" in _mechanisms(connection):  # smtplib can only send ASCII.
            _authenticate(connection, "PLAIN", f"\0{smtp.username}\0{password}")
        elif smtp.username:
            _authenticate(connection, "LOGIN", smtp.username, password)

    def _access_token(self) -> str:
        with self._lock:
            if time.monotonic() >= self._token_until:
                self._token = _token_in(self._ask_for_token(), self._secret)
                self._token_until = time.monotonic() + _TOKEN_SECONDS
            return self._token

    @property
    def _secret(self) -> str:
        secret = self._settings.smtp.oauth_client_secret
        return secret.get_secret_value() if secret else ""

    def _ask_for_token(self) -> Response:
        smtp = self._settings.smtp
        form = {"client_id": smtp.oauth_client_id, "client_secret": self._secret, "scope": smtp.oauth_scope}
        try:
            with HttpClient(ca_bundle=self._settings.ca_bundle) as http:
                return http.request(
                    "POST",
                    str(smtp.oauth_token_url),
                    headers={"Content-Type": "application/x-www-form-urlencoded"},
                    body=urlencode({"grant_type": "client_credentials", **form}).encode(),
                    seconds=smtp.timeout_seconds,
                    max_bytes=_ANSWER_BYTES,
                )
        except HttpError as error:
            raise ServerError(f"no token for the mail server: {error}; check smtp.oauth_token_url") from None


def _token_in(response: Response, secret: str) -> str:
    answer: Any
    try:
        answer = json.loads(response.body)
    except (ValueError, RecursionError):
        answer = None
    answer = answer if isinstance(answer, dict) else {}
    if response.status == 200 and isinstance(token := answer.get("access_token"), str) and token:
        return token
    said = " ".join(str(answer[key]) for key in ("error", "error_description") if key in answer)
    said = one_line(f"HTTP {response.status} {said.replace(secret, '…')}")[:200]
    raise ServerError(
        f"no token for the mail server: {said}; check the settings smtp.oauth_…",
        status=response.status,
        denied=response.status in (400, 401, 403),
    )


def _mechanisms(connection: smtplib.SMTP) -> list[str]:
    connection.ehlo_or_helo_if_needed()
    return connection.esmtp_features.get("auth", "").upper().split()


def _authenticate(connection: smtplib.SMTP, mechanism: str, *answers: str) -> None:
    """By RFC 4954, in UTF-8. An answer too long for a command waits for the server's prompt."""
    if mechanism not in _mechanisms(connection):
        raise smtplib.SMTPNotSupportedError(f"the server offers no login by {mechanism}")
    encoded = [base64.b64encode(answer.encode()).decode() for answer in answers]
    command = f"AUTH {mechanism}"
    if len(encoded) == 1 and len(command) + len(encoded[0]) < _COMMAND_LENGTH:
        command += f" {encoded.pop()}"
    code, words = connection.docmd(command)
    for answer in (*encoded, ""):  # A refused token gets one more prompt, which wants an empty line.
        if code == 334:
            code, words = connection.docmd(answer)
    if code != 235:
        raise smtplib.SMTPAuthenticationError(code, words)
