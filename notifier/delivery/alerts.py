"""Tells the operator of a fault once, and once of its end. Subscribers never see these.

A check calls `raise_alert` or `clear_alert` with its result. Work that has a transaction open calls
`note` and its kin, which write in that transaction. `send_pending` passes on what is recorded.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby
from typing import Literal

from sqlalchemy import func, or_, update
from sqlmodel import Session, col, select

from notifier.channels.channel import Recipient
from notifier.channels.content import ServiceMessage, one_line
from notifier.channels.errors import SendError
from notifier.clock import Clock
from notifier.context import Context
from notifier.settings import Settings
from notifier.store.database import hold
from notifier.store.models.delivery import Alert

log = logging.getLogger(__name__)

State = Literal["raised", "cleared", "notice"]
_LATEST = select(func.max(Alert.id)).group_by(col(Alert.key)).correlate(None)
_ACTIVE = col(Alert.id).in_(
    select(Alert.id).where(col(Alert.id).in_(_LATEST), Alert.state == "raised").correlate(None)
)
_RECOVERING = select(Alert).where(_ACTIVE, col(Alert.recovery).is_not(None))
GOOD_CHECKS = 5
_RELAPSE_FACTOR = 4
_RELAPSES_COUNTED = 3
_TITLES = {"raised": "needs attention", "cleared": "has recovered", "notice": "needs attention"}
_STALE = timedelta(days=7)
_TOLD_SINGLY = 3
_NAMED = 8
_MOST_CLAIMS = 2
"""An alert that may have arrived, though that is not on record, is repeated once."""


def raise_alert(context: Context, key: str, message: str) -> None:
    """Says nothing new while the key's alert is active."""
    last = _read_latest(context, key)
    if _is_news(last, "raised") or (last and last.good_checks):
        with context.database.write() as session:
            note(session, key, "raised", message, context.clock())
    send_pending(context)


def keep_alert(context: Context, key: str) -> None:
    """For a bad check that is no alert by itself. It interrupts the good spell of an active one."""
    if (last := _read_latest(context, key)) and last.state == "raised" and last.good_checks:
        with context.database.write() as session:
            note_relapse(session, key)


def clear_alert(context: Context, key: str, message: str, *, at_once: bool = False) -> None:
    """Call it after each good check. An active alert ends once they have been good for a spell.

    `at_once` is for trouble that cannot come and go, such as a file that was missing and is stored.
    """
    if _is_news(_read_latest(context, key), "cleared"):
        with context.database.write() as session:
            if at_once:
                note(session, key, "cleared", message, context.clock())
            else:
                note_good(context, session, key, message)
    send_pending(context)


def _read_latest(context: Context, key: str) -> Alert | None:
    with context.database.read() as session:
        return _latest(session, key)


@dataclass(frozen=True)
class ActiveAlert:
    key: str
    message: str
    since: datetime
    sent: bool
    """False while the operator channel has not taken it."""


def active_alerts(context: Context) -> list[ActiveAlert]:
    with context.database.read() as session:
        return active_in(session)


def active_in(session: Session) -> list[ActiveAlert]:
    query = select(Alert).where(_ACTIVE).order_by(col(Alert.id))
    return [ActiveAlert(a.key, a.message, a.at, a.sent_at is not None) for a in session.exec(query)]


def _latest(session: Session, key: str) -> Alert | None:
    return session.exec(select(Alert).where(Alert.key == key).order_by(col(Alert.id).desc()).limit(1)).first()


def _is_news(last: Alert | None, state: State) -> bool:
    return state != (last.state if last else "cleared")


def note(
    session: Session, key: str, state: State, message: str, now: datetime, *, cause: str | None = None
) -> None:
    """Records an alert, if it is news. `send_pending` passes it on.

    A `cause` needs a person, so an alert that is up for another reason does not hide it. Each is told once.
    """
    hold(session, "alerts")
    if _is_news(_latest(session, key), state) or (cause and not _has_told(session, key, cause)):
        session.add(Alert(key=key, state=state, message=one_line(message), at=now, cause=cause))
        log.log(logging.INFO if state == "cleared" else logging.ERROR, "%s", message)
    elif state == "raised":
        note_relapse(session, key)


def _has_told(session: Session, key: str, cause: str) -> bool:
    ended = session.exec(select(func.max(Alert.id)).where(Alert.key == key, Alert.state == "cleared")).one()
    told = select(Alert.id).where(Alert.key == key, Alert.cause == cause, col(Alert.id) > (ended or 0))
    return session.exec(told).first() is not None


def note_relapse(session: Session, key: str) -> None:
    """The good spell of an active alert starts anew."""
    if alert := _locked_if_active(session, key):
        alert.good_checks, alert.good_since, alert.recovery = 0, None, None


def note_good(context: Context, session: Session, key: str, message: str, *, holds: bool = False) -> None:
    """Counts a good check towards the end of an active alert.

    One that `holds` needs no further check: unless a relapse is noted, time alone ends the alert.
    """
    if alert := _locked_if_active(session, key):
        now = context.clock()
        alert.good_checks += 1
        alert.good_since = min(alert.good_since or now, now)
        alert.recovery = one_line(message) if holds else None
        if _has_recovered(context, session, alert):
            note(session, key, "cleared", message, now)


def note_quiet_run(context: Context) -> None:
    """A command that ends without a relapse is one more good check of whatever has begun to work again."""
    with context.database.read() as session:
        keys = [alert.key for alert in session.exec(_RECOVERING)]
    for key in keys:
        with context.database.write() as session:
            if (alert := _locked_if_active(session, key)) and alert.recovery:
                note_good(context, session, key, alert.recovery, holds=True)


