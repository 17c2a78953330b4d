"""The service on a clock of its own, with a webhook, chats and mail readers on loopback servers."""

import hashlib
from contextlib import ExitStack
from datetime import UTC, datetime, time

from notifier.delivery import digest, subscriptions
from notifier.delivery.filters import Filter
from notifier.delivery.sender import deliver_due
from notifier.ingest import ingest, withdraw
from notifier.ingest.corporate_actions import NoticeReading, ingest_notice
from notifier.ingest.postponements import propose_postponement
from notifier.ingest.product_list import take_list
from notifier.settings import Settings
from notifier.specs.origin import Origin
from notifier.specs.product_list.table import NAMED_ONLY_FIELDS
from notifier.startup import opened
from notifier.store import records
from notifier.store.models.corporate_actions import SiteNotice
from notifier.use_cases import record_export, reviews
from notifier.use_cases.check import check
from tests.ledger.daily import exchange, press
from tests.support.receivers import SlackReceiver, SmtpReceiver, WebhookReceiver, slack_text

_SITE = "https://specs.example.com"
"""Only a name for where papers come from. Nothing is fetched."""


class Office:
    def __init__(self, url):
        self.today = exchange.START
        self.webhook_events = []
        self._url, self._stack = url, ExitStack()
        self._readers, self._notices, self._postponement_reviews = {}, {}, {}

    def __enter__(self):
        self._hook, self._slack, self._mail = (
            self._stack.enter_context(server()) for server in (WebhookReceiver, SlackReceiver, SmtpReceiver)
        )
        settings = Settings(
            database_url=self._url,
            delivery={"allowed_networks": "127.0.0.0/8"},
            slack={"pause_seconds": 0},
            smtp=self._mail.settings,
        )
        clock = lambda: datetime.combine(self.today, time(9), UTC)  # noqa: E731
        self.context = self._stack.enter_context(opened(settings, clock))
        for number, wanted in enumerate((Filter(), Filter(fields=NAMED_ONLY_FIELDS))):
            subscriptions.add(self.context, "webhook", f"{self._hook.url}{number}", filter=wanted)
        return self

    def __exit__(self, *_):
        self._stack.close()

    def subscribe(self, reader, channel, **criteria):
        target = (
            f"{self._slack.url}{len(self._readers)}"
            if channel == "slack"
            else f"{len(self._readers)}@example.com"
        )
        subscriptions.add(self.context, channel, target, filter=Filter.of(**criteria))
        self._readers[target.removeprefix(self._slack.base_url)] = reader

    def receive(self, paper):
        """Gives the new events."""
        match paper:
            case exchange.ListFile():
                origin = Origin("productlist.csv", f"{_SITE}/productlist.csv")
                return take_list(self.context, press.product_list(paper), origin).events
            case exchange.Edition():
                return self._ingest(f"edition {paper.day}", press.edition(paper))
            case exchange.Amendment():
                replaces = paper.corrects and _sha256(_name(paper.corrects))
                document = press.amendment(paper.edits, paper.day)
                return self._ingest(_name(paper), document, circular=paper.circular, replaces=replaces)
            case exchange.Withdrawal():
                return withdraw(self.context, _sha256(_name(paper.amendment)))
            case exchange.Postponement():
                events = self._postpone(paper)
                self._postponement_reviews[paper] = [event.id for event in events if event.data.proposal]
                return events
            case exchange.Acceptance():
                return self._accept(self._postponement_reviews[paper.postponement])
            case exchange.Notice():
                return self._take_notice(paper)

    def deliver(self):
        """Sends all that is due, and lets each receiver read it."""
        deliver_due(self.context)
        digest.send_now(self.context)
        requests = sorted(_emptied(self._hook.requests), key=lambda request: request.path)
        by_id = {request.headers["webhook-id"]: request.json for request in requests}
        self.webhook_events += by_id.values()
        for request in _emptied(self._slack.requests):
            self._readers[request.path].read(slack_text(request.json), self.today)
        for mail in self._mail.mails:
            self._readers[mail["To"]].read(mail.get_body(["plain"]).get_content(), self.today)
        self._mail.raw.clear()

    def records(self, day):
        with self.context.database.read() as session:
            return records.records(session, day)

    def check(self, some_records, day):
        """The report on an export of these records."""
        return check(self.context, record_export.as_csv(some_records).encode(), "records.csv", day)

    def _ingest(self, name, document, **origin):
        return ingest(self.context, name.encode(), Origin(name, **origin), document).events

    def _postpone(self, paper):
        if not paper.is_in_words:
            document = press.amendment(paper.amendment.edits, paper.day)
            return self._ingest(paper.circular, document, circular=paper.circular)
        origin = Origin(f"Circular {paper.circular}", f"{_SITE}/{paper.circular}", paper.circular)
        return propose_postponement(
            self.context,
            origin,
            paper.amendment.circular,
            paper.day,
            cancelled=False,
            text="It is postponed.",
        )

    def _accept(self, review_ids):
        assert review_ids, "no review proposes the postponement"
        events = []
        for review_id in review_ids:
            if reviews.get_review(self.context, review_id).status == "open":
                events += reviews.resolve(self.context, review_id, {}, accept=True)
        return events

    def _take_notice(self, paper):
        notice = press.notice(paper)
        new_row = SiteNotice(
            key=paper.number,
            path=f"/{paper.number}",
            title=notice.title,
            listed=self.today,
            alert="always",
            due=False,
        )
        row = self._notices.setdefault(paper.number, new_row)
        reading = NoticeReading(notice, f"{_SITE}/{paper.number}", [], [])
        return ingest_notice(self.context, row, reading, f"version {len(row.versions)}", silent=False)


def _name(amendment):
    return f"{amendment.circular} corrected" if amendment.corrects else amendment.circular


def _sha256(name):
    return hashlib.sha256(name.encode()).hexdigest()


def _emptied(requests):
    taken = list(requests)
    requests.clear()
    return taken
