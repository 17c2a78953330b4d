"""Sends digests and notices as mail."""

from datetime import datetime
from email.message import EmailMessage
from email.utils import format_datetime

from notifier.channels.channel import Progress, Receipt, Recipient, Sender
from notifier.channels.content import ServiceMessage
from notifier.channels.digest import Digest
from notifier.channels.email import render
from notifier.channels.email.smtp import MailServer
from notifier.channels.posting import Poster
from notifier.settings import Settings


class MailSender(Sender[Digest]):
    def __init__(self, settings: Settings, poster: Poster) -> None:
        super().__init__(settings, poster)
        self._server = MailServer(settings)

    def send(self, to: Recipient, content: Digest, progress: Progress | None = None) -> Receipt:
        return self._send(to, render.compose(content), content.id, self.poster.clock())

    def send_notice(self, to: Recipient, notice: ServiceMessage) -> None:
        self._send(to, render.notice(notice), notice.id, notice.at)

    def probe(self, target: str) -> None:
        self._server.probe(target)

    def probe_server(self) -> None:
        with self._server.connected():
            pass

    def preview(self, content: Digest) -> str:
        return render.render_html(content)

    def _send(self, to: Recipient, mail: EmailMessage, mail_id: str, at: datetime) -> Receipt:
        """A repeat has the same `mail_id`, by which mail programs can tell."""
        mail["Message-ID"] = f"<{mail_id}@{self._server.sender.rpartition('@')[2]}>"
        mail["From"] = self.settings.smtp.sender
        mail["To"] = to.target
        mail["Date"] = format_datetime(at)
        mail["Auto-Submitted"] = "auto-generated"
        return self._server.send(to.target, mail.as_bytes())


SENDER = MailSender
