"""Hands mail to the operator's server."""

import smtplib
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from email import policy
from email.message import EmailMessage
from email.utils import format_datetime, parseaddr

from notifier.channels.content import Notice, one_line
from notifier.channels.errors import SendError
from notifier.outbound.tls import tls_context
from notifier.settings import Settings

_PORTS = {"starttls": 587, "tls": 465, "none": 25}


class _Policy(policy.EmailPolicy):
    def fold_binary(self, name: str, value: str) -> bytes:
        """Python would fold a long List-Unsubscribe into encoded words, which no mail program follows."""
        longest = 998 if name == "List-Unsubscribe" else self.max_line_length
        return policy.SMTP.clone(max_line_length=longest).fold_binary(name, value)


POLICY = _Policy(linesep="\r\n", cte_type="7bit")


class ServerError(SendError):
    """The trouble is with the mail server or its settings, and so the same for every recipient."""


def require_settings(settings: Settings) -> None:
    if missing := [f"smtp.{name}" for name in ("host", "sender") if not getattr(settings.smtp, name)]:
        raise ServerError(f"no mail can be sent until you set {' and '.join(missing)}")


def send(settings: Settings, recipient: str, mail: EmailMessage, mail_id: str, now: datetime) -> None:
    """A repeat has the same `mail_id`, by which mail programs can tell."""
    require_settings(settings)
    sender = parseaddr(str(settings.smtp.sender))[1]
    mail["From"] = settings.smtp.sender
    mail["To"] = recipient
    mail["Date"] = format_datetime(now)
    mail["Message-ID"] = f"<{mail_id}@{sender.rpartition('@')[2]}>"
    mail["Auto-Submitted"] = "auto-generated"
    with connected(settings) as server:
        try:
            server.sendmail(sender, [recipient], mail.as_bytes())
        except smtplib.SMTPRecipientsRefused as error:
            code, words = error.recipients[recipient]
            raise SendError(f"the recipient was refused: {_answer(code, words)}", status=code) from None
        except smtplib.SMTPSenderRefused as error:
            raise ServerError(f"smtp.sender was refused: {_cause(error)}", status=error.smtp_code) from None
        except OSError as error:
            status = getattr(error, "smtp_code", None)
            raise SendError(f"the mail was not accepted: {_cause(error)}", status=status) from None


def probe_recipient(settings: Settings, recipient: str) -> None:
    """Asks whether the server would take a mail, and sends none."""
    with connected(settings) as server:
        try:
            server.ehlo_or_helo_if_needed()
            answers = {"smtp.sender": server.mail(parseaddr(str(settings.smtp.sender))[1])}
            answers["the recipient"] = server.rcpt(recipient)
        except OSError as error:
            raise ServerError(f"the mail server broke off: {_cause(error)}") from None
    for who, (code, words) in answers.items():
        if code >= 300:
            raise SendError(f"{who} was refused: {_answer(code, words)}", status=code)


def notice_mail(notice: Notice) -> EmailMessage:
    mail = EmailMessage(POLICY)
    mail["Subject"] = header_text(notice.title)
    mail.set_content(notice.text)
    return mail


def header_text(text: str) -> str:
    return one_line(text).replace("=?", "= ?")


@contextmanager
def connected(settings: Settings) -> Iterator[smtplib.SMTP]:
    """Encrypted and logged in as the settings say."""
    require_settings(settings)
    smtp = settings.smtp
    host, port = str(smtp.host), smtp.port or _PORTS[smtp.security]
    server = None
    try:
        try:
            server = _open(settings, host, port)
            if smtp.security == "starttls":
                server.starttls(context=tls_context(settings.ca_bundle))
            if smtp.username:
                server.login(smtp.username, smtp.password.get_secret_value() if smtp.password else "")
        except (OSError, UnicodeError) as error:
            raise ServerError(f"mail server {host}:{port}: {_cause(error)}; {_advice(error)}") from None
        yield server
        with suppress(OSError):  # The mail is accepted. A failed goodbye must not make it repeat.
            server.quit()
    finally:
        if server:
            server.close()


def _open(settings: Settings, host: str, port: int) -> smtplib.SMTP:
    seconds = settings.smtp.timeout_seconds
    if settings.smtp.security == "tls":
        return smtplib.SMTP_SSL(host, port, timeout=seconds, context=tls_context(settings.ca_bundle))
    return smtplib.SMTP(host, port, timeout=seconds)


def _answer(code: int, words: bytes | str) -> str:
    return one_line(f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}")[:200]


def _cause(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        return _answer(error.smtp_code, error.smtp_error)
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"the certificate is not trusted ({error.verify_message})"
    if isinstance(error, socket.gaierror):
        return "the host name was not found"
    if isinstance(error, UnicodeError):
        return "a setting has characters that SMTP cannot carry"
    return one_line(getattr(error, "strerror", None) or str(error)).rstrip(".")


def _advice(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPAuthenticationError | UnicodeError):
        return "check smtp.username and smtp.password"
    if isinstance(error, ssl.SSLCertVerificationError):
        return "check smtp.host, or name your CA in ca_bundle"
    return "check smtp.host, smtp.port and smtp.security"