def _end_recovered(context: Context) -> None:
    """Ends the alerts whose last good check has held for long enough."""
    with context.database.read() as session:
        keys = [alert.key for alert in session.exec(_RECOVERING).all() if _has_held(context, session, alert)]
    for key in keys:
        with context.database.write() as session:
            if (alert := _locked_if_active(session, key)) and alert.recovery:
                note(session, key, "cleared", alert.recovery, context.clock())


def _locked_if_active(session: Session, key: str) -> Alert | None:
    if not _is_news(_latest(session, key), "cleared"):  # The usual case takes no lock.
        return None
    hold(session, "alerts")
    alert = _latest(session, key)
    return alert if alert and alert.state == "raised" else None


def _has_recovered(context: Context, session: Session, alert: Alert) -> bool:
    enough = GOOD_CHECKS * caution(session, alert.key, alert.at)
    return alert.good_checks >= enough or _has_held(context, session, alert)


def _has_held(context: Context, session: Session, alert: Alert) -> bool:
    spell = timedelta(minutes=context.settings.operator.recovery_minutes) * caution(
        session, alert.key, alert.at
    )
    # A time far ahead was written before the clock was set back, and is not waited for.
    return alert.good_since is not None and abs(context.clock() - alert.good_since) >= spell


def caution(session: Session, key: str, raised: datetime) -> int:
    """Trouble that has come back within a day must stay away for longer each time."""
    recent = col(Alert.at).between(raised - timedelta(days=1), raised)
    ended = select(func.count()).where(Alert.key == key, Alert.state == "cleared", recent)
    return int(_RELAPSE_FACTOR ** min(session.exec(ended).one(), _RELAPSES_COUNTED))


def send_pending(context: Context) -> bool:
    """In order. False if the operator channel did not take one, which stays for the next call."""
    _end_recovered(context)
    if context.settings.operator.channel is None or not _unsent(context):
        return True
    with context.database.try_lock("alert-sending") as mine:
        while mine and (waiting := _unsent(context)):
            if not _claim_and_send(context, _next_message(waiting)):
                return False
    return True


def send(settings: Settings, clock: Clock, alert: Alert) -> None:
    """Needs no database. Raises `SendError`."""
    from notifier.channels.senders import Senders

    operator = settings.operator
    assert operator.channel and operator.target

    alert_id = f"alert_{alert.at:%Y%m%d%H%M%S}_{alert.id or 0}"
    title = f"The Eurex specification notifier {_TITLES[alert.state]}"
    notice = ServiceMessage(
        alert_id, f"alert.{alert.state}", alert.at, title, alert.message, {"key": alert.key}
    )
    secrets = [operator.secret.get_secret_value()] if operator.secret else []
    with Senders(settings, clock, guarded=False) as senders:
        senders.of(operator.channel).send_notice(
            Recipient(operator.target.get_secret_value(), secrets), notice
        )


def heartbeat(context: Context) -> None:
    """A failure is only logged: noticing silence is the monitor's job."""
    if (url := context.settings.operator.heartbeat_url) is None:
        return
    from notifier.channels.senders import Senders

    with Senders(context.settings, context.clock, guarded=False) as senders:
        try:
            senders.poster.fetch(url.get_secret_value())
        except SendError as error:
            log.warning("The heartbeat failed: %s.", error)


def _next_message(waiting: Sequence[Alert]) -> Sequence[Alert]:
    """When our own network is down, every subscriber fails at once. That is one message."""
    _, alike = next(groupby(waiting, lambda alert: (alert.key.partition(":")[0], alert.state)))
    return run if len(run := list(alike)) > _TOLD_SINGLY else waiting[:1]


def _as_one(alerts: Sequence[Alert]) -> Alert:
    first = alerts[0]
    if len(alerts) == 1:
        return first
    named = " ".join(alert.message for alert in alerts[:_NAMED])
    more = " …" if len(alerts) > _NAMED else ""
    message = f"{len(alerts)} at once; `notifier status` shows what lasts. {named}{more}"
    return Alert(
        id=first.id, key=first.key.partition(":")[0], state=first.state, message=message, at=first.at
    )


def _claim_and_send(context: Context, alerts: Sequence[Alert]) -> bool:
    claims = min(alert.claims for alert in alerts)
    if claims < _MOST_CLAIMS:
        _change(context, alerts, claims=claims + 1)
        try:
            send(context.settings, context.clock, _as_one(alerts))
        except SendError as error:
            log.warning("The operator channel did not take an alert, which is kept: %s.", error)
            if not error.unconfirmed:
                _change(context, alerts, claims=claims)
            return False
    _change(context, alerts, sent_at=context.clock())
    return True


def _change(context: Context, alerts: Sequence[Alert], **columns: int | datetime) -> None:
    own = col(Alert.id).in_([alert.id for alert in alerts])
    with context.database.write() as session:
        session.connection().execute(update(Alert).where(own).values(columns))


def _unsent(context: Context) -> Sequence[Alert]:
    """A channel that is set up late hears of what still lasts, and not of all that ever was."""
    current = or_(col(Alert.at) >= context.clock() - _STALE, _ACTIVE)
    query = select(Alert).where(col(Alert.sent_at).is_(None), current).order_by(col(Alert.id))
    with context.database.read() as session:
        return session.exec(query).all()
