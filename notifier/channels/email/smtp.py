"""Hands mail to the operator's server."""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email.utils import parseaddr
from typing import Any

from notifier.channels.channel import Receipt
from notifier.channels.email import failures
from notifier.channels.email.login import SmtpLogin
from notifier.channels.errors import ServerError
from notifier.outbound.tls import tls_context
from notifier.settings import Settings

_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_PATIENCE = 10
"""Servers scan a mail before they confirm it. RFC 5321 gives that step far longer than the others."""


class _Connection(smtplib.SMTP):
    handed_over = False
    """The mail's last line has been sent, and the server may deliver it whatever we hear."""

    def send(self, s: Any) -> None:
        super().send(s)
        if isinstance(s, bytes) and s.endswith(b"\r\n.\r\n") and self.sock:
            self.handed_over = True
            self.sock.settimeout(self.timeout * _PATIENCE)


class _TlsConnection(_Connection, smtplib.SMTP_SSL):
    pass


class MailServer:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._login = SmtpLogin(settings)

    @property
    def sender(self) -> str:
        """The bare address."""
        smtp = self._settings.smtp
        if missing := [f"smtp.{name}" for name in ("host", "sender") if not getattr(smtp, name)]:
            raise ServerError(f"no mail can be sent until you set {' and '.join(missing)}", denied=True)
        return parseaddr(str(smtp.sender))[1]

    def send(self, recipient: str, mail: bytes) -> Receipt:
        with self.connected() as connection:
            try:
                connection.sendmail(self.sender, [recipient], mail)
            except smtplib.SMTPRecipientsRefused as error:
                raise failures.of_recipient(*error.recipients[recipient]) from None
            except smtplib.SMTPSenderRefused as error:
                raise failures.of_sender(error.smtp_code, error.smtp_error) from None
            except OSError as error:
                if connection.handed_over and isinstance(error.__context__, TimeoutError):
                    waited = connection.timeout * _PATIENCE
                    return Receipt(
                        None, doubt=f"the server took the mail, and did not confirm it in {waited:g} s"
                    )
                raise failures.of_mail(error, connection.handed_over) from None
        return Receipt(250)

    def probe(self, recipient: str) -> None:
        """Asks whether the server would take a mail, and sends none."""
        with self.connected() as connection:
            try:
                connection.ehlo_or_helo_if_needed()
                if (answer := connection.mail(self.sender))[0] >= 300:
                    raise failures.of_sender(*answer)
                if (answer := connection.rcpt(recipient))[0] >= 300:
                    raise failures.of_recipient(*answer)
            except OSError as error:
                raise ServerError(f"the mail server broke off: {failures.cause(error)}") from None

    @contextmanager
    def connected(self) -> Iterator[_Connection]:
        """Encrypted and logged in as the settings say."""
        smtp, mailbox = self._settings.smtp, self.sender
        host, port = str(smtp.host), smtp.port or _PORTS[smtp.security]
        connection = None
        try:
            try:
                connection = self._open(host, port)
                if smtp.security == "starttls":
                    connection.starttls(context=self._tls())
                self._login.log_in(connection, mailbox)
            except (OSError, UnicodeError) as error:
                raise failures.of_connection(f"{host}:{port}", error, smtp) from None
            yield connection
            with suppress(OSError):  # The mail is accepted. A failed goodbye must not make it repeat.
                if connection.sock:
                    connection.sock.settimeout(smtp.timeout_seconds)
                connection.quit()
        finally:
            if connection:
                connection.close()

    def _open(self, host: str, port: int) -> _Connection:
        seconds = self._settings.smtp.timeout_seconds
        if self._settings.smtp.security == "tls":
            return _TlsConnection(host, port, timeout=seconds, context=self._tls())
        return _Connection(host, port, timeout=seconds)

    def _tls(self) -> ssl.SSLContext:
        return tls_context(self._settings.ca_bundle)
