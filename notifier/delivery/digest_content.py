"""What one reader's digest holds."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import groupby
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, func
from sqlmodel import Session, col, select

from notifier.channels.digest import Digest
from notifier.channels.registry import names_with
from notifier.clock import FRANKFURT
from notifier.context import Context
from notifier.delivery import selection
from notifier.delivery.due_doubts import certainties_of_due
from notifier.delivery.filters import Filter
from notifier.delivery.folding import Reader, fates_after
from notifier.specs.events import Event
from notifier.specs.wording import outdated_label
from notifier.store import verdicts
from notifier.store.doubts import certainties
from notifier.store.events import STANDING, last_seq, matching
from notifier.store.models.delivery import Subscription
from notifier.store.models.specs import EventRecord, Review
from notifier.store.reminders import DATED_TYPES, takes_effect
from notifier.store.told import Fate

_DAYS_AHEAD = 7
_REMINDER = col(EventRecord.type) == "amendment.effective"
_LIVE = col(EventRecord.audience) == "live"


@dataclass(frozen=True)
class PreparedDigest:
    digest: Digest
    cursor: int
    horizon: date
    has_news: bool
    """New events, or unhandled ones that have just come within seven days or taken effect."""
    fates: dict[str, Fate]
    """What becomes of each new event once the digest is sent."""


def draft(context: Context, reader: Subscription) -> PreparedDigest:
    """A reader's next digest, and how far in the log it goes. Nothing is stored."""
    wanted = Filter(**reader.filter)
    today = context.today()
    horizon = today + timedelta(days=_DAYS_AHEAD)
    public_url, token = context.settings.web.public_url, reader.unsubscribe_token
    with context.database.read() as session:
        cursor = last_seq(session)
        known = col(EventRecord.seq) <= cursor
        unseen = (known, col(EventRecord.seq) > reader.digest_cursor)
        soon = (
            col(EventRecord.effective_date).between(today, horizon),
            col(EventRecord.type).in_(DATED_TYPES),
        )
        recalled = _recalled(session, wanted, *unseen)
        ahead = filter(takes_effect, _wanted(session, wanted, known, STANDING, *soon))
        overdue = _wanted(session, wanted, known, STANDING, verdicts.IS_OVERDUE)
        due = list({event.id: event for event in (*overdue, *recalled, *ahead)}.values())
        ingestions = _chosen(session, reader, *unseen, ~_REMINDER)
        fresh = [event for chosen, _ in ingestions for event in chosen]
        memory = Reader(session, reader.id, [*fresh, *due], today)
        bulletins = [memory.bulletin(chosen, among) for chosen, among in ingestions]
        certain = certainties_of_due(session, due)
        _, upcoming = memory.set_apart(due, certain)
        open_ = col(EventRecord.seq).in_(select(Review.event).where(Review.status == "open"))
        digest = Digest(
            day=context.clock().astimezone(ZoneInfo(reader.timezone or FRANKFURT.key)).date(),
            upcoming=upcoming,
            new=[bulletin for bulletin in bulletins if bulletin.has_news],
            certainties=certainties(session, fresh) | certain,
            caveats=memory.caveats(upcoming),
            reviews=_wanted(session, wanted, known, STANDING, open_)[::-1],
            outdated=_outdated(session, *unseen),
            handled=selection.handled(session, upcoming),
            watching=wanted.describe(),
            home_url=public_url,
            unsubscribe_url=f"{public_url}/unsubscribe/{token}" if public_url and token else None,
            id=f"digest.{reader.id}.{reader.digest_cursor}.{cursor}.{horizon}",
        )
    shown_to = _shown_to(reader, horizon)
    recalled_ids = {event.id for event in recalled}
    waiting = (line.event for line in digest.upcoming_lines if not line.handled)
    is_newly_due = any(event.id in recalled_ids or event.data.effective_date > shown_to for event in waiting)
    fates: dict[str, Fate] = {}
    for bulletin in bulletins:
        fates |= fates_after(bulletin)
    return PreparedDigest(digest, cursor, max(horizon, shown_to), bool(digest.new) or is_newly_due, fates)


def anyone(session: Session, now: datetime) -> Subscription:
    """A reader without a filter, who last had a digest seven days ago."""
    earlier = col(EventRecord.timestamp) < now - timedelta(days=_DAYS_AHEAD)
    cursor = session.exec(select(func.max(EventRecord.seq)).where(earlier)).one() or 0
    return Subscription(id="", channel=names_with("day")[0], target="", created_at=now, digest_cursor=cursor)


def _shown_to(reader: Subscription, horizon: date) -> date:
    """A day far ahead was stored while the clock was wrong, and says nothing of the days before it."""
    shown = reader.digest_horizon
    return shown if shown and shown <= horizon + timedelta(days=_DAYS_AHEAD) else date.min


def _recalled(session: Session, wanted: Filter, *unseen: ColumnElement[bool]) -> list[Event]:
    reminders = list(matching(session, _LIVE, _REMINDER, *unseen))
    return [event for reminder in reminders for event in selection.reminded_of(session, wanted, reminder)]


def _wanted(session: Session, wanted: Filter, *conditions: ColumnElement[bool]) -> list[Event]:
    return [entry.event for entry in matching(session, _LIVE, *conditions) if wanted.matches(entry.event)]


def _chosen(
    session: Session, reader: Subscription, *unseen: ColumnElement[bool]
) -> list[tuple[list[Event], list[Event]]]:
    """For each ingestion that has any for the reader: their events, and all of its events."""
    logged = list(matching(session, _LIVE, *unseen))
    earlier = selection.taken_back(session, logged)
    found = []
    for _, group in groupby(logged, lambda entry: entry.ingestion):
        entries = list(group)
        if chosen := selection.chosen(session, reader, entries, earlier):
            found.append(([entry.event for entry in chosen], [entry.event for entry in entries]))
    return found


def _outdated(session: Session, *unseen: ColumnElement[bool]) -> dict[str, str]:
    closed = select(EventRecord.id, Review.status).join(Review).where(Review.status != "open", *unseen)
    retracted = select(EventRecord.id, EventRecord.type).where(~STANDING, *unseen)
    labels = {event_id: outdated_label(type_) for event_id, type_ in session.exec(retracted)}
    return dict(session.exec(closed).all()) | labels
