"""Keeps a small database of the current format, with a row in every table."""

import json
import tempfile
from pathlib import Path

from notifier.delivery import subscriptions
from notifier.delivery.alerts import raise_alert
from notifier.delivery.reminders import log_due
from notifier.delivery.sender import deliver_due
from notifier.settings import Settings
from notifier.sources import poll
from notifier.startup import opened
from notifier.store import access, done_marks
from notifier.store import events as log
from notifier.store.backup import backup
from notifier.store.migrate import known_formats
from notifier.store.models.polling import SitePause
from notifier.use_cases import catalogue, reviews
from tests.support.clock import FakeClock
from tests.support.desk import JAN_6, JAN_13, JAN_20, Desk, futures
from tests.support.lists import give, listed
from tests.support.pdfs import amendment, consolidated, row, struck
from tests.support.receivers import WebhookReceiver
from tests.support.site import running_site


def fill(context, site, receiver):
    now, desk = context.clock(), Desk(context)
    subscriptions.add(context, "webhook", receiver.url, name="risk")
    subscriptions.add(context, "email", "desk@example.com")
    site.publish_annexes(JAN_6, consolidated(futures(row("AFRG"), row("BAYF"), row("CONF"))))
    site.publish(context.today())
    site.announce("AFRG AG: Stock Split", "11 Jan 2027", "R-Factor: 0.5")
    poll(site.watched_by(context))
    clause = ("2.6.11 Price Gradations", "The tick is EUR [-0.01-]{+0.05+}.")
    site.publish(context.today(), amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}")), *clause))
    poll(site.watched_by(context))
    deliver_due(context)
    subscriptions.pause(context, "risk")
    desk.amend(struck(row("BAYF")))
    desk.amend(row("BAY[-F-]{+G+}"), replaces=desk.last.sha256)
    glued = {"min_block_tes": "75250"}
    *_, settled, _ = desk.amend(row("AFRG", **glued), row("CONF", **glued), marks=False, on=JAN_20)
    reviews.resolve(context, settled.id, {"min_block_tes": "250"})
    give(context, listed("AFRG"), on=JAN_6)
    give(context, listed("AFRG", min_block_tes="75"), on=JAN_13)
    desk.amend(struck(row("NONE")), row("CONF", currency="[-EUR-]{+CHF+}"), on=context.today())
    log_due(context)
    raise_alert(context, "polling", "Polling keeps failing.")
    with context.database.write() as session:
        token, secret = access.create(session, "read", "Audit", now)
        access.note_configured(session)
        access.log_in(session, access.by_token(session, secret, None), None, now, 1)
        done_marks.mark(session, done_marks.Mark("Audit", now, "In our own records."))
        session.add(SitePause(scope="http://127.0.0.1", asked_at=now, seconds=60))
        access.revoke(session, ("read",), token.id, now)


def main():
    target = Path(__file__).parent / "formats" / f"{known_formats()[-1]}.db"
    with tempfile.TemporaryDirectory() as folder, running_site() as site, WebhookReceiver() as receiver:
        sections = {"eurex": site.settings(), "delivery": {"allowed_networks": "127.0.0.0/8"}}
        with opened(Settings(database_url=f"sqlite:///{folder}/new.db", **sections), FakeClock()) as context:
            fill(context, site, receiver)
            rows = backup(context.database, target)
            with context.database.read() as session:
                events = [logged.event.to_json() for logged in log.matching(session, log.SHOWN)]
            specs = [spec.to_json() for spec in catalogue.specs(context)]
    expected = {"rows": rows, "specs": specs, "events": events}
    target.with_suffix(".json").write_text(json.dumps(expected, ensure_ascii=False, indent=1) + "\n")
    print(target, rows)


if __name__ == "__main__":
    main()
