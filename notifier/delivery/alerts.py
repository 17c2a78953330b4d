"""Tells the operator of a fault once, and once of its end. Subscribers never see these."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import func, or_, update
from sqlmodel import Session, col, select

from notifier.channels.content import Notice, one_line
from notifier.channels.errors import SendError
from notifier.context import Context
from notifier.store.database import hold
from notifier.store.models.delivery import Alert

log = logging.getLogger(__name__)

State = Literal["raised", "cleared", "notice"]
_TITLES = {"raised": "needs attention", "cleared": "has recovered", "notice": "needs attention"}
_STALE = timedelta(days=7)
_LATEST = select(func.max(Alert.id)).group_by(col(Alert.key)).correlate(None)
_ACTIVE = select(Alert.id).where(col(Alert.id).in_(_LATEST), Alert.state == "raised").correlate(None)


@dataclass(frozen=True)
class ActiveAlert:
    key: str
    message: str
    since: datetime
    sent: bool
    """False while the operator channel has not taken it."""


def raise_alert(context: Context, key: str, message: str) -> None:
    """Says nothing new while the key's alert is active."""
    _report(context, key, "raised", message)


def clear_alert(context: Context, key: str, message: str) -> None:
    """Says nothing unless the key's alert is active."""
    _report(context, key, "cleared", message)


def active_alerts(context: Context) -> list[ActiveAlert]:
    query = select(Alert).where(col(Alert.id).in_(_ACTIVE)).order_by(col(Alert.id))
    with context.database.read() as session:
        return [ActiveAlert(a.key, a.message, a.at, a.sent_at is not None) for a in session.exec(query)]


def note(session: Session, key: str, state: State, message: str, now: datetime) -> None:
    """Records an alert in the caller's transaction, if it is news. `send_pending` passes it on."""
    hold(session, "alerts")
    if _is_news(session, key, state):
        session.add(Alert(key=key, state=state, message=one_line(message), at=now))
        log.log(logging.INFO if state == "cleared" else logging.ERROR, "%s", message)


def send_pending(context: Context) -> bool:
    """In order. False if the operator channel did not take one, which stays for the next call."""
    if context.settings.operator.channel is None or not _unsent(context):
        return True
    with context.database.try_lock("alert-sending") as mine:
        while mine and (alert := _unsent(context)):
            try:
                _send(context, alert)
            except SendError as error:
                log.warning("The operator channel did not take an alert, which is kept: %s.", error)
                return False
            with context.database.write() as session:
                done = update(Alert).where(col(Alert.id) == alert.id).values(sent_at=context.clock())
                session.connection().execute(done)
    return True


def heartbeat(context: Context) -> None:
    """A failure is only logged: noticing silence is the monitor's job."""
    if (url := context.settings.operator.heartbeat_url) is None:
        return
    from notifier.channels.hub import Channels

    with Channels(context.settings, context.clock, guarded=False) as channels:
        try:
            channels.poster.fetch(url.get_secret_value())
        except SendError as error:
            log.warning("The heartbeat failed: %s.", error)


def _report(context: Context, key: str, state: State, message: str) -> None:
    with context.database.read() as session:
        news = _is_news(session, key, state)
    if news:
        with context.database.write() as session:
            note(session, key, state, message, context.clock())
    send_pending(context)


def _is_news(session: Session, key: str, state: State) -> bool:
    last = session.exec(select(Alert.state).where(Alert.key == key).order_by(col(Alert.id).desc())).first()
    return state != (last or "cleared")


def _unsent(context: Context) -> Alert | None:
    """A channel that is set up late hears of what still lasts, and not of all that ever was."""
    current = or_(col(Alert.at) >= context.clock() - _STALE, col(Alert.id).in_(_ACTIVE))
    query = select(Alert).where(col(Alert.sent_at).is_(None), current).order_by(col(Alert.id))
    with context.database.read() as session:
        return session.exec(query).first()


def _send(context: Context, alert: Alert) -> None:
    from notifier.channels.hub import Channels

    operator = context.settings.operator
    assert operator.channel and operator.target

    alert_id = f"alert_{alert.at:%Y%m%d%H%M%S}_{alert.id}"
    title = f"The Eurex specification notifier {_TITLES[alert.state]}"
    notice = Notice(alert_id, f"alert.{alert.state}", alert.at, title, alert.message, {"key": alert.key})
    secrets = [operator.secret.get_secret_value()] if operator.secret else []
    with Channels(context.settings, context.clock, guarded=False) as channels:
        channels.send_notice(operator.channel, operator.target.get_secret_value(), secrets, notice)
