"""Posts one card for each amendment."""

from notifier.channels.channel import Progress, Receipt, Recipient, Sender
from notifier.channels.content import Bulletin, ServiceMessage
from notifier.channels.teams import render

_HEADERS = {"Content-Type": "application/json"}


class TeamsSender(Sender[Bulletin]):
    @property
    def pause_seconds(self) -> float:
        """Teams takes four messages a second."""
        return 0.3

    def send(self, to: Recipient, content: Bulletin, progress: Progress | None = None) -> Receipt:
        card = render.bulletin(content, content.rest_is(self.settings.web.public_url))
        return Receipt(
            self.poster.deliver(to.target, _HEADERS, card.body).status, lines_shown=card.lines_shown
        )

    def send_notice(self, to: Recipient, notice: ServiceMessage) -> None:
        self.poster.deliver(to.target, _HEADERS, render.notice(notice))


SENDER = TeamsSender
